// Single vectors as plain lists, for set-up code where clarity counts for more than speed.

/** x, y, z. */
export type Vector = readonly number[];

export const ORIGIN: Vector = [0, 0, 0];

/** Item `index` of an array that holds x, y, z side by side. */
export function vectorAt(vectors: ArrayLike<number>, index: number): Vector {
  return [vectors[3 * index], vectors[3 * index + 1], vectors[3 * index + 2]];
}

export const plus = (a: Vector, b: Vector): Vector => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const times = (k: number, a: Vector): Vector => [k * a[0], k * a[1], k * a[2]];
export const inner = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector): number => Math.sqrt(inner(a, a));
export const unit = (a: Vector): Vector => times(1 / norm(a), a);
export const distance = (a: Vector, b: Vector): number => norm(minus(a, b));

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The point that is `fraction` of the way from a to b. */
export function between(a: Vector, b: Vector, fraction: number): Vector {
  return plus(times(1 - fraction, a), times(fraction, b));
}

/** The angle that turns a towards b, anticlockwise about a unit `axis`, from −π to π. */
export function angleAbout(axis: Vector, a: Vector, b: Vector): number {
  return Math.atan2(inner(axis, cross(a, b)), inner(a, b) - inner(a, axis) * inner(b, axis));
}

/** Rodrigues' formula, about a unit `axis`. */
export function rotate(a: Vector, axis: Vector, angle: number): Vector {
  const along = times(inner(a, axis), axis);
  const turned = plus(
    times(Math.cos(angle), minus(a, along)),
    times(Math.sin(angle), cross(axis, a)),
  );
  return plus(along, turned);
}

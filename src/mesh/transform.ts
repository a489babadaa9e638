import type { Transform } from './mesh.js';
import { angleAbout, cross, inner, minus, norm, plus } from './vector-algebra.js';
import { rotate, times, unit, vectorAt, type Vector } from './vector-algebra.js';

const IDENTITY: readonly number[] = [1, 0, 0, 0, 1, 0, 0, 0, 1];
const ROWS = [0, 1, 2];

export function translationBy(translation: Vector): Transform {
  return { rotation: IDENTITY, translation };
}

/** The turn about a unit `axis` that takes the point `from` to the point `to`. */
export function rotationTaking(from: Vector, to: Vector, axis: Vector, angle: number): Transform {
  // The rows of a rotation are the columns of its inverse.
  const rotation = ROWS.flatMap((row) => rotate(vectorAt(IDENTITY, row), axis, -angle));
  return { rotation, translation: minus(to, rotate(from, axis, angle)) };
}

function turn({ rotation }: Transform, vector: Vector): Vector {
  return ROWS.map((row) => inner(vectorAt(rotation, row), vector));
}

export function carry(transform: Transform, point: Vector): Vector {
  return plus(turn(transform, point), transform.translation);
}

/** The line that a transform turns about, unless it is a translation. */
export function findHinge(transform: Transform): { axis: Vector; centre: Vector } | undefined {
  const { rotation, translation } = transform;
  const longest = (vectors: Vector[]): Vector =>
    vectors.reduce((a, b) => (norm(b) > norm(a) ? b : a));

  // The rows of R − I span the plane normal to the axis, at any angle.
  const rows = ROWS.map((row) => minus(vectorAt(rotation, row), vectorAt(IDENTITY, row)));
  const spoke = longest(rows);
  if (norm(spoke) === 0) return undefined;
  const axis = unit(longest(rows.map((row) => cross(spoke, row))));
  const angle = angleAbout(axis, spoke, turn(transform, spoke));
  const sideways = times(1 / Math.tan(angle / 2), cross(axis, translation));
  return { axis, centre: times(0.5, plus(translation, sideways)) };
}

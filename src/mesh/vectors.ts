// Arrays that hold x, y, z side by side for each item.

/** The product of item i of `a` and item j of `b`. */
export function dot(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];
}

/** Sets the single vector `out` to item i of `a` less item j of `b`. */
export function difference(
  out: Float64Array,
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
): void {
  out[0] = a[3 * i] - b[3 * j];
  out[1] = a[3 * i + 1] - b[3 * j + 1];
  out[2] = a[3 * i + 2] - b[3 * j + 2];
}

/** Item i as a message shows it. */
export function describePoint(points: ArrayLike<number>, i: number): string {
  const coordinates = [0, 1, 2].map((axis) => points[3 * i + axis]);
  const size = Math.max(...coordinates.map(Math.abs));
  const shown = coordinates.map((value) => (Math.abs(value) < 1e-12 * size ? 0 : value));
  return `(${shown.map((value) => Number(value.toPrecision(4))).join(', ')})`;
}

/** Turns the three numbers from `at` onwards by a matrix given row by row. */
export function rotate(
  values: Float64Array | Float32Array,
  at: number,
  rotation: readonly number[],
): void {
  const x = values[at];
  const y = values[at + 1];
  const z = values[at + 2];
  for (let row = 0; row < 3; row++) {
    values[at + row] =
      rotation[3 * row] * x + rotation[3 * row + 1] * y + rotation[3 * row + 2] * z;
  }
}

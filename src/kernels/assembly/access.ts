// Items of arrays of doubles and of indices, for kernels that are clearer with them than with bytes.

export function at(array: usize, i: usize): f64 {
  return load<f64>(array + 8 * i);
}

export function set(array: usize, i: usize, value: f64): void {
  store<f64>(array + 8 * i, value);
}

export function addTo(array: usize, i: usize, value: f64): void {
  set(array, i, at(array, i) + value);
}

export function index(array: usize, i: usize): usize {
  return load<usize>(array + 4 * i);
}

/** Item i of `vectors`, which have three components, times (x, y, z). */
export function along(vectors: usize, i: usize, x: f64, y: f64, z: f64): f64 {
  const item = vectors + 24 * i;
  return load<f64>(item) * x + load<f64>(item, 8) * y + load<f64>(item, 16) * z;
}

/** One component of item j of `points`, less that of item i. */
export function span(points: usize, i: usize, j: usize, axis: usize): f64 {
  return at(points + 8 * axis, 3 * j) - at(points + 8 * axis, 3 * i);
}

/** A cell's gradient, from its record of gradients, times (x, y, z). */
export function change(gradients: usize, cell: usize, x: f64, y: f64, z: f64): f64 {
  const record = gradients + 32 * cell;
  return load<f64>(record) * x + load<f64>(record, 8) * y + load<f64>(record, 16) * z;
}

export function blend(ofOwner: f64, ofNeighbour: f64, share: f64): f64 {
  return ofOwner + share * (ofNeighbour - ofOwner);
}

export function valueOf(gradients: usize, cell: usize): f64 {
  return at(gradients, 4 * cell + 3);
}

/** A cell's gradient times item i of `offsets`. */
export function changeAlong(gradients: usize, cell: usize, offsets: usize, i: usize): f64 {
  return change(
    gradients,
    cell,
    at(offsets, 3 * i),
    at(offsets, 3 * i + 1),
    at(offsets, 3 * i + 2),
  );
}

export function lesser(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function greater(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function scaled(factor: f64, pair: v128): v128 {
  return f64x2.mul(f64x2.splat(factor), pair);
}

/** Two numbers whose sum is a cell's gradient times (x, y, z) plus its value times w. */
export function termsOf(gradients: usize, cell: usize, xy: v128, zw: v128): v128 {
  const record = gradients + 32 * cell;
  return f64x2.add(f64x2.mul(v128.load(record), xy), f64x2.mul(v128.load(record, 16), zw));
}

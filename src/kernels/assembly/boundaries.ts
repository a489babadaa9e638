// Loops over boundary faces, each of which has a condition with the parts c − a φ.
import { addTo, along, at, changeAlong, index } from './access';
import { clear } from './vectors';

/** Starts each cell's sums, of `bytes` in all, with d (c − a φ_P) / |d|² for its faces whose direction d is not zero. */
export function sumBoundaryDifferences(
  sums: Doubles,
  bytes: usize,
  values: Doubles,
  directions: Doubles,
  a: Doubles,
  c: Doubles,
  owner: Indices,
  faces: usize,
): void {
  clear(sums, bytes);
  for (let f: usize = 0; f < faces; f++) {
    const x = at(directions, 3 * f);
    const y = at(directions, 3 * f + 1);
    const z = at(directions, 3 * f + 2);
    const square = along(directions, f, x, y, z);
    if (square === 0) continue;
    const P = index(owner, f);
    const slope = (at(c, f) - at(a, f) * at(values, P)) / square;
    addTo(sums, 4 * P, slope * x);
    addTo(sums, 4 * P + 1, slope * y);
    addTo(sums, 4 * P + 2, slope * z);
  }
}

/** Adds weight (c − a φ) to each face's cell. With `gradients`, in either precision, φ is taken at the face's offset. */
export function addBoundaryInflows(
  out: Doubles,
  sign: f64,
  values: Doubles,
  gradients: Optional<AnyArray>,
  areSingle: bool,
  offsets: Doubles,
  weights: Doubles,
  a: Doubles,
  c: Doubles,
  owner: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    let beneath = at(values, P);
    const record = gradients + 16 * P;
    if (areSingle)
      beneath += along(offsets, f, load<f32>(record), load<f32>(record, 4), load<f32>(record, 8));
    else if (gradients) beneath += changeAlong(gradients, P, offsets, f);
    addTo(out, P, sign * at(weights, f) * (at(c, f) - at(a, f) * beneath));
  }
}

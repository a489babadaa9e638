// Loops over boundary faces, each of which has a condition with the parts c − a φ.
import { addTo, along, at, changeAlong, index, valueOf } from './access';

export function addBoundaryDifferences(
  sums: usize,
  values: usize,
  directions: usize,
  a: usize,
  c: usize,
  owner: usize,
  faces: usize,
): void {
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

export function addBoundaryInflows(
  out: usize,
  sign: f64,
  values: usize,
  gradients: usize,
  offsets: usize,
  weights: usize,
  a: usize,
  c: usize,
  owner: usize,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const beneath = gradients
      ? valueOf(gradients, P) + changeAlong(gradients, P, offsets, f)
      : at(values, P);
    addTo(out, P, sign * at(weights, f) * (at(c, f) - at(a, f) * beneath));
  }
}

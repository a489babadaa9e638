// The smoothing of gradients on skewed cells.
import { addTo, along, at, greater, index, lesser, set, span } from './access';

/** The bytes of a cell's gradient and value. */
const RECORD: usize = 32;
/** A smaller skew is that of a cell which lacks a face only because it lies on an axis. */
const ROUNDING: f64 = 1e-9;

/**
 * Turns each cell's count of boundary faces into a share, which rises from 0 to 1 as its largest
 * skew over its longest span goes from `least` to `full`. A cell with under `fewest` faces gets 1.
 * `scratch` is two zeros a cell.
 */
export function findSkewedCells(
  strengths: Doubles,
  scratch: Doubles,
  least: f64,
  full: f64,
  fewest: f64,
  skews: Doubles,
  centres: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
  cells: usize,
): void {
  // The scratch holds the squares of each cell's largest skew and longest span.
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const dX = span(centres, P, N, 0);
    const dY = span(centres, P, N, 1);
    const dZ = span(centres, P, N, 2);
    const skew = along(skews, f, at(skews, 3 * f), at(skews, 3 * f + 1), at(skews, 3 * f + 2));
    addTo(strengths, P, 1);
    addTo(strengths, N, 1);
    const squares = f64x2(skew, dX * dX + dY * dY + dZ * dZ);
    v128.store(scratch + 16 * P, f64x2.pmax(v128.load(scratch + 16 * P), squares));
    v128.store(scratch + 16 * N, f64x2.pmax(v128.load(scratch + 16 * N), squares));
  }
  for (let P: usize = 0; P < cells; P++) {
    const skew = at(scratch, 2 * P) > 0 ? sqrt(at(scratch, 2 * P) / at(scratch, 2 * P + 1)) : 0;
    const isPointed = at(strengths, P) < fewest && skew > ROUNDING;
    set(strengths, P, isPointed ? 1 : greater(0, lesser(1, (skew - least) / (full - least))));
  }
}

/** The weights that take each cell's gradient its strength of the way to the mean by volume. */
export function findSmoothingWeights(
  weights: Doubles,
  totals: Doubles,
  strengths: Doubles,
  volumes: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
  cells: usize,
): void {
  for (let P: usize = 0; P < cells; P++) set(totals, P, at(volumes, P));
  for (let f: usize = 0; f < faces; f++) {
    addTo(totals, index(owner, f), at(volumes, index(neighbour, f)));
    addTo(totals, index(neighbour, f), at(volumes, index(owner, f)));
  }
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    set(weights, 2 * f, (at(strengths, P) * at(volumes, N)) / at(totals, P));
    if (N < cells) set(weights, 2 * f + 1, (at(strengths, N) * at(volumes, P)) / at(totals, N));
  }
}

/** out += Σ weight (the neighbour's gradient − the cell's), with a weight for each side of a face. */
export function smoothGradient(
  out: Doubles,
  records: Doubles,
  weights: Doubles,
  start: Indices,
  neighbour: Indices,
  cells: usize,
): void {
  let face = neighbour;
  for (let P: usize = 0; P < cells; P++) {
    const ownXY = v128.load(records + RECORD * P);
    const ownZ = load<f64>(records + RECORD * P, 16);
    let sumXY = v128.load(out + RECORD * P);
    let sumZ = load<f64>(out + RECORD * P, 16);
    for (const end = neighbour + 4 * load<u32>(start + 4 * P, 4); face < end; face += 4) {
      const N = RECORD * load<u32>(face);
      const stepXY = f64x2.sub(v128.load(records + N), ownXY);
      const stepZ = load<f64>(records + N, 16) - ownZ;
      sumXY = f64x2.add(sumXY, f64x2.mul(v128.load64_splat(weights), stepXY));
      sumZ += load<f64>(weights) * stepZ;
      const back = f64x2.mul(v128.load64_splat(weights, 8), stepXY);
      v128.store(out + N, f64x2.sub(v128.load(out + N), back));
      store<f64>(out + N, load<f64>(out + N, 16) - load<f64>(weights, 8) * stepZ, 16);
      weights += 16;
    }
    v128.store(out + RECORD * P, sumXY);
    store<f64>(out + RECORD * P, sumZ, 16);
  }
}

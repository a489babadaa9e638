// Inner faces are sorted by owner: cell P owns start[P] up to start[P + 1], and every neighbour N
// comes after P. These loops are bound by their instruction count, so they walk pointers, and keep
// what belongs together in records of four doubles: two registers.
import { total } from './lanes';

const RECORD: usize = 32;

/**
 * Adds Σ d Δvalue / |d|² over inner faces to the sums in `records`, and applies each cell's
 * tensor. A record then holds the gradient's x, y and z, and the value.
 */
export function leastSquaresGradient(
  out: Doubles,
  values: Doubles,
  centres: Doubles,
  inverseMoments: Doubles,
  start: Indices,
  neighbour: Indices,
  cells: usize,
): void {
  let face = neighbour;
  for (let P: usize = 0; P < cells; P++) {
    const record = out + RECORD * P;
    const value = load<f64>(values + 8 * P);
    const centreXY = v128.load(centres + 24 * P);
    const centreZ = load<f64>(centres + 24 * P, 16);
    let sumXY = v128.load(record);
    let sumZ = load<f64>(record, 16);
    for (const end = neighbour + 4 * load<u32>(start + 4 * P, 4); face < end; face += 4) {
      const N = load<u32>(face);
      const dXY = f64x2.sub(v128.load(centres + 24 * N), centreXY);
      const dZ = load<f64>(centres + 24 * N, 16) - centreZ;
      const slope = (load<f64>(values + 8 * N) - value) / (total(f64x2.mul(dXY, dXY)) + dZ * dZ);
      const termXY = f64x2.mul(dXY, f64x2.splat(slope));
      const termZ = dZ * slope;
      sumXY = f64x2.add(sumXY, termXY);
      sumZ += termZ;
      const other = out + RECORD * N;
      v128.store(other, f64x2.add(v128.load(other), termXY));
      store<f64>(other, load<f64>(other, 16) + termZ, 16);
    }

    // P's sum is now whole. The tensor is stored as xx, xy, yy, zz, xz, yz.
    const tensor = inverseMoments + 48 * P;
    const columnZ = v128.load(tensor, 32);
    const fromX = f64x2.mul(v128.load(tensor), v128.shuffle<f64>(sumXY, sumXY, 0, 0));
    const fromY = f64x2.mul(v128.load(tensor, 8), v128.shuffle<f64>(sumXY, sumXY, 1, 1));
    const fromZ = f64x2.mul(columnZ, f64x2.splat(sumZ));
    v128.store(record, f64x2.add(f64x2.add(fromX, fromY), fromZ));
    store<f64>(record, total(f64x2.mul(columnZ, sumXY)) + load<f64>(tensor, 24) * sumZ, 16);
    store<f64>(record, value, 24);
  }
}

/** Adds net inflows, a face's being its four weights times (∇φ_P + ∇φ_N, φ_N − φ_P). */
export function addCorrectedFluxes(
  out: Doubles,
  sign: f64,
  records: Doubles,
  weights: Doubles,
  start: Indices,
  neighbour: Indices,
  cells: usize,
): void {
  const negateValue = f64x2(1, -1);
  let face = neighbour;
  for (let P: usize = 0; P < cells; P++) {
    const ownXY = v128.load(records + RECORD * P);
    const ownRest = f64x2.mul(negateValue, v128.load(records + RECORD * P, 16));
    let inflow = load<f64>(out + 8 * P);
    for (const end = neighbour + 4 * load<u32>(start + 4 * P, 4); face < end; face += 4) {
      const N = load<u32>(face);
      const other = records + RECORD * N;
      const fromXY = f64x2.mul(v128.load(weights), f64x2.add(v128.load(other), ownXY));
      const fromRest = f64x2.mul(v128.load(weights, 16), f64x2.add(v128.load(other, 16), ownRest));
      // One number serves both cells, so the scheme conserves by construction.
      const flux = sign * total(f64x2.add(fromXY, fromRest));
      inflow += flux;
      store<f64>(out + 8 * N, load<f64>(out + 8 * N) - flux);
      weights += RECORD;
    }
    store<f64>(out + 8 * P, inflow);
  }
}

/** Adds net inflows, a face's being its weight times φ_N − φ_P. */
export function addTwoPointFluxes(
  out: Doubles,
  sign: f64,
  values: Doubles,
  conductance: Doubles,
  start: Indices,
  neighbour: Indices,
  cells: usize,
): void {
  let face = neighbour;
  for (let P: usize = 0; P < cells; P++) {
    const value = load<f64>(values + 8 * P);
    let inflow = load<f64>(out + 8 * P);
    for (const end = neighbour + 4 * load<u32>(start + 4 * P, 4); face < end; face += 4) {
      const N = load<u32>(face);
      const flux = sign * load<f64>(conductance) * (load<f64>(values + 8 * N) - value);
      inflow += flux;
      store<f64>(out + 8 * N, load<f64>(out + 8 * N) - flux);
      conductance += 8;
    }
    store<f64>(out + 8 * P, inflow);
  }
}

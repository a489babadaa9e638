// Inner faces are sorted by owner: cell P owns start[P] up to start[P + 1], and every neighbour N
// comes after P. Vectors are x, y, z side by side; x and y share a register.
import { total } from './lanes';

function addToVector(vector: usize, xy: v128, z: f64): void {
  v128.store(vector, f64x2.add(v128.load(vector), xy));
  store<f64>(vector, load<f64>(vector, 16) + z, 16);
}

export function leastSquaresGradient(
  gradient: usize,
  values: usize,
  centres: usize,
  inverseMoments: usize,
  start: usize,
  neighbour: usize,
  cells: usize,
): void {
  let face: usize = 0;
  for (let P: usize = 0; P < cells; P++) {
    const value = load<f64>(values + 8 * P);
    const centreXY = v128.load(centres + 24 * P);
    const centreZ = load<f64>(centres + 24 * P, 16);
    let sumXY = v128.load(gradient + 24 * P);
    let sumZ = load<f64>(gradient + 24 * P, 16);
    for (const end = load<u32>(start + 4 * P, 4); face < end; face++) {
      const N = load<u32>(neighbour + 4 * face);
      const dXY = f64x2.sub(v128.load(centres + 24 * N), centreXY);
      const dZ = load<f64>(centres + 24 * N, 16) - centreZ;
      const slope = (load<f64>(values + 8 * N) - value) / (total(f64x2.mul(dXY, dXY)) + dZ * dZ);
      const termXY = f64x2.mul(dXY, f64x2.splat(slope));
      sumXY = f64x2.add(sumXY, termXY);
      sumZ += dZ * slope;
      inline.always(addToVector(gradient + 24 * N, termXY, dZ * slope));
    }

    // P's sum is now whole. The tensor is stored as xx, xy, yy, zz, xz, yz.
    const tensor = inverseMoments + 48 * P;
    const columnZ = v128.load(tensor, 32);
    const fromX = f64x2.mul(v128.load(tensor), v128.shuffle<f64>(sumXY, sumXY, 0, 0));
    const fromY = f64x2.mul(v128.load(tensor, 8), v128.shuffle<f64>(sumXY, sumXY, 1, 1));
    const fromZ = f64x2.mul(columnZ, f64x2.splat(sumZ));
    const z = total(f64x2.mul(columnZ, sumXY)) + load<f64>(tensor, 24) * sumZ;
    v128.store(gradient + 24 * P, f64x2.add(f64x2.add(fromX, fromY), fromZ));
    store<f64>(gradient + 24 * P, z, 16);
  }
}

export function addDiffusion(
  out: usize,
  sign: f64,
  values: usize,
  conductance: usize,
  gradient: usize,
  offset: usize,
  start: usize,
  neighbour: usize,
  cells: usize,
): void {
  let face: usize = 0;
  for (let P: usize = 0; P < cells; P++) {
    const value = load<f64>(values + 8 * P);
    let inflow = load<f64>(out + 8 * P);
    for (const end = load<u32>(start + 4 * P, 4); face < end; face++) {
      const N = load<u32>(neighbour + 4 * face);
      let difference = load<f64>(values + 8 * N) - value;
      if (gradient) {
        const bothXY = f64x2.add(v128.load(gradient + 24 * P), v128.load(gradient + 24 * N));
        const bothZ = load<f64>(gradient + 24 * P, 16) + load<f64>(gradient + 24 * N, 16);
        const alongXY = total(f64x2.mul(v128.load(offset + 24 * face), bothXY));
        difference -= 0.5 * (alongXY + load<f64>(offset + 24 * face, 16) * bothZ);
      }
      // One number serves both cells, so the scheme conserves by construction.
      const flux = sign * load<f64>(conductance + 8 * face) * difference;
      inflow += flux;
      store<f64>(out + 8 * N, load<f64>(out + 8 * N) - flux);
    }
    store<f64>(out + 8 * P, inflow);
  }
}

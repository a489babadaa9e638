// The tensors Σ d dᵀ/|d|² of least-squares fits, one for each cell, as xx, xy, yy, zz, xz, yz.
import { at, index, set } from './access';
import { total } from './lanes';

const TENSOR: usize = 48;
/** A direction with a smaller pivot than this has no data. */
const SMALLEST_PIVOT = 1e-12;

function addPairTo(at: usize, pair: v128): void {
  v128.store(at, f64x2.add(v128.load(at), pair));
}

function addTensor(at: usize, xxAndXy: v128, yyAndZz: v128, xzAndYz: v128): void {
  addPairTo(at, xxAndXy);
  addPairTo(at + 16, yyAndZz);
  addPairTo(at + 32, xzAndYz);
}

/** Adds d's share to one tensor, and to a second unless that is 0. */
function addMoment(first: usize, second: usize, dXY: v128, dYZ: v128): void {
  const dZ = f64x2.extract_lane(dYZ, 1);
  const weight = f64x2.splat(1 / (total(f64x2.mul(dXY, dXY)) + dZ * dZ));
  const weightedXY = f64x2.mul(weight, dXY);
  const xxAndXy = f64x2.mul(weightedXY, v128.shuffle<f64>(dXY, dXY, 0, 0));
  const yyAndZz = f64x2.mul(weight, f64x2.mul(dYZ, dYZ));
  const xzAndYz = f64x2.mul(weightedXY, f64x2.splat(dZ));
  inline.always(addTensor(first, xxAndXy, yyAndZz, xzAndYz));
  if (second) inline.always(addTensor(second, xxAndXy, yyAndZz, xzAndYz));
}

/** Adds d dᵀ/|d|² to the tensors of both cells of each face. */
export function addFaceMoments(
  moments: Doubles,
  centres: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
  cells: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const dXY = f64x2.sub(v128.load(centres + 24 * N), v128.load(centres + 24 * P));
    const dYZ = f64x2.sub(v128.load(centres + 24 * N, 8), v128.load(centres + 24 * P, 8));
    inline.always(addMoment(moments + TENSOR * P, N < cells ? moments + TENSOR * N : 0, dXY, dYZ));
  }
}

/** Adds d dᵀ/|d|² to the tensor of each boundary face's cell, unless its direction d is zero. */
export function addBoundaryMoments(
  moments: Doubles,
  directions: Doubles,
  owner: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const dXY = v128.load(directions + 24 * f);
    const dYZ = v128.load(directions + 24 * f, 8);
    if (total(f64x2.add(f64x2.mul(dXY, dXY), f64x2.mul(dYZ, dYZ))) === 0) continue;
    addMoment(moments + TENSOR * index(owner, f), 0, dXY, dYZ);
  }
}

function reciprocal(pivot: f64): f64 {
  return pivot > SMALLEST_PIVOT ? 1 / pivot : 0;
}

/**
 * Inverts the tensors of `cells`, or else the first `count`. Leaves out directions without data.
 * By L D Lᵀ.
 */
export function invertMoments(moments: Doubles, cells: Optional<Indices>, count: usize): void {
  for (let k: usize = 0; k < count; k++) {
    const tensor = moments + TENSOR * (cells ? index(cells, k) : k);
    const xy = at(tensor, 1);
    const xz = at(tensor, 4);
    const inverseX = reciprocal(at(tensor, 0));
    const lowerYX = xy * inverseX;
    const lowerZX = xz * inverseX;
    const inverseY = reciprocal(at(tensor, 2) - lowerYX * xy);
    const restYZ = at(tensor, 5) - lowerZX * xy;
    const lowerZY = restYZ * inverseY;
    const inverseZ = reciprocal(at(tensor, 3) - lowerZX * xz - lowerZY * restYZ);
    const corner = lowerYX * lowerZY - lowerZX; // of L⁻¹

    set(tensor, 0, inverseX + lowerYX * lowerYX * inverseY + corner * corner * inverseZ);
    set(tensor, 1, -lowerYX * inverseY - corner * lowerZY * inverseZ);
    set(tensor, 2, inverseY + lowerZY * lowerZY * inverseZ);
    set(tensor, 3, inverseZ);
    set(tensor, 4, corner * inverseZ);
    set(tensor, 5, -lowerZY * inverseZ);
  }
}

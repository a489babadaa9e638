// The gradient and the fluxes of ./faces.ts, with their coefficients and gradients in single precision.
// A gradient is a record of four numbers whose last is zero, which is one register. Differences of
// positions and of values are still taken in double precision.
import { at, index } from './access';
import { narrowed } from './lanes';

const RECORD: usize = 16;
/** So many bytes of records are cleared at a time, just before they are needed. */
const STRETCH: usize = 4096;

/** The sum of the first three lanes, in the first. */
function sumOfThree(terms: v128): v128 {
  const two = f32x4.add(terms, v128.shuffle<f32>(terms, terms, 1, 1, 3, 3));
  return f32x4.add(two, v128.shuffle<f32>(terms, terms, 2, 2, 2, 2));
}

function addToRecord(record: usize, part: v128): void {
  v128.store(record, f32x4.add(v128.load(record), part));
}

/**
 * The least-squares gradient of each cell, from its inner faces alone. A tensor is stored as xx, xy, xz, yz,
 * zz, yy. Only the cells from `far` upwards, which lie on cuts or in the halo, are reached out of turn.
 */
export function singleGradient(
  out: Singles,
  values: Doubles,
  centres: Doubles,
  inverseMoments: Singles,
  start: Indices,
  neighbour: Indices,
  cells: usize,
  far: usize,
  all: usize,
): void {
  const firstFar = out + RECORD * far;
  memory.fill(firstFar, 0, RECORD * (all - far));
  let cleared = out;
  let face = neighbour;
  for (let P: usize = 0; P < cells; P++) {
    const record = out + RECORD * P;
    const ownXY = v128.load(centres + 24 * P);
    const ownRest = v128.load64_lane(values + 8 * P, v128.load64_zero(centres + 24 * P, 16), 1);
    if (record >= cleared) cleared = inline.always(clearPast(record, cleared, firstFar));
    let sum = v128.load(record);
    for (const end = neighbour + 4 * index(start, P + 1); face < end; face += 4) {
      const N = load<usize>(face);
      const other = out + RECORD * N;
      if (other >= cleared && other < firstFar)
        cleared = inline.always(clearPast(other, cleared, firstFar));
      const otherRest = v128.load64_lane(values + 8 * N, v128.load64_zero(centres + 24 * N, 16), 1);
      // These are x, y and z of d, and the change of the value.
      const d = inline.always(
        narrowed(f64x2.sub(v128.load(centres + 24 * N), ownXY), f64x2.sub(otherRest, ownRest)),
      );
      const square = inline.always(sumOfThree(f32x4.mul(d, d)));
      const slope = f32x4.div(
        v128.shuffle<f32>(d, d, 3, 3, 3, 3),
        v128.shuffle<f32>(square, square, 0, 0, 0, 0),
      );
      const term = f32x4.mul(d, slope);
      sum = f32x4.add(sum, term);
      inline.always(addToRecord(other, term));
    }

    const tensor = inverseMoments + 24 * P;
    const fromX = f32x4.mul(v128.load(tensor), v128.shuffle<f32>(sum, sum, 0, 0, 0, 0));
    const columnY = v128.load32_lane(tensor + 20, v128.load(tensor, 4), 1);
    const fromY = f32x4.mul(columnY, v128.shuffle<f32>(sum, sum, 1, 1, 1, 1));
    const fromZ = f32x4.mul(v128.load(tensor, 8), v128.shuffle<f32>(sum, sum, 2, 2, 2, 2));
    v128.store(record, i32x4.replace_lane(f32x4.add(f32x4.add(fromX, fromY), fromZ), 3, 0));
  }
}

/** Clears from `cleared` to a stretch past `record`, but not beyond `end`. Returns where it stopped. */
function clearPast(record: usize, cleared: usize, end: usize): usize {
  for (const to = min(end, record + STRETCH); cleared < to; cleared += RECORD)
    v128.store(cleared, f32x4.splat(0));
  return cleared;
}

/** Adds each boundary face's vector, of four numbers, times c − a φ to its cell's gradient. */
export function addBoundaryGradients(
  out: Singles,
  values: Doubles,
  vectors: Singles,
  a: Doubles,
  c: Doubles,
  owner: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const excess = f32x4.splat(<f32>(at(c, f) - at(a, f) * at(values, P)));
    addToRecord(out + RECORD * P, f32x4.mul(excess, v128.load(vectors + RECORD * f)));
  }
}

/** Adds net inflows, a face's being its four weights times (∇φ_P + ∇φ_N, φ_N − φ_P). */
export function addSingleFluxes(
  out: Doubles,
  sign: f64,
  values: Doubles,
  gradients: Singles,
  weights: Singles,
  start: Indices,
  neighbour: Indices,
  cells: usize,
): void {
  let face = neighbour;
  for (let P: usize = 0; P < cells; P++) {
    const own = v128.load(gradients + RECORD * P);
    const value = at(values, P);
    let inflow = at(out, P);
    for (const end = neighbour + 4 * index(start, P + 1); face < end; face += 4) {
      const N = load<usize>(face);
      const terms = f32x4.mul(
        v128.load(weights),
        f32x4.add(own, v128.load(gradients + RECORD * N)),
      );
      const correction = <f64>f32x4.extract_lane(inline.always(sumOfThree(terms)), 0);
      // One number serves both cells, so the scheme conserves in any precision.
      const flux = sign * (<f64>load<f32>(weights, 12) * (at(values, N) - value) + correction);
      inflow += flux;
      store<f64>(out + 8 * N, at(out, N) - flux);
      weights += RECORD;
    }
    store<f64>(out + 8 * P, inflow);
  }
}

/** Turns tensors from the order of ./moments.ts into that of `singleGradient`. Returns the largest trace. */
export function narrowTensors(out: Singles, tensors: Doubles, count: usize): f64 {
  let largest: f64 = 0;
  for (let k: usize = 0; k < count; k++, out += 24, tensors += 48) {
    v128.store(out, narrowed(v128.load(tensors), v128.load(tensors, 32)));
    store<f32>(out, <f32>at(tensors, 3), 16);
    store<f32>(out, <f32>at(tensors, 2), 20);
    largest = max(largest, at(tensors, 0) + at(tensors, 2) + at(tensors, 3));
  }
  return largest;
}

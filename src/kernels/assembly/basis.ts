// A basis is a list of the addresses of vectors. Loops take it a block at a time, so that the
// vector that meets all of them stays in the cache.
import { addTo } from './access';
import { accumulate, add, bytesOf, loadPair, multiply, splat, total } from './lanes';

const BLOCK_BYTES: usize = 16384;
/** Scratch for a line, in the page that the arena leaves to the kernels. */
const LINE: usize = 1024;
/** Single-precision sums move to a double after this many bytes, before they lose digits. */
const STRETCH_BYTES: usize = 1024;

function dotStretch(x: usize, y: usize, from: usize, end: usize): v128 {
  let even = splat(0);
  let odd = splat(0);
  for (let i = from; i < end; i += 32) {
    even = add(even, multiply(v128.load(x + i), v128.load(y + i)));
    odd = add(odd, multiply(v128.load(x + i, 16), v128.load(y + i, 16)));
  }
  return add(even, odd);
}

function dotBlock(x: usize, y: usize, from: usize, end: usize): f64 {
  let sum = f64x2.splat(0);
  for (let i = from; i < end; i += STRETCH_BYTES)
    sum = accumulate(sum, inline.always(dotStretch(x, y, i, min(i + STRETCH_BYTES, end))));
  return total(sum);
}

/**
 * out[k] = basis[k]·x for each k < size. A basis lists the addresses of its vectors.
 * With `y`, its products follow in `out`.
 */
export function dotEach(
  out: Doubles,
  basis: Addresses,
  size: usize,
  x: Reals,
  count: usize,
  y: Optional<Reals>,
): void {
  memory.fill(out, 0, (y ? 16 : 8) * size);
  for (let block: usize = 0; block < bytesOf(count); block += BLOCK_BYTES) {
    const end = min(block + BLOCK_BYTES, bytesOf(count));
    for (let k: usize = 0; k < size; k++) {
      const vector = load<usize>(basis + 4 * k);
      addTo(out, k, dotBlock(vector, x, block, end));
      if (y) addTo(out, size + k, dotBlock(vector, y, block, end));
    }
  }
}

/** Writes 64 bytes of Σ weights[k] basis[k], plus the same bytes of `addend` unless that is 0. */
function mixLine(
  out: usize,
  addend: usize,
  basis: usize,
  at: usize,
  size: usize,
  weights: usize,
): void {
  let first = splat(0);
  let second = splat(0);
  let third = splat(0);
  let fourth = splat(0);
  // Later vectors have the smaller weights; adding them first rounds less.
  for (let k = size; k-- > 0;) {
    const line = load<usize>(basis + 4 * k) + at;
    const weight = splat(load<f64>(weights + 8 * k));
    first = add(first, multiply(weight, v128.load(line)));
    second = add(second, multiply(weight, v128.load(line, 16)));
    third = add(third, multiply(weight, v128.load(line, 32)));
    fourth = add(fourth, multiply(weight, v128.load(line, 48)));
  }
  if (addend) {
    first = add(first, v128.load(addend));
    second = add(second, v128.load(addend, 16));
    third = add(third, v128.load(addend, 32));
    fourth = add(fourth, v128.load(addend, 48));
  }
  v128.store(out, first);
  v128.store(out, second, 16);
  v128.store(out, third, 32);
  v128.store(out, fourth, 48);
}

/** out = addend + Σ weights[k] basis[k]; returns out·out. */
export function mix(
  out: Reals,
  addend: Optional<Reals>,
  basis: Addresses,
  size: usize,
  weights: Doubles,
  count: usize,
): f64 {
  let sum = f64x2.splat(0);
  for (let i: usize = 0; i < bytesOf(count); i += 64) {
    inline.always(mixLine(out + i, addend ? addend + i : 0, basis, i, size, weights));
    sum = accumulate(sum, inline.always(dotStretch(out, out, i, i + 64)));
  }
  return total(sum);
}

/** x += scale scales Σ weights[k] basis[k], for a field x. */
export function addMixFromScaled(
  x: Doubles,
  scale: f64,
  scales: Reals,
  basis: Addresses,
  size: usize,
  weights: Doubles,
  count: usize,
): void {
  const factor = f64x2.splat(scale);
  const end = x + 8 * count;
  for (let i: usize = 0; i < bytesOf(count); i += 64) {
    inline.always(mixLine(LINE, 0, basis, i, size, weights));
    for (let pair: usize = 0; pair < 64 && x < end; pair += bytesOf(2), x += 16) {
      const change = f64x2.mul(
        f64x2.mul(factor, loadPair(scales + i + pair)),
        loadPair(LINE + pair),
      );
      v128.store(x, f64x2.add(v128.load(x), change));
    }
  }
}

/** basis[j] = Σ weights[j size + k] basis[k] for each j < newSize, with a scratch line for each. */
export function changeBasis(
  basis: Addresses,
  size: usize,
  weights: Doubles,
  newSize: usize,
  scratch: Bytes,
  count: usize,
): void {
  for (let i: usize = 0; i < bytesOf(count); i += 64) {
    for (let k: usize = 0; k < newSize; k++) {
      inline.always(mixLine(scratch + 64 * k, 0, basis, i, size, weights + 8 * size * k));
    }
    for (let k: usize = 0; k < newSize; k++) {
      const line = load<usize>(basis + 4 * k) + i;
      for (let j: usize = 0; j < 64; j += 16) v128.store(line + j, v128.load(scratch + 64 * k + j));
    }
  }
}

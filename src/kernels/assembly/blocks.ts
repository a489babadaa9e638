// Block-sparse matrices. Blocks are `size` by `size`, stored column by column, one for each pair.
// Pairs are sorted by `first`, and a `second` from `rows` upwards lies in the halo.
import { LANES, add, bytesOf, multiply } from './lanes';

/** out += sign B x, for one block. */
function addBlockProduct(out: usize, sign: Real, block: usize, x: usize, size: usize): void {
  const width = bytesOf(size);
  let i: usize = 0;
  for (; i + bytesOf(LANES) <= width; i += 16) {
    let sum = v128.splat<Real>(0);
    for (let j: usize = 0; j < width; j += sizeof<Real>()) {
      sum = add(sum, multiply(v128.load(block + j * size + i), v128.load_splat<Real>(x + j)));
    }
    v128.store(out + i, add(v128.load(out + i), multiply(v128.splat<Real>(sign), sum)));
  }
  for (; i < width; i += sizeof<Real>()) {
    let sum: Real = 0;
    for (let j: usize = 0; j < width; j += sizeof<Real>()) {
      sum += load<Real>(block + j * size + i) * load<Real>(x + j);
    }
    store<Real>(out + i, load<Real>(out + i) + sign * sum);
  }
}

export function addDiagonalBlocks(
  out: usize,
  blocks: usize,
  x: usize,
  rows: usize,
  size: usize,
): void {
  for (let at: usize = 0; at < bytesOf(rows * size); at += bytesOf(size)) {
    inline.always(addBlockProduct(out + at, 1, blocks + at * size, x + at, size));
  }
}

export function addPairBlocks(
  out: usize,
  upper: usize,
  lower: usize,
  x: usize,
  first: usize,
  second: usize,
  pairs: usize,
  rows: usize,
  size: usize,
): void {
  const width = bytesOf(size);
  for (let k: usize = 0; k < pairs; k++) {
    const i = load<usize>(first + 4 * k);
    const j = load<usize>(second + 4 * k);
    if (j >= rows) continue;
    inline.always(
      addBlockProduct(out + i * width, 1, upper + k * size * width, x + j * width, size),
    );
    inline.always(
      addBlockProduct(out + j * width, 1, lower + k * size * width, x + i * width, size),
    );
  }
}

export function addHaloBlocks(
  out: usize,
  upper: usize,
  halo: usize,
  cut: usize,
  first: usize,
  second: usize,
  count: usize,
  rows: usize,
  size: usize,
): void {
  const width = bytesOf(size);
  for (let n: usize = 0; n < count; n++) {
    const k = load<usize>(cut + 4 * n);
    const item = halo + (load<usize>(second + 4 * k) - rows) * width;
    addBlockProduct(
      out + load<usize>(first + 4 * k) * width,
      1,
      upper + k * size * width,
      item,
      size,
    );
  }
}

export function forwardBlockSweep(
  out: usize,
  rest: usize,
  inversePivots: usize,
  lower: usize,
  first: usize,
  second: usize,
  pairs: usize,
  rows: usize,
  size: usize,
): void {
  const width = bytesOf(size);
  for (let i: usize = 0, k: usize = 0; i < rows; i++) {
    const own = out + i * width;
    inline.always(
      addBlockProduct(own, 1, inversePivots + i * size * width, rest + i * width, size),
    );
    for (; k < pairs && load<usize>(first + 4 * k) === i; k++) {
      const j = load<usize>(second + 4 * k);
      if (j < rows)
        inline.always(addBlockProduct(rest + j * width, -1, lower + k * size * width, own, size));
    }
  }
}

export function backwardBlockSweep(
  out: usize,
  rest: usize,
  inversePivots: usize,
  upper: usize,
  first: usize,
  second: usize,
  pairs: usize,
  rows: usize,
  size: usize,
): void {
  const width = bytesOf(size);
  let k = pairs;
  for (let i = rows; i-- > 0;) {
    const own = rest + i * width;
    for (; k > 0 && load<usize>(first + 4 * (k - 1)) === i; k--) {
      const j = load<usize>(second + 4 * (k - 1));
      if (j < rows)
        inline.always(
          addBlockProduct(own, -1, upper + (k - 1) * size * width, out + j * width, size),
        );
    }
    inline.always(addBlockProduct(out + i * width, 1, inversePivots + i * size * width, own, size));
  }
}

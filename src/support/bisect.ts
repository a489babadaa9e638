/** The root of an increasing function, to the precision of a double. */
export function bisect(residual: (x: number) => number, lower: number, upper: number): number {
  for (let halving = 0; halving < 64; halving++) {
    const middle = (lower + upper) / 2;
    if (residual(middle) < 0) lower = middle;
    else upper = middle;
  }
  return upper;
}

/** How many of the `ascending` numbers are below `limit`. */
export function countBelow(ascending: ArrayLike<number>, limit: number): number {
  let low = 0;
  for (let high = ascending.length; low < high;) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

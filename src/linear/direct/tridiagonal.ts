// Row i reads lower[i] x[i − 1] + diagonal[i] x[i] + upper[i] x[i + 1] = b[i]. Neither solver
// exchanges rows, which is safe for a dominant or definite matrix. A zero pivot gives undefined.

type Band = ArrayLike<number>;

/** Ignores the first entry of `lower` and the last of `upper`. */
export function thomas(
  lower: Band,
  diagonal: Band,
  upper: Band,
  b: Band,
): Float64Array | undefined {
  const x = Float64Array.from(b);
  const pivots = Float64Array.from(diagonal);
  const last = x.length - 1;
  for (let i = 1; i <= last; i++) {
    const multiple = lower[i] / pivots[i - 1];
    pivots[i] -= multiple * upper[i - 1];
    x[i] -= multiple * x[i - 1];
  }
  if (pivots.some((pivot, i) => cancels(pivot, diagonal[i], x.length))) return undefined;

  x[last] /= pivots[last];
  for (let i = last - 1; i >= 0; i--) x[i] = (x[i] - upper[i] * x[i + 1]) / pivots[i];
  return x;
}

/** Indices wrap round. The corners are a change u vᵀ of rank one, undone by Sherman-Morrison. */
export function cyclicThomas(
  lower: Band,
  diagonal: Band,
  upper: Band,
  b: Band,
): Float64Array | undefined {
  const last = b.length - 1;
  if (last === 0) return thomas(lower, [lower[0] + diagonal[0] + upper[0]], upper, b);

  // v = (1, 0 … 0, vLast). This u[0] doubles the first pivot, where another might cancel it.
  const u = new Float64Array(b.length);
  u[0] = -diagonal[0];
  u[last] = upper[last];
  const vLast = lower[0] / u[0];
  const reduced = Float64Array.from(diagonal);
  reduced[0] -= u[0];
  reduced[last] -= u[last] * vLast;

  const y = thomas(lower, reduced, upper, b);
  const z = thomas(lower, reduced, upper, u);
  if (!y || !z) return undefined;
  const denominator = 1 + z[0] + vLast * z[last];
  if (cancels(denominator, 1, b.length)) return undefined;
  const share = (y[0] + vLast * y[last]) / denominator;
  return y.map((value, i) => value - share * z[i]);
}

/** Whether `rest` is no more than the rounding of so many steps on `original`. */
function cancels(rest: number, original: number, steps: number): boolean {
  return Math.abs(rest) <= steps * Number.EPSILON * Math.abs(original);
}

// The finite eigenvalues of a small pencil, A − λ B, as the roots of its determinant.

export type Complex = Record<'real' | 'imaginary', number>;

/** A coefficient below this share of the terms that cancel in it is zero. */
const CANCELLED = 1e-13;
const MOST_ITERATIONS = 500;

/** Coefficients from the lowest power up. With `sign` 1 and sizes for entries, it gives the size of the terms in each. */
function determinant(entries: readonly (readonly number[][])[], sign: number): number[] {
  if (entries.length === 0) return [1];
  const [row, ...rest] = entries;
  const sum = new Array<number>(entries.length + 1).fill(0);
  row.forEach((entry, column) =>
    determinant(
      rest.map((other) => other.toSpliced(column, 1)),
      sign,
    ).forEach((minor, k) =>
      entry.forEach((part, l) => (sum[k + l] += sign ** column * part * minor)),
    ),
  );
  return sum;
}

const times = (a: Complex, b: Complex): Complex => ({
  real: a.real * b.real - a.imaginary * b.imaginary,
  imaginary: a.real * b.imaginary + a.imaginary * b.real,
});

/** By the iteration of Durand and Kerner. */
function rootsOf(coefficients: readonly number[]): Complex[] {
  const degree = coefficients.length - 1;
  if (degree < 1) return [];
  if (coefficients[0] === 0) return [{ real: 0, imaginary: 0 }, ...rootsOf(coefficients.slice(1))];
  const monic = coefficients.map((coefficient) => coefficient / coefficients[degree]);
  const radius = Math.max(
    ...monic.slice(0, -1).map((coefficient, k) => Math.abs(coefficient) ** (1 / (degree - k))),
  );
  const roots = monic.slice(1).map((_, k) => {
    const angle = 0.4 + (2 * Math.PI * k) / degree;
    return { real: radius * Math.cos(angle), imaginary: radius * Math.sin(angle) };
  });
  for (
    let iteration = 0, isSettled = false;
    !isSettled && iteration < MOST_ITERATIONS;
    iteration++
  ) {
    isSettled = true;
    for (const root of roots) {
      let [value, spread]: Complex[] = [
        { real: 0, imaginary: 0 },
        { real: 1, imaginary: 0 },
      ];
      for (const coefficient of monic.toReversed())
        (value = times(value, root)).real += coefficient;
      for (const other of roots)
        if (other !== root)
          spread = times(spread, {
            real: root.real - other.real,
            imaginary: root.imaginary - other.imaginary,
          });
      const square = spread.real ** 2 + spread.imaginary ** 2 || Infinity;
      const step = times(value, {
        real: spread.real / square,
        imaginary: -spread.imaginary / square,
      });
      root.real -= step.real;
      root.imaginary -= step.imaginary;
      isSettled &&=
        Math.hypot(step.real, step.imaginary) <= 1e-13 * Math.hypot(root.real, root.imaginary);
    }
  }
  return roots;
}

/** Both are lists of rows. The work grows as the factorial of their size. */
export function pencilEigenvalues(
  A: readonly (readonly number[])[],
  B: readonly (readonly number[])[],
): Complex[] {
  const entries = A.map((row, i) => row.map((entry, j) => [entry, -B[i][j]]));
  const sizes = determinant(
    entries.map((row) => row.map((entry) => entry.map(Math.abs))),
    1,
  );
  const coefficients = determinant(entries, -1).map((value, k) =>
    Math.abs(value) > CANCELLED * sizes[k] ? value : 0,
  );
  return rootsOf(coefficients.slice(0, coefficients.findLastIndex(Boolean) + 1));
}

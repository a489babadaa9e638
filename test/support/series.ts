// Exact solutions for unit diffusivity (Nance 2020).
const { PI, exp, sin } = Math;

export function series(term, count = 100) {
  let sum = 0;
  for (let n = 1; n <= count; n++) sum += term(n);
  return sum;
}

const mode = (n, x, t) => (sin(n * PI * x) * exp(-((n * PI) ** 2) * t)) / (n * PI);

/** The decay of 1, and of x, on the unit interval with both ends at 0. */
export const F = (x, t) => series((n) => 4 * (n % 2) * mode(n, x, t));
export const G = (x, t) => series((n) => 2 * (-1) ** (n + 1) * mode(n, x, t));

/** The unit sphere that starts at 1 with its surface at 10. */
export const heatedSphere = (t) => (x, y, z) => {
  const r = Math.max(1e-9, Math.hypot(x, y, z));
  return 10 + (18 / r) * series((n) => (-1) ** n * mode(n, r, t), 15);
};

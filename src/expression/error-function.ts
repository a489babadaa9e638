// Below this the series is short; above it the continued fraction is, and erfc keeps its digits.
const crossover = 1.5;
const fractionDepth = 100;

export function erf(x: number): number {
  if (Math.abs(x) < crossover) return erfBySeries(x);
  return Math.sign(x) * (1 - erfcByFraction(Math.abs(x)));
}

export function erfc(x: number): number {
  return x >= crossover ? erfcByFraction(x) : 1 - erf(x);
}

/** erf x = (2/√π) exp(−x²) Σ 2ⁿ x²ⁿ⁺¹ / (2n + 1)!!, whose terms share a sign and never cancel. */
function erfBySeries(x: number): number {
  let sum = 0;
  let term = x;
  for (let n = 1; sum + term !== sum; n++) {
    sum += term;
    term *= (2 * x * x) / (2 * n + 1);
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** erfc x = exp(−x²) / √π / (x + ½/(x + 1/(x + ³⁄₂/(x + …)))), evaluated from its tail. */
function erfcByFraction(x: number): number {
  let denominator = x;
  for (let n = fractionDepth; n > 0; n--) {
    denominator = x + n / 2 / denominator;
  }
  return Math.exp(-x * x) / (Math.sqrt(Math.PI) * denominator);
}

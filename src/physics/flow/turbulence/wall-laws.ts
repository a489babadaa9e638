// Laws of the wall that hold from the viscous sublayer into the logarithmic layer.

/** Von Kármán's constant, and E in the log law u⁺ = ln(E y⁺)/κ. */
export const KAPPA = 0.41;
const E = 9.8;
/** Below this U y/ν the law is u⁺ = y⁺, to rounding. */
const VISCOUS = 1e-8;
const MOST_NEWTON_STEPS = 30;

/** A point of the law: u⁺, y⁺, and the slope du⁺/dy⁺. */
export type WallUnits = Record<'u' | 'y' | 'slope', number>;

/**
 * Solves Spalding's (1961) law, y⁺ = u⁺ + (e^z − 1 − z − z²/2 − z³/6)/E with z = κu⁺, for the Reynolds
 * number U y/ν = u⁺y⁺. That is convex in u⁺, so Newton's method converges from either side.
 */
export function solveSpalding(out: WallUnits, reynolds: number): void {
  out.u = out.y = Math.sqrt(reynolds);
  out.slope = 1;
  if (reynolds < VISCOUS) return;
  let u = Math.min(out.u, 2.2 * Math.log(1 + reynolds) + 0.5);
  for (let steps = 0; steps < MOST_NEWTON_STEPS; steps++) {
    const z = KAPPA * u;
    const tail = Math.exp(z) - 1 - z * (1 + 0.5 * z);
    const y = u + (tail - (z * z * z) / 6) / E;
    const steepness = 1 + (KAPPA * tail) / E;
    const change = (reynolds - u * y) / (y + u * steepness);
    out.slope = 1 / steepness;
    u += change;
    if (!(Math.abs(change) > 1e-9 * u)) break;
  }
  out.u = u;
  out.y = reynolds / u;
}

/** Kader's (1981) T⁺ at y⁺, over the Pr y⁺ of conduction alone. It serves scalars too, with their Schmidt number. */
export function kaderShare(y: number, prandtl: number): number {
  const blend = (0.01 * (prandtl * y) ** 4) / (1 + 5 * prandtl ** 3 * y);
  if (blend < VISCOUS) return 1;
  const offset = (3.85 * Math.cbrt(prandtl) - 1.3) ** 2 + 2.12 * Math.log(prandtl);
  const logarithmic = 2.12 * Math.log(1 + y) + offset;
  return Math.exp(-blend) + (logarithmic * Math.exp(-1 / blend)) / (prandtl * y);
}

// Validating a case reads this table, so it loads no kernel.
import { tuned, type Tunable } from '../coefficient.js';
import {
  gradientLimiterFor,
  type GradientLimiter,
  type GradientLimiterSetting,
} from '../gradients/limiters.js';

/**
 * ψ(r), where r is the ratio of the change upwind of a face to the change across it. A kernel takes
 * it as numbers: ψ = max(0, min(steepest r, base + slope r, ceiling), min(r, plateau)), or else the
 * smooth 2r/(1 + r).
 */
export interface FluxLimiter {
  readonly steepest: number;
  readonly base?: number;
  readonly slope?: number;
  readonly ceiling: number;
  readonly plateau?: number;
  readonly isSmooth?: boolean;
}

/**
 * The value that a face carries, from the upwind cell C (Moukalled et al. 2016, chapter 11):
 *
 *     φ_face = φ_C + linear (φ_interpolated − φ_C) + upwindSlope ∇φ_C·r
 */
export interface ConvectionScheme {
  readonly linear: number;
  readonly upwindSlope: number;
  /** Takes the place of `linear`, face by face. */
  readonly limiter?: FluxLimiter;
  /** With a limiter: no face value leaves these, and a cell that has left them is upwinded. */
  readonly bounds?: readonly number[];
  /** Whether the upwind slope is cut where it would take the field out of its physical bounds. */
  readonly isBounded?: boolean;
  /** Whether the face's value follows the exact profile of steady convection and diffusion. */
  readonly isExponential?: boolean;
  readonly gradientLimiter?: GradientLimiter;
}

const linearScheme = (linear: number, upwindSlope = 0): ConvectionScheme => ({
  linear,
  upwindSlope,
});
const limited = (limiter: FluxLimiter): ConvectionScheme => ({ ...linearScheme(0), limiter });
const sweby = (k: number): ConvectionScheme => limited({ steepest: k, ceiling: 1, plateau: k });

/** The limiters are those of Liu and Hinrichsen (2014), table 2, and Gaskell and Lau's SMART. */
const entries = {
  upwind: { make: () => linearScheme(0) },
  central: { make: () => linearScheme(1) },
  downwind: { make: () => linearScheme(2) },
  blended: { coefficient: { usual: 0.75, min: 0, max: 1 }, make: (k) => linearScheme(k) },
  fromm: { make: () => linearScheme(0, 1) },
  boundedFromm: { make: () => ({ ...linearScheme(0, 1), isBounded: true }) },
  quick: { make: () => linearScheme(0.5, 0.5) },
  secondOrderUpwind: { make: () => linearScheme(-1, 2) },
  exponential: { make: () => ({ ...linearScheme(1), isExponential: true }) },
  smart: { make: () => limited({ steepest: 4, base: 0.75, slope: 0.25, ceiling: 2 }) },
  minmod: { make: () => sweby(1) },
  limitedLinear: {
    coefficient: { usual: 1, min: 0.01, max: 1 },
    make: (k) => limited({ steepest: 2 / k, ceiling: 1 }),
  },
  sweby: { coefficient: { usual: 1.5, min: 1, max: 2 }, make: sweby },
  superBee: { make: () => sweby(2) },
  vanLeer: { make: () => limited({ steepest: 2, ceiling: 2, isSmooth: true }) },
  muscl: { make: () => limited({ steepest: 2, base: 0.5, slope: 0.5, ceiling: 2 }) },
} satisfies Record<string, Tunable<ConvectionScheme>>;

export type ConvectionSchemeName = keyof typeof entries;
export const schemeTable: Record<ConvectionSchemeName, Tunable<ConvectionScheme>> = entries;

export type ConvectionSetting =
  | ConvectionSchemeName
  | {
      readonly scheme: ConvectionSchemeName;
      readonly coefficient?: number;
      readonly bounds?: readonly number[];
    };

/** The scheme that a case's settings stand for. */
export function schemeFor(
  setting: ConvectionSetting,
  gradientLimiter: GradientLimiterSetting = 'none',
): ConvectionScheme {
  if (typeof setting === 'string') return schemeFor({ scheme: setting }, gradientLimiter);
  return {
    ...tuned(schemeTable[setting.scheme], setting.coefficient),
    bounds: setting.bounds,
    gradientLimiter: gradientLimiterFor(gradientLimiter),
  };
}

export const usesUpwindSlope = (scheme: ConvectionScheme): boolean =>
  scheme.upwindSlope !== 0 || scheme.limiter !== undefined;

/** Whether the scheme damps the shortest waves, as it must to be stable on skewed cells. */
export const isUpwindBiased = (scheme: ConvectionScheme): boolean =>
  scheme.linear < 1 || scheme.isExponential === true;

/** Whether a scalar's fluxes are limited so that it obeys the maximum principle. */
export const keepsBounds = (scheme: ConvectionScheme): boolean =>
  scheme.limiter !== undefined || scheme.isBounded === true;

/** Whether the scheme is not linear in the field. */
export const isLimited = (scheme: ConvectionScheme): boolean =>
  keepsBounds(scheme) || (scheme.gradientLimiter !== undefined && usesUpwindSlope(scheme));

// Validating a case reads this table, so it loads no kernel.
import { tuned, type Tunable } from '../coefficient.js';

/** Cuts a cell's gradient, so that the values it gives on the cell's faces make no new extremum. */
export interface GradientLimiter {
  /** What a face's value is held to: the range of all the cell's neighbours, or of its own two cells. */
  readonly range: 'cell' | 'face';
  /** The share of that range by which it is widened at each end. */
  readonly slack?: number;
  /** Whether only the part of the gradient that points at an offending face is cut. */
  readonly isDirectional?: boolean;
  /** K in ε² = (K Δx)³, with Δx a share of the mesh's size and ε one of the field's range. */
  readonly threshold?: number;
  /** The share of the gradient that stays, for an `extrapolated` change and the `room` to its neighbours' range. */
  share(room: number, extrapolated: number, spread: number, epsilonSquared: number): number;
}

const clipped: GradientLimiter['share'] = (room, extrapolated) => Math.min(1, room / extrapolated);

/** Sezai (2015), equation 11.98. */
const venkatakrishnan: GradientLimiter['share'] = (room, extrapolated, _, epsilonSquared) => {
  const common = room * room + room * extrapolated + epsilonSquared;
  return room >= 2 * extrapolated
    ? 1
    : (common + room * extrapolated) / (common + 2 * extrapolated * extrapolated) || 0;
};

/** Sezai (2015), equations 11.99 to 11.104, with the cubic that reaches 1 at y = 1.5. */
const michalak: GradientLimiter['share'] = (room, extrapolated, spread, epsilonSquared) => {
  const y = Math.min(1.5, room / extrapolated);
  const cubic = y - (4 / 27) * y * y * y;
  const excess = (spread * spread) / epsilonSquared - 1;
  const eta = excess < 1 ? Math.max(0, excess) : 1;
  const uniformity = (2 * eta - 3) * eta * eta + 1;
  return uniformity + (1 - uniformity) * cubic;
};

const THRESHOLD = { usual: 0.3, min: 0, max: 10 };

/** Liu and Hinrichsen (2014), appendix B. A coefficient below 1 limits less. */
const widened = (form: Omit<GradientLimiter, 'share'>): Tunable<GradientLimiter> => ({
  coefficient: { usual: 1, min: 0.01, max: 1 },
  make: (k) => ({ ...form, slack: 1 / k - 1, share: clipped }),
});

const smooth = (share: GradientLimiter['share']): Tunable<GradientLimiter> => ({
  coefficient: THRESHOLD,
  make: (threshold) => ({ range: 'cell', threshold, share }),
});

const entries = {
  none: { make: () => undefined },
  barthJespersen: { make: () => ({ range: 'cell', share: clipped }) },
  venkatakrishnan: smooth(venkatakrishnan),
  michalak: smooth(michalak),
  cell: widened({ range: 'cell' }),
  multiDirectional: widened({ range: 'cell', isDirectional: true }),
  face: widened({ range: 'face' }),
} satisfies Record<string, Tunable<GradientLimiter | undefined>>;

type Name = keyof typeof entries;
export const gradientLimiterTable: Record<Name, Tunable<GradientLimiter | undefined>> = entries;

export type GradientLimiterSetting =
  Name | { readonly limiter: Name; readonly coefficient?: number };

export function gradientLimiterFor(setting: GradientLimiterSetting): GradientLimiter | undefined {
  if (typeof setting === 'string') return tuned(gradientLimiterTable[setting]);
  return tuned(gradientLimiterTable[setting.limiter], setting.coefficient);
}

// What a flow's solver does unless told otherwise. Validating a case reads this, so it loads no kernel.
import type { ConvectionSetting } from '../../fv/convection/schemes.js';

export const ALGORITHM_NAMES = ['coupled', 'simple', 'simplec', 'prime', 'piso', 'pimple'] as const;
export type AlgorithmName = (typeof ALGORITHM_NAMES)[number];

interface Wishes {
  readonly solver: { readonly algorithm?: AlgorithmName; readonly tolerance?: number };
  readonly time?: object;
}

export const algorithmOf = ({ solver, time }: Wishes): AlgorithmName =>
  solver.algorithm ?? (time ? 'simplec' : 'coupled');

/** A step starts from a guess that is second order already, and always improves on it. */
export const flowTolerance = ({ solver, time }: Wishes): number =>
  solver.tolerance ?? (time ? 1e-3 : 1e-6);

type Convections = Record<'convection' | 'scalarConvection', ConvectionSetting>;

/** Momentum is upwind-biased and scalars are bounded, unless the case names one scheme for both. */
export const convectionOf = ({
  convection,
  scalarConvection,
}: Partial<Convections>): Convections => ({
  convection: convection ?? 'fromm',
  scalarConvection: scalarConvection ?? convection ?? 'boundedFromm',
});

/** The earlier iterations that Anderson acceleration draws on. */
export const ANDERSON_DEPTH = { steady: 7, step: 3 };

export const MOST_STEP_ITERATIONS = 300;

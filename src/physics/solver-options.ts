// The numerical options that a case asks for, or that suit it.
import { signalsIn } from '../expression/signals.js';
import type { SolverOptions } from '../fv/implicit-solver.js';
import type { TimeOptions } from '../fv/integrator.js';
import type { SolverSettings, TimeSettings } from './settings.js';

const STEADY_TOLERANCE = 1e-8;
/** A limiter keeps a step in bounds only as well as the step is solved. */
const LOOSEST = { smooth: 1e-2, limited: 1e-5 };
/** A latent heat dwarfs the sensible heat that users read, so energy has to balance far more closely. */
const OF_ENTHALPY = 2e-3;
export const ADAPTIVE_TOLERANCE = 3e-5;

/** The keys of a case that say how one scalar equation is solved. */
export interface NumericalSettings {
  readonly solver: SolverSettings;
  readonly time?: TimeSettings;
  readonly output: {
    readonly every?: number;
    readonly heatFlow?: boolean;
    readonly zones?: boolean;
  };
  readonly events?: object;
  readonly probes: object;
}

type Nonlinearity = Partial<Record<'isLimited' | 'hasEnthalpy', boolean>>;

const stepsOf = ({ step }: TimeSettings): number[] => [step ?? []].flat();

/**
 * The solver's error is about the tolerance times one step's change. A tolerance in proportion to
 * the step thus makes that error second order too, and keeps it well below the scheme's own. A run
 * of few steps changes by much of its range in each, so there the tolerance falls again.
 */
function stepTolerance(time: TimeSettings, { isLimited, hasEnthalpy }: Nonlinearity): number {
  const count = time.end / Math.min(...stepsOf(time));
  const tolerance = time.adaptive
    ? 30 * (time.tolerance ?? ADAPTIVE_TOLERANCE)
    : Math.max(1e-6, Math.min(0.5 / count, 1e-4 * Math.max(1, count)));
  return Math.min(
    isLimited ? LOOSEST.limited : LOOSEST.smooth,
    tolerance * (hasEnthalpy ? OF_ENTHALPY : 1),
  );
}

export function solverOptions(
  settings: NumericalSettings,
  equation: Nonlinearity = {},
): SolverOptions {
  const usual = settings.time ? stepTolerance(settings.time, equation) : STEADY_TOLERANCE;
  return { ...settings.solver, tolerance: settings.solver.tolerance ?? usual };
}

export function timeOptions(time: TimeSettings, settings: NumericalSettings): TimeOptions {
  const steps = stepsOf(time);
  const hasHistories =
    Object.keys(settings.probes).length > 0 ||
    Boolean(settings.output.heatFlow || settings.output.zones || settings.events);
  const { tolerance = ADAPTIVE_TOLERANCE, maxStep } = time;
  const adaptation = time.adaptive
    ? { tolerance, firstStep: steps[0], maxStep, hasHistories }
    : undefined;
  return { ...time, every: settings.output.every, steps, adaptation, signals: signalsIn(settings) };
}

// What a user is told when a flow's equations do not converge.

import type { Iteration, Progress } from '../../fv/solve/iteration.js';
import type { Step } from '../../fv/time/clock.js';
import { Divergence } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import { ownEntry } from '../../support/own-entry.js';
import type { FlowTime } from './time-schema.js';

const FIELDS: Partial<Record<string, string>> = { momentum: 'velocity', continuity: 'pressure' };

export const advice = (remedies: readonly string[]): string =>
  `Try this: ${remedies.join('; or ')}.`;

export const atStep = ({ number, end }: Step): string => ` at step ${number} (t = ${end} s)`;

export const shorterStep = ({ courant }: FlowTime): string =>
  courant ? 'lower time.courant' : 'shorten time.step, or give time.courant: 1';

export interface Stall {
  /** Such as " at step 3 (t = 0.1 s)". */
  readonly when: string;
  readonly tolerance: number;
  /** Whether the residual was still falling. */
  readonly isGaining?: boolean;
  /** Whether the case has set the iterations of a step itself. */
  readonly isLimited?: boolean;
}

/** `remediesFor` takes the name of the worst residual. Call it before the fields go back. Collective. */
export function notConverged(
  iteration: Iteration,
  progress: Progress,
  { when, tolerance, isGaining, isLimited }: Stall,
  remediesFor: (name: string) => string[],
): Divergence {
  const { name, residual, place } = iteration.culprit(progress.residuals);
  const how = Number.isFinite(residual)
    ? `its residual is ${formatNumber(residual, 2)}, against a tolerance of ${tolerance}, and is largest`
    : 'it is no longer finite';
  const remedies = [...remediesFor(name), ...(isLimited ? ['raise solver.maxIterations'] : [])];
  const help = isGaining ? 'It was still falling. Raise solver.maxIterations.' : advice(remedies);
  return new Divergence(
    `The ${ownEntry(FIELDS, name) ?? name} did not converge${when}: after ${progress.iterations} iterations ${how} in ${place}. ${help}`,
  );
}

import type { Step } from '../../../fv/time/clock.js';
import { findLargest } from '../../../mesh/find-cell.js';
import { Divergence } from '../../../support/errors.js';
import { formatNumber } from '../../../support/format.js';
import type { Correction } from './correction.js';
import type { Mixture } from './mixture.js';
import type { Residuals } from './residuals.js';

export type Failure = 'ranAway' | 'unbounded' | 'stalled';

/** What a user is told of a step that fails however short. Call it before going back. Collective. */
export function describeFailure(
  failure: Failure,
  step: Step,
  { mesh, phases, settings }: Mixture,
  { packing }: Correction,
  residuals?: Residuals,
): Divergence {
  const when = `at step ${step.number}${settings.time ? ` (t = ${step.start} s)` : ' towards the steady state'}, even with the step cut to ${formatNumber(step.size, 2)} s`;
  const speeds = phases.map(({ velocity }) => velocity.largest());
  const fastest = speeds.findIndex((speed) => Number.isNaN(speed) || speed === Math.max(...speeds));
  const { name, velocity } = phases[fastest];
  const isFinite = Number.isFinite(speeds[fastest]);

  if (failure === 'stalled' && residuals && isFinite) {
    const place = findLargest(mesh, (cell) => residuals.errors[cell]);
    return new Divergence(
      `The velocities did not converge ${when}: their error is largest in ${place}. ` +
        `Try this: raise solver.maxIterations from ${settings.solver.maxIterations}; or raise solver.tolerance.`,
    );
  }
  if (failure === 'unbounded' && packing && isFinite) {
    const place = findLargest(mesh, (cell) => Math.abs(packing.excesses[cell]));
    return new Divergence(
      `The grains could not be kept below their packing limit ${when}, in ${place}. ` +
        'Try this: give them a way out; or raise granular.packingLimit; or use the friction law johnsonJackson.',
    );
  }
  const how = isFinite ? `reached ${formatNumber(speeds[fastest], 2)} m/s` : 'is no longer finite';
  return new Divergence(
    `The velocity of "${name}" diverged ${when}: it ${how} in ${findLargest(mesh, (cell) => velocity.speedIn(cell))}. ` +
      'Try this: check its drag and boundaries; or set time.scheme: implicitEuler; or set schemes.convection: upwind.',
  );
}

import { findCell } from '../../mesh/find-cell.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { Divergence } from '../../support/errors.js';
import { formatNumber, plural } from '../../support/format.js';
import { fractionDone, type SteadyProgress } from '../model.js';
import type { Algorithm } from './algorithm.js';
import type { Flow } from './flow.js';
import type { Imbalance } from './imbalance.js';
import type { StaggeredSettings } from './schema.js';

/** A residual this many times the first will not come back. */
const DIVERGED = 1e8;

export interface Problem {
  readonly mesh: Subdomain;
  readonly flow: Flow;
  readonly algorithm: Algorithm;
  readonly imbalance: Imbalance;
}

/**
 * Improves the flow until it has converged, or until `goesOn` says no. Failing that, it goes
 * back to the state with the lowest residual, and throws. Collective.
 */
export function iterate(
  { mesh, flow, algorithm, imbalance }: Problem,
  { tolerance, maxIterations }: StaggeredSettings['solver'],
  goesOn: (progress: SteadyProgress) => boolean,
): void {
  let measured = imbalance.measure();
  const first = measured.residual;
  const best = { residual: first, iteration: 0, state: flow.state.slice() };
  let iteration = 0;
  let linearIterations = 0;

  const failure = (what: string, remedy: string): Divergence => {
    const { field, cell } = imbalance.worst(measured);
    const place = findCell(mesh, (local) => mesh.globalCell[local] === cell);
    flow.state.set(best.state);
    return new Divergence(`The ${field} ${what}, and is worst in ${place}. ${remedy}`);
  };
  const { velocity, pressure } = algorithm.relaxation;
  const calming =
    `Lower solver.relaxation (velocity ${formatNumber(velocity)}, pressure ` +
    `${formatNumber(pressure)}), refine the mesh, or use the convection scheme upwind.`;

  for (;;) {
    if (!(measured.residual <= DIVERGED * first && Number.isFinite(measured.residual))) {
      const remedy = iteration > 0 ? calming : 'Check the units of the material and boundaries.';
      throw failure(`diverged at iteration ${iteration}`, remedy);
    }
    if (measured.residual <= tolerance) return;
    if (iteration === maxIterations) {
      const isFalling = best.iteration > 0.9 * iteration;
      throw failure(
        `did not converge in ${plural(iteration, 'iteration')}: the residual is ` +
          `${formatNumber(measured.residual, 2)} against a tolerance of ${formatNumber(tolerance)}`,
        isFalling ? 'Raise solver.maxIterations or solver.tolerance.' : calming,
      );
    }

    linearIterations += algorithm.improve();
    iteration++;
    measured = imbalance.measure();
    if (measured.residual < best.residual) {
      best.residual = measured.residual;
      best.iteration = iteration;
      best.state.set(flow.state);
    }
    const fraction = fractionDone(best.residual, tolerance);
    if (!goesOn({ ...measured, iterations: linearIterations, fraction })) return;
  }
}

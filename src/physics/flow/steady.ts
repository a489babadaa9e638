import type { Archive } from '../../support/archive.js';
import { Divergence } from '../../support/errors.js';
import { fractionDone, type SteadyProgress, type SteadySolver } from '../model.js';
import { after, type Count } from './converge.js';
import type { Coupling, EquationGroup, SteadyReport } from './coupling.js';

/** Converges each group of a flow's equations in turn. Every method is collective. */
export class SteadyFlow implements SteadySolver {
  /** The first of the `groups` is the coupling. */
  constructor(
    private readonly coupling: Coupling,
    private readonly groups: readonly EquationGroup[],
  ) {}

  solve(goesOn: (progress: SteadyProgress) => boolean): void {
    const { groups } = this;
    const { flow, counts } = this.coupling;
    const latest = groups.map((group) => group.startSteady());
    let spent: Count = { iterations: counts.iterations, linearIterations: 0 };
    let isHalted = false;
    for (const [k, group] of groups.entries()) {
      const report: SteadyReport = (progress) => {
        latest[k] = [...progress.residuals];
        const residual = Math.max(...progress.residuals);
        const fraction = (k + fractionDone(residual, group.tolerance)) / groups.length;
        const total = after(spent, progress);
        counts.iterations = total.iterations;
        isHalted = !goesOn({
          iterations: total.linearIterations,
          residual,
          parts: latest.flat(),
          fraction,
        });
        return !isHalted;
      };
      try {
        spent = after(spent, group.solveSteady(report));
      } catch (error) {
        const unsolved = groups.slice(k + 1).flatMap(({ names }) => names);
        if (!(error instanceof Divergence) || unsolved.length === 0) throw error;
        throw new Divergence(
          `${error.message} Not solved for, and written as first guessed: ${unsolved.join(', ')}.`,
        );
      }
      if (isHalted) break;
    }
    flow.continuity.level(flow.pressure);
  }

  /** A changed case takes only the fields, as its first guess. */
  persist(archive: Archive): void {
    const { coupling, groups } = this;
    for (const { field, part } of groups.flatMap(({ scalars }) => scalars)) {
      part.through(archive).cells(field.name, field.owned);
      if (archive.isRestoring) field.changed();
    }
    coupling.persistSteady(archive);
    if (!archive.hasCaseChanged)
      coupling.counts.iterations = archive.value('iterations', coupling.counts.iterations);
  }
}

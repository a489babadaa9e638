import type { Laplacian } from '../fv/diffusion/laplacian.js';
import type { Equation } from '../fv/equation.js';
import { Integrator, type Guards } from '../fv/integrator.js';
import { SteadySolve } from '../fv/steady.js';
import type { Property } from '../fv/property.js';
import {
  errorAgainst,
  statisticsOf,
  type ErrorStatistics,
  type Statistics,
} from '../fv/statistics.js';
import type { Balance } from '../fv/time/ledger.js';
import { fractionDone, type Log, type Model, type OutputField } from './model.js';
import { patchNames, totalsByName } from './patches.js';
import { solverOptions, timeOptions, type NumericalSettings } from './solver-options.js';

export interface ScalarProblem extends Guards {
  readonly equation: Equation;
  /** The term that knows the field's gradient. */
  readonly diffusion: Laplacian;
  /** What enters the mesh through each patch. */
  patchInflows(): Float64Array;
  readonly exact?: Property;
}

export interface ScalarFindings {
  readonly statistics: Statistics;
  readonly inflows: Record<string, number>;
  readonly balance: Balance;
  readonly error?: ErrorStatistics;
}

function scalarOutput({ equation, diffusion }: ScalarProblem): OutputField {
  const { name, owned } = equation.field;
  return { name, components: [{ owned: () => owned, read: () => diffusion.reading() }] };
}

export function inflowLog({ equation, patchInflows }: ScalarProblem): Log {
  const { mesh } = equation.field;
  return { header: patchNames(mesh), row: () => totalsByName(mesh, patchInflows()).values() };
}

/** The model of one equation for one field. `present` gives the findings their keys in the summary. */
export function scalarModel(
  problem: ScalarProblem,
  settings: NumericalSettings,
  logs: Model['logs'],
  present: (findings: ScalarFindings) => object,
): Model {
  const { equation, exact } = problem;
  const { field } = equation;
  const { mesh } = field;
  const options = solverOptions(settings, equation);
  const { time } = settings;
  const stepper = time && new Integrator(equation, options, timeOptions(time, settings), problem);
  const steady = new SteadySolve(problem, options);

  return {
    fields: [scalarOutput(problem)],
    logs,
    stepper,
    steady: {
      solve: (goesOn) =>
        steady.solve((effort, isTrial) =>
          goesOn({
            ...effort,
            isTrial,
            fraction: fractionDone(effort.residual, options.tolerance),
          }),
        ),
      persist: (archive) => steady.persist(archive),
    },
    findings(now) {
      const amounts = Object.entries(stepper?.ledger.balance() ?? steady.balance());
      const ofWholeBody = amounts.map(([name, amount]) => [name, amount * mesh.multiplicity]);
      return present({
        statistics: statisticsOf(mesh, field.owned),
        inflows: Object.fromEntries(totalsByName(mesh, problem.patchInflows())),
        balance: Object.fromEntries(ofWholeBody) as Balance,
        error: exact && errorAgainst(field, exact, now),
      });
    },
    checkValues: (now) => void (exact && errorAgainst(field, exact, now)),
  };
}

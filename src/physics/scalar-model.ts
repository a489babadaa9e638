import type { Laplacian } from '../fv/diffusion/laplacian.js';
import type { Equation } from '../fv/equation.js';
import { Integrator, type Guards } from '../fv/integrator.js';
import type { Property } from '../fv/property.js';
import { errorAgainst, statisticsOf } from '../fv/statistics.js';
import { SteadySolve } from '../fv/steady.js';
import type { Term } from '../fv/terms/term.js';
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
  readonly source?: Term;
}

/** What a physics calls its totals in the summary. */
export interface ScalarNames {
  readonly balance: string;
  readonly inflow: string;
}

function scalarOutput({ equation, diffusion }: ScalarProblem): OutputField {
  const { name, owned } = equation.field;
  return { name, components: [{ owned: () => owned, read: () => diffusion.reading() }] };
}

export function inflowLog({ equation, patchInflows }: ScalarProblem): Log {
  const { mesh } = equation.field;
  return { header: patchNames(mesh), row: () => totalsByName(mesh, patchInflows()).values() };
}

/** The model of one equation for one field. */
export function scalarModel(
  problem: ScalarProblem,
  settings: NumericalSettings,
  logs: Model['logs'],
  names: ScalarNames,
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
      const inflows = [...totalsByName(mesh, problem.patchInflows())];
      return {
        fields: { [field.name]: statisticsOf(mesh, field.owned) },
        errors: exact && { [field.name]: errorAgainst(field, exact, now) },
        patches: Object.fromEntries(
          inflows.map(([name, inflow]) => [name, { [names.inflow]: inflow }]),
        ),
        balances: { [names.balance]: Object.fromEntries(ofWholeBody) as Balance },
      };
    },
    checkValues: (now) => void (exact && errorAgainst(field, exact, now)),
  };
}

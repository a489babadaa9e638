import type { Case } from '../case/schema.js';
import { Integrator } from '../fv/integrator.js';
import { findCell } from '../mesh/find-cell.js';
import type { Subdomain } from '../mesh/subdomain.js';
import { conduction } from '../physics/conduction/conduction.js';
import type { Model } from '../physics/model.js';
import { solverOptions, timeOptions } from '../physics/solver-options.js';
import { SettingError } from '../support/errors.js';
import { Gauges } from './gauges.js';

export interface SetUp {
  readonly model: Model;
  readonly gauges: Gauges;
  /** Left out in a steady case. */
  readonly integrator?: Integrator;
}

/** All that comes before the first step, and so all that can still refuse a case. Collective. */
export function setUp(mesh: Subdomain, settings: Case): SetUp {
  const inverted = findCell(mesh, (cell) => !(mesh.volumes[cell] > 0));
  if (inverted) {
    const problem = `The mesh is inside out or flat in ${inverted}.`;
    throw new SettingError(
      ['mesh'],
      `${problem} Repair it; "haloflow mesh" shows every such cell.`,
    );
  }
  const gauges = new Gauges(mesh, settings);
  const model = conduction(mesh, settings);
  const { time } = settings;
  const integrator =
    time && new Integrator(model.equation, solverOptions(settings), timeOptions(time, settings));
  mesh.comm.barrier(); // Any rank may have found fault with the case.
  return { model, gauges, integrator };
}

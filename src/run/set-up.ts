import type { Case } from '../case/schema.js';
import { findCell } from '../mesh/find-cell.js';
import { variesInSpace } from '../expression/signals.js';
import type { Decomposition } from '../mesh/decomposition.js';
import { Subdomain } from '../mesh/subdomain.js';
import type { Communicator } from '../parallel/communicator.js';
import { LOG_NAMES, type Model, type Physics } from '../physics/model.js';
import { SettingError } from '../support/errors.js';
import { Gauges } from './gauges.js';

export interface SetUp {
  readonly model: Model;
  readonly gauges: Gauges;
}

export interface RankShare {
  readonly mesh: Subdomain;
  readonly gauges: Gauges;
}

/** The part of setting up that needs the whole mesh. Collective. */
export function shareOf(
  comm: Communicator,
  decomposition: Decomposition,
  physics: Physics<Case>,
  settings: Case,
): RankShare {
  const needsShapes = variesInSpace([settings, physics.averagedAtStart?.(settings)]);
  const mesh = new Subdomain(comm, decomposition, physics.faceDetail, needsShapes);
  const inverted = findCell(mesh, (cell) => !(mesh.volumes[cell] > 0));
  if (inverted) {
    const problem = `The mesh is inside out or flat in ${inverted}.`;
    throw new SettingError(
      ['mesh'],
      `${problem} Repair it; "haloflow mesh" shows every such cell.`,
    );
  }
  return { mesh, gauges: new Gauges(mesh, decomposition.mesh, settings) };
}

/** The rest of what comes before the first step, and so of what can still refuse a case. Collective. */
export function setUp({ mesh, gauges }: RankShare, physics: Physics<Case>, settings: Case): SetUp {
  const model = physics.model(mesh, settings);
  const unlogged = LOG_NAMES.find((name) => settings.output[name] && !model.logs[name]);
  if (unlogged)
    throw new SettingError(['output', unlogged], 'This case has none. Remove this key.');
  mesh.comm.barrier(); // Any rank may have found fault with the case.
  return { model, gauges };
}

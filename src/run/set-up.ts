import type { Case } from '../case/schema.js';
import { variesInSpace } from '../expression/signals.js';
import type { CellFaces } from '../mesh/cell-faces.js';
import { surfacesOf } from '../mesh/curved-surfaces.js';
import { findCell } from '../mesh/find-cell.js';
import type { MeshPiece } from '../mesh/mesh.js';
import { Subdomain } from '../mesh/subdomain.js';
import { LOG_NAMES, type Model, type Physics, columnsOf } from '../physics/model.js';
import { listNames } from '../physics/names.js';
import { withPowersSpread } from '../physics/zones.js';
import { SettingError } from '../support/errors.js';
import { EarlierState } from './earlier-state.js';
import { Events } from './events.js';
import { writeField } from './field-access.js';
import { Gauges } from './gauges.js';
import { SHELLS } from './shells.js';

export interface SetUp {
  readonly mesh: Subdomain;
  readonly events?: Events;
  readonly model: Model;
  readonly gauges: Gauges;
}

export interface RankShare {
  readonly mesh: Subdomain;
  readonly gauges: Gauges;
}

/** The part of setting up that needs the piece, which it uses up. Collective. */
export function shareOf(
  piece: MeshPiece,
  physics: Physics<Case>,
  settings: Case,
  cellFaces?: CellFaces,
): RankShare {
  const shapes = variesInSpace([settings, physics.averagedAtStart?.(settings)]);
  const isRead = Object.keys({ ...settings.probes, ...settings.lines }).length > 0;
  const surfaces = isRead ? surfacesOf(piece) : undefined;
  const mesh = new Subdomain(piece, { faceDetail: physics.faceDetail, shapes }, cellFaces);
  const inverted = findCell(mesh, (cell) => !(mesh.volumes[cell] > 0));
  if (inverted) {
    const problem = `The mesh is inside out or flat in ${inverted}.`;
    throw new SettingError(
      ['mesh'],
      `${problem} Repair it; "haloflow mesh" shows every such cell.`,
    );
  }
  return { mesh, gauges: new Gauges(mesh, surfaces, settings) };
}

/** The rest of what comes before the first step, and so of what can still refuse a case. Collective. */
export function setUp({ mesh, gauges }: RankShare, physics: Physics<Case>, settings: Case): SetUp {
  const from: string | undefined = Reflect.get(settings, 'initial')?.from;
  const earlier = from === undefined ? undefined : new EarlierState(from);
  const started =
    earlier?.appliedTo(settings, physics.fields(settings), mesh.dimensions) ?? settings;
  const model = physics.model(mesh, withPowersSpread(mesh, started));
  // Turbulence and scalars have no initial fields among the settings.
  for (const { name } of earlier && settings.physics !== 'multiphase' ? model.fields : []) {
    if (name in Reflect.get(started, 'initial')) continue;
    const components = earlier?.quantities(name).map(
      ({ at }) =>
        (P: number) =>
          at(mesh.centres[3 * P], mesh.centres[3 * P + 1], mesh.centres[3 * P + 2], 0),
    );
    if (components?.length && name !== 'density') writeField({ mesh, model }, name, components);
  }
  const columns = model.fields.flatMap(columnsOf);
  for (const [line, { reference }] of Object.entries(settings.lines)) {
    if (
      typeof reference === 'object' &&
      reference.of !== undefined &&
      !columns.includes(reference.of)
    )
      throw new SettingError(
        ['lines', line, 'reference', 'of'],
        `There is no "${reference.of}". Choose one of ${listNames(columns)}.`,
      );
  }
  const unlogged = LOG_NAMES.find((name) => settings.output[name] && !model.logs[name]);
  if (unlogged)
    throw new SettingError(['output', unlogged], 'This case has none. Remove this key.');
  if (settings.output.zones && mesh.zones.size === 0)
    throw new SettingError(['output', 'zones'], 'The mesh has no zones. Remove this key.');
  if (settings.output.shells && Object.hasOwn(settings.lines, SHELLS))
    throw new SettingError(
      ['lines', SHELLS],
      'The means over shells have this name. Choose another.',
    );
  const events = settings.events && new Events(settings.events, model, gauges);
  mesh.comm.barrier(); // Any rank may have found fault with the case.
  return { mesh, model, gauges, events };
}

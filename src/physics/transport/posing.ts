// Whether a transport problem is well posed. Every function here is collective.
import type { FaceFlux } from '../../fv/fields/face-flux.js';
import { release } from '../../fv/fields/formulas.js';
import type { ScalarField } from '../../fv/fields/scalar-field.js';
import type { Property } from '../../fv/property.js';
import { findCell } from '../../mesh/find-cell.js';
import { SettingError } from '../../support/errors.js';
import { startSteady } from '../conduction/steady-start.js';
import { matchPatches } from '../patches.js';
import { scalarCondition, type ScalarCondition } from './boundaries.js';
import type { TransportSettings } from './schema.js';

/** Less than this share of the largest flux through any face counts as none. */
const LEAK = 1e-6;

/** Whether the diffusivity in a cell is above zero. */
export type Diffuses = (cell: number) => boolean;

/** One for each patch of the mesh. */
export function transportConditions(
  flux: FaceFlux,
  boundaries: TransportSettings['boundaries'],
  diffuses: Diffuses,
): ScalarCondition[] {
  const { mesh } = flux;
  const { patches, owner } = mesh.boundary;
  const least = LEAK * largestOf(flux);
  const crossed = mesh.sumOverPatches((f) => Number(Math.abs(flux.boundary[f]) > least));
  const still = mesh.sumOverPatches((f) => Number(!diffuses(owner[f])));

  return matchPatches(mesh, Object.keys(boundaries), 'zeroGradient').map((name, k) => {
    const patch = patches[k];
    const setting = name === undefined ? 'symmetry' : boundaries[name];
    const key = name === undefined ? ['velocity'] : ['boundaries', name];
    if (patch.isSymmetry && typeof setting !== 'string') {
      const problem = `The mesh makes "${patch.name}" a plane of symmetry, which nothing crosses.`;
      throw new SettingError(key, `${problem} Remove this condition.`);
    }
    if ((patch.isSymmetry || setting === 'symmetry') && crossed[k] > 0) {
      const problem = `The velocity crosses "${patch.name}", which is a plane of symmetry.`;
      throw new SettingError(key, `${problem} Correct the velocity, or the condition.`);
    }
    if (typeof setting !== 'string' && 'flux' in setting && setting.flux !== 0 && still[k] > 0) {
      const problem = `Nothing can diffuse through "${patch.name}", as the diffusivity there is 0.`;
      throw new SettingError(key, `${problem} Give a diffusivity, or a value for the patch.`);
    }
    return scalarCondition(setting, key);
  });
}

/** Makes the first guess of a steady case, and refuses one that has no single solution. */
export function startSteadyTransport(
  phi: ScalarField,
  conditions: readonly ScalarCondition[],
  flux: FaceFlux,
  source: Property,
  diffuses: Diffuses,
): void {
  const { mesh } = phi;
  const { patches, owner } = mesh.boundary;
  const least = LEAK * largestOf(flux);
  const isOutlet = (f: number): boolean =>
    conditions[patches.findIndex(({ end }) => f < end)].entering !== undefined;
  startSteady(phi, conditions, source, {
    reaches: (f) => flux.boundary[f] < -least || (diffuses(owner[f]) && !isOutlet(f)),
    remedy: 'a value that the flow or diffusion brings in',
  });
  if (source.variesWithField) return;

  const throughflows = mesh.newCellArray();
  flux.findThroughflows(throughflows);
  const stranded = findCell(mesh, (cell) => throughflows[cell] === 0 && !diffuses(cell));
  release(throughflows);
  if (!stranded) return;
  throw new SettingError(
    ['diffusivity'],
    `Neither flow nor diffusion reaches ${stranded}, so it has no single steady state. Give a ` +
      'diffusivity above 0, or add "time".',
  );
}

function largestOf({ values, mesh }: FaceFlux): number {
  return mesh.comm.max(values.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
}

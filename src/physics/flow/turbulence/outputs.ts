// What a user sees of turbulence. Every function here is collective.
import { valueIn } from '../../../fv/fields/formulas.js';
import { countFrom } from '../../../support/count-from.js';
import type { OutputField } from '../../model.js';
import { totalsByName } from '../../patches.js';
import { areaOf } from '../boundaries/openings.js';
import type { Phase } from '../phase.js';
import { type Readings, boundedOutputs } from '../readings.js';
import type { Turbulence } from './turbulence.js';

/** The model's unknowns, and the eddy viscosity μ_t [Pa s] of the phase that carries it. */
export function turbulenceFields(
  turbulence: Turbulence,
  { density, relativeDensity }: Phase,
): OutputField[] {
  const { part, viscosity } = turbulence.eddies;
  const { mesh } = part;
  const output = boundedOutputs(part);
  return [
    ...turbulence.scalars.map(({ field }) => output(field.name, () => field.owned)),
    output('eddyViscosity', () =>
      viscosity
        .subarray(0, mesh.cellCount)
        .map((nu, P) => density * valueIn(relativeDensity, P) * nu),
    ),
  ];
}

/** The mean and the largest y⁺ of the cells beside each wall. */
export function readYPlus({ wall }: Turbulence): Readings {
  const { mesh, depths, isWall } = wall.walls;
  const yPlus = (f: number): number => (depths[f] > 0 ? wall.yPlus(f) : 0);
  const areas = totalsByName(
    mesh,
    mesh.sumOverPatches((f, k) => (isWall[k] ? areaOf(mesh, f) : 0)),
  );
  const sums = totalsByName(
    mesh,
    mesh.sumOverPatches((f) => areaOf(mesh, f) * yPlus(f)),
  );
  const largest = new Map<string, number>();
  mesh.boundary.patches.forEach(({ name, groups, start, end }, k) => {
    if (!isWall[k]) return;
    const most = mesh.comm.max(
      countFrom(start, end - start).reduce((most, f) => Math.max(most, yPlus(f)), 0),
    );
    for (const own of [name, ...groups]) largest.set(own, Math.max(most, largest.get(own) ?? 0));
  });
  return {
    yPlus: new Map(
      [...largest.keys()].map((name) => [name, (sums.get(name) ?? 0) / (areas.get(name) || 1)]),
    ),
    maxYPlus: largest,
  };
}

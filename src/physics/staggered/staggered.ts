import { statisticsOf } from '../../fv/statistics.js';
import type { BoxSettings } from '../../mesh/generators/box.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { Divergence } from '../../support/errors.js';
import type { Model, Physics } from '../model.js';
import { imposeSides, largestSpeed, outflow, readSides } from './boundaries.js';
import { CellFields } from './cell-fields.js';
import { Flow } from './flow.js';
import { Imbalance, RESIDUAL_NAMES } from './imbalance.js';
import { iterate } from './iterate.js';
import { Momentum } from './momentum.js';
import { persistFlow } from './persist.js';
import { Scgs } from './scgs.js';
import type { StaggeredSettings } from './schema.js';
import { Simple } from './simple.js';
import { Strip, type Grid } from './strip.js';

type Settings = StaggeredSettings & { mesh: { box: BoxSettings; scale?: number } };

const VELOCITY = { name: 'velocity', isVector: true };
const PRESSURE = { name: 'pressure' };
const ALGORITHMS = { scgs: Scgs, simple: Simple };

/** Steady incompressible flow in a rectangle, with velocities on faces and pressures in cells. */
export const staggered: Physics<Settings> = { fields: () => [VELOCITY, PRESSURE], model };

function gridOf({ box: { cells, size, origin = [0, 0] }, scale = 1 }: Settings['mesh']): Grid {
  return {
    cells,
    origin: origin.map((start) => scale * start),
    spacing: size.map((length, axis) => (scale * length) / cells[axis]),
  };
}

function model(mesh: Subdomain, settings: Settings): Model {
  const { solver } = settings;
  mesh.releaseInnerGeometry();
  const grid = gridOf(settings.mesh);
  const sides = readSides(mesh, grid, settings.boundaries);
  const flow = new Flow(new Strip(mesh.comm, grid));
  imposeSides(flow, sides);
  const momentum = [0, 1].map((axis) => new Momentum(flow, axis, settings));
  const algorithm = new ALGORITHMS[solver.algorithm](flow, momentum, solver.relaxation);
  const imbalance = new Imbalance(flow, momentum, settings.material, largestSpeed(sides));
  const cellFields = new CellFields(mesh, flow);
  const [u, v, p] = cellFields.components;
  let iterations = 0;

  return {
    fields: [
      { ...VELOCITY, components: [u, v] },
      { ...PRESSURE, components: [p] },
    ],
    residualNames: RESIDUAL_NAMES,
    logs: {},
    steady: {
      solve(goesOn) {
        try {
          iterate({ mesh, flow, algorithm, imbalance }, solver, (progress) => {
            iterations++;
            return goesOn(progress);
          });
        } catch (error) {
          if (error instanceof Divergence) cellFields.update();
          throw error;
        }
        cellFields.update();
      },
      persist(archive) {
        persistFlow(flow, mesh, archive);
        if (!archive.hasCaseChanged) iterations = archive.value('iterations', iterations);
        if (!archive.isRestoring) return;
        imposeSides(flow, sides);
        flow.exchange();
      },
    },
    findings() {
      const upward = v.owned();
      const speeds = u.owned().map((sideways, cell) => Math.hypot(sideways, upward[cell]));
      return {
        iterations,
        fields: { velocity: statisticsOf(mesh, speeds), pressure: statisticsOf(mesh, p.owned()) },
        patches: Object.fromEntries(sides.map((side) => [side.name, { flowRate: -outflow(side) }])),
      };
    },
    checkValues() {},
  };
}

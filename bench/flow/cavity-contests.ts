import { flowTolerance } from '../../src/physics/flow/defaults.js';
import { TIGHTENING, type Contest } from './flow-comparison.js';
import { applications, cavityCase, type Cavity, type Marching } from '../openfoam/cavity.js';

export interface CavityContest {
  readonly example: string;
  readonly cavity: Cavity;
  /** OpenFOAM's settings. Haloflow takes the same steps. */
  readonly marching: Marching;
  readonly loosening: string;
  readonly timesFaster: number;
  readonly mostBytesPerCell?: number;
}

export const cavities: Record<string, CavityContest> = {
  square: {
    example: 'cavity',
    cavity: { dimensions: 2, cells: 256, reynolds: 1000 },
    marching: { relaxation: 0.99, residual: 1e-5 },
    loosening: 'solver.tolerance=1e-5',
    timesFaster: 4,
  },
  cube: {
    example: 'cavity-3d',
    cavity: { dimensions: 3, cells: 64, reynolds: 400 },
    marching: { relaxation: 0.95, residual: 1e-5 },
    loosening: 'solver.tolerance=1e-5',
    timesFaster: 3,
    mostBytesPerCell: 3000,
  },
  start: {
    example: 'cavity-start',
    cavity: { dimensions: 2, cells: 256, reynolds: 1000 },
    marching: { end: 1, step: 0.004, residual: 1e-6 },
    loosening: 'solver.tolerance=1e-2',
    timesFaster: 6,
  },
};

export function cavityContest({ cavity, marching, timesFaster, ...rest }: CavityContest): Contest {
  const time = 'step' in marching ? marching : undefined;
  const halved = time && { step: time.step / 2 };
  const closer = { ...marching, ...halved, residual: marching.residual / TIGHTENING };
  return {
    ...rest,
    name: rest.example,
    timesFaster: { loop: timesFaster, whole: timesFaster },
    set: [
      `mesh.box.cells=[${Array(cavity.dimensions).fill(cavity.cells)}]`,
      `material.viscosity=${1 / cavity.reynolds}`,
      ...(time ? [`time.end=${time.end}`, `time.step=${time.step}`] : []),
    ],
    tightening: [
      `solver.tolerance=${flowTolerance({ solver: {}, time }) / TIGHTENING}`,
      ...(halved ? [`time.step=${halved.step}`] : []),
    ],
    runFoam(folder, ranks, isReference) {
      const settings = isReference ? closer : marching;
      const foam = cavityCase(folder, cavity, settings);
      const seconds = foam.solve(applications[time ? 'transient' : 'steady'], ranks, ['U', 'p']);
      const step = 'step' in settings ? settings.step : 1;
      const iterations = Math.round(Number(foam.latestTime()) / step);
      return { ...seconds, iterations, velocity: foam.readField('U') };
    },
  };
}

import { sphereError, sphereProblem } from '../sphere/sphere-problem.js';
import type { FoamSeconds } from './case.js';
import { application, sphereCase } from './sphere-case.js';

export interface FoamSphereFigures extends FoamSeconds {
  error: number;
}

/** With the fastest settings we found that keep OpenFOAM's full accuracy. */
export function runFoamSphere(cells: number, ranks: number, directory: string): FoamSphereFigures {
  const { initial, surface, end, step } = sphereProblem;
  const foam = sphereCase(directory, cells, { initial, surface, timeScheme: 'backward' });
  foam.writeControls(end, step, Math.round(end / step));
  foam.write('system/fvSolution', {
    // 1e-5 is the loosest decade that leaves the error unchanged at 52 cells an edge.
    solvers: { T: { solver: 'PCG', preconditioner: 'DIC', tolerance: 1e-5, relTol: 0 } },
    SIMPLE: { nNonOrthogonalCorrectors: 0 },
  });

  const seconds = foam.solve(application, ranks, ['T']);
  const error = sphereError({ temperature: foam.readField('T'), ...foam.readGeometry() });
  return { ...seconds, error };
}

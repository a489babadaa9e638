import { sphereError, sphereProblem } from '../sphere-problem.js';
import { FoamCase, type FoamSeconds } from './case.js';
import { sphereBlocks } from './sphere-mesh.js';

export const application = 'laplacianFoam';

export interface FoamSphereFigures extends FoamSeconds {
  error: number;
}

export function runFoamSphere(cells: number, ranks: number, directory: string): FoamSphereFigures {
  const foam = new FoamCase(directory);
  foam.write('system/blockMeshDict', sphereBlocks(cells));
  writeProblem(foam);
  writeNumerics(foam);

  const seconds = foam.solve(application, ranks, ['T']);
  const error = sphereError({ temperature: foam.readField('T'), ...foam.readGeometry() });
  return { ...seconds, error };
}

function writeProblem(foam: FoamCase): void {
  const { initial, surface, end, step } = sphereProblem;
  foam.write('system/controlDict', {
    application,
    startFrom: 'startTime',
    startTime: 0,
    stopAt: 'endTime',
    endTime: end,
    deltaT: step,
    writeControl: 'timeStep',
    writeInterval: Math.round(end / step),
    writeFormat: 'binary',
    runTimeModifiable: 'false',
  });
  foam.write('constant/transportProperties', { DT: 1 });

  const temperature = {
    dimensions: '[0 0 0 1 0 0 0]',
    internalField: `uniform ${initial}`,
    boundaryField: { surface: { type: 'fixedValue', value: `uniform ${surface}` } },
  };
  foam.write('0/T', temperature, 'volScalarField');
}

/** The fastest settings we found that keep OpenFOAM's full accuracy. */
function writeNumerics(foam: FoamCase): void {
  foam.write('system/fvSchemes', {
    ddtSchemes: { default: 'backward' },
    gradSchemes: { default: 'leastSquares' },
    divSchemes: { default: 'none' },
    laplacianSchemes: { default: 'Gauss linear corrected' },
    interpolationSchemes: { default: 'linear' },
    snGradSchemes: { default: 'corrected' },
  });
  foam.write('system/fvSolution', {
    // 1e-5 is the loosest decade that leaves the error unchanged at 52 cells an edge.
    solvers: { T: { solver: 'PCG', preconditioner: 'DIC', tolerance: 1e-5, relTol: 0 } },
    SIMPLE: { nNonOrthogonalCorrectors: 0 },
  });
}

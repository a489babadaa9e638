import { HaloflowError } from '../../src/support/errors.js';
import { steadyError, steadyProblem } from '../sphere/sphere-problem.js';
import type { FoamCase } from './case.js';
import type { Dictionary } from './dictionary.js';
import { application, sphereCase } from './sphere-case.js';

export interface FoamSolver {
  name: string;
  settings: Dictionary;
}

export interface FoamSteadyFigures {
  /** The wall time of the solver's process. */
  solver: number;
  /** The same, less that of a run which takes no step. */
  loop: number;
  whole: number;
  error: number;
}

/** The cheapest settings we found. Each corrector needs only a loose solve. */
export const foamSolvers: readonly FoamSolver[] = [
  { name: 'GAMG', settings: { solver: 'GAMG', smoother: 'GaussSeidel', relTol: 0.1 } },
  {
    name: 'PCG with GAMG',
    settings: {
      solver: 'PCG',
      preconditioner: { preconditioner: 'GAMG', smoother: 'GaussSeidel', nVcycles: 1 },
      relTol: 0.1,
    },
  },
];

const trialSolves = 20;
const allowedDeviation = 0.01;

/** All correctors are inside one step, so that fields and their gradients are written once. */
export function runFoamSteady(
  cells: number,
  ranks: number,
  solver: FoamSolver,
  correctors: number,
  directory: string,
): FoamSteadyFigures {
  const foam = steadyCase(directory, cells, solver, correctors);
  foam.writeControls(1, 1, 1);
  const seconds = foam.solve(application, ranks, ['T']);
  const error = steadyError({ temperature: foam.readField('T'), ...foam.readGeometry() });

  foam.writeControls(0, 1, 1);
  const loop = seconds.solver - foam.runSolver(application, ranks).seconds;
  return { solver: seconds.solver, loop, whole: seconds.whole, error };
}

/** The error with 0, 1, 2… correctors, from one run: a steady step does what a corrector does. */
export function errorsByCorrectors(
  cells: number,
  ranks: number,
  solver: FoamSolver,
  directory: string,
): number[] {
  const foam = steadyCase(directory, cells, solver, 0);
  foam.writeControls(trialSolves, 1, 1);
  foam.solve(application, ranks, ['T']);
  const geometry = foam.readGeometry();
  return Array.from({ length: trialSolves }, (_, correctors) =>
    steadyError({ temperature: foam.readField('T', String(correctors + 1)), ...geometry }),
  );
}

/** The count from which the error stays near its last value. Passing through it is not enough. */
export function fewestCorrectors(errors: readonly number[]): number {
  const converged = errors[errors.length - 1];
  const deviations = errors.map((error) => Math.abs(error / converged - 1));
  if (!deviations.slice(-3).every((deviation) => deviation < allowedDeviation / 10)) {
    throw new HaloflowError(`OpenFOAM's error has not settled after ${errors.length} solves.`);
  }
  return deviations.findLastIndex((deviation) => deviation > allowedDeviation) + 1;
}

function steadyCase(
  directory: string,
  cells: number,
  { settings }: FoamSolver,
  correctors: number,
): FoamCase {
  const { surface, source } = steadyProblem;
  const foam = sphereCase(directory, cells, {
    initial: surface,
    surface,
    timeScheme: 'steadyState',
  });
  foam.write('constant/fvOptions', {
    heating: {
      type: 'scalarSemiImplicitSource',
      selectionMode: 'all',
      volumeMode: 'specific',
      injectionRateSuSp: { T: [source, 0] },
    },
  });
  foam.write('system/fvSolution', {
    solvers: { T: { tolerance: 0, ...settings } },
    SIMPLE: { nNonOrthogonalCorrectors: correctors },
  });
  return foam;
}

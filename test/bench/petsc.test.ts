import { expect } from 'vitest';
import { joinRows, trueResidual } from '#bench/petsc/linear-system';
import { petscPreconditioners } from '#bench/petsc/preconditioners';
import { solveWithPetsc } from '#bench/petsc/run';
import { runOnSphere } from '#bench/support/sphere-equation';
import { testNeeding } from '../support/system.js';

const assembler = new URL('../../dist/bench/petsc/linear-system-program.js', import.meta.url);

testNeeding('PETSc', ['dpkg', '--status', 'python3-petsc4py-real', 'openmpi-bin'])(
  "PETSc solves the sphere's system, whose centre is near 1",
  async () => {
    const parts = await runOnSphere(assembler, { cells: 5, threads: 2 });
    const { x } = solveWithPetsc(parts, petscPreconditioners.GAMG, 1e-8);
    expect(trueResidual(joinRows(parts), x)).toBeLessThan(1e-8);
    expect(Math.abs(Math.max(...x) - 1)).toBeLessThan(0.15);
  },
);

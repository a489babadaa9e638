import { inArena, release } from '../kernels/arena.js';
import { kernels } from '../kernels/kernels.js';
import type { Coefficients } from '../linear/sparsity.js';
import type { Communicator } from '../parallel/communicator.js';
import type { Equation } from './equation.js';

/** What an equation's matrix lets its solver get away with. */
export type Regime = {
  /** Whether single precision will do for the corrections. */
  readonly isSingle: boolean;
  /** Whether storage is so strong that errors stay local, and multigrid would not pay. */
  readonly isDominant: boolean;
  /** The factor on a step's tolerance, below 1 where the residual weighs the cells' errors unequally. */
  readonly tightening: number;
};

/** The shares of the diagonal that storage needs: in every cell, and on the whole. */
const DOMINANCE = { single: 1e-4, local: 3e-3 };
/** The ratio of those weights that needs no tightening, and the most that is ever made. */
const UNEQUAL = { harmless: 30, least: 1e-4 };
/** A steady matrix is benign if its couplings are alike and the boundary holds it firmly. */
const BENIGN = { contrast: 1e3, grip: 1e-3 };

/** `rate` is 1 / step, or 0 in a steady state. Collective. */
export function regimeOf(equation: Equation, rate: number): Regime {
  const { comm, totalCells } = equation.field.mesh;
  if (rate === 0) {
    // Corrections that need only a digit or two are what single precision is good for.
    const isLoose =
      equation.keepsMatrix &&
      !equation.isMatrixExact &&
      !equation.isLimited &&
      equation.shape.isSymmetric;
    return {
      isSingle: isLoose && equation.withMatrix(0, (matrix) => isBenign(comm, equation, matrix)),
      isDominant: false,
      tightening: 1,
    };
  }
  return equation.withMatrix(rate, ({ diagonal }) => {
    const { capacity } = equation;
    // Each becomes `rate` over the share that storage has in it.
    kernels.divide(diagonal, diagonal, capacity, diagonal.length);
    const [, largest] = rangeOf(diagonal);
    const least = rate / largest;
    const mean = (rate * totalCells) / comm.sum(kernels.sum(diagonal, diagonal.length));
    // A residual r counts as r / √diagonal, and makes an error of up to r / (rate × capacity).
    kernels.divide(diagonal, diagonal, capacity, diagonal.length);
    const [lightest, heaviest] = rangeOf(diagonal);
    const spread = Math.sqrt(comm.max(heaviest) / comm.min(lightest));
    return {
      isSingle: comm.min(least) > DOMINANCE.single,
      isDominant: mean > DOMINANCE.local,
      tightening: Math.min(1, Math.max(UNEQUAL.least, UNEQUAL.harmless / spread || 0)),
    };
  });
}

function rangeOf(values: Float64Array): number[] {
  const range = inArena(Float64Array, [Number.MAX_VALUE, 0]);
  kernels.widenRange(range, values, values.length);
  const ends = [...range];
  release(range);
  return ends;
}

function isBenign(
  comm: Communicator,
  equation: Equation,
  { diagonal, upper }: Coefficients,
): boolean {
  const { cellCount, inner } = equation.field.mesh;
  let weakest = Infinity;
  let strongest = 0;
  let couplings = 0;
  for (let f = 0; f < upper.length; f++) {
    weakest = Math.min(weakest, -upper[f]);
    strongest = Math.max(strongest, -upper[f]);
    couplings -= inner.neighbour[f] < cellCount ? 2 * upper[f] : upper[f];
  }
  const grip = 1 - comm.sum(couplings) / comm.sum(kernels.sum(diagonal, cellCount));
  const contrast = comm.max(strongest) / comm.min(weakest);
  return grip > BENIGN.grip && contrast < BENIGN.contrast;
}

import { collectingAllocations, release } from '../../kernels/arena.js';
import { copy, DOUBLE, precisionOf, SINGLE, type Vector } from '../../kernels/kernels.js';
import type { SolverState } from '../../support/archive.js';
import type { Matrix } from '../matrices/matrix.js';
import type { Preconditioner } from '../solver.js';
import { arraysOf, newCoefficients, type Coefficients } from '../sparsity.js';
import { buildStage, factorLevel } from './cycle.js';
import {
  buildHierarchy,
  closeHierarchy,
  isDirect,
  sumHierarchy,
  type Hierarchy,
} from './levels.js';
import type { Stage } from './stage.js';

/** Single precision needs every smooth mode's energy to be at least this share of its mass. */
const SINGLE_PRECISION_ENERGY = 1e-6;
/** Aggregates are kept until diagonal entries have drifted apart by this factor. */
const LARGEST_DRIFT = 30;

interface Built {
  readonly hierarchy: Hierarchy;
  readonly stage: Stage;
  /** For a cycle that has its own precision and scaling. */
  readonly transfer?: { b: Vector; x: Vector; ratios: Vector };
  readonly arrays: ArrayBufferView[];
  /** Formed from entries that are not numbers, as in a time step that will be tried again. */
  readonly isSpoilt: boolean;
}

/** Algebraic multigrid by aggregation. docs/solvers.md describes it. */
export class Multigrid implements Preconditioner {
  readonly isVariable: boolean;
  /** The times that aggregates have been formed. */
  builds = 0;
  private readonly present: Coefficients<Vector>;
  /** The entries from which the aggregates were formed. Most matrices never need the copy. */
  private original?: Coefficients<Vector>;
  private built?: Built;

  constructor(
    private readonly A: Matrix,
    private readonly mayVary: boolean,
  ) {
    this.isVariable = mayVary && A.shape.isSymmetric;
    this.present = A.entries ?? newCoefficients(A.sparsity, A.shape);
  }

  update(): void {
    const { A, present, built } = this;
    // Blocks are changed in place, and a copy would cost too much, so they keep their aggregates.
    const reference = built && !A.entries ? this.reference() : undefined;
    A.load(present);
    if (built && !built.isSpoilt && (!reference || this.drift(reference) <= LARGEST_DRIFT))
      sumHierarchy(built.hierarchy, A.shape);
    else {
      if (reference) copyCoefficients(reference, present);
      this.build();
    }
    const { stage, transfer } = this.built as Built;
    stage.update();
    if (transfer)
      stage.A.kernels.divide(transfer.ratios, stage.A.scales, A.scales as Float64Array, A.rows);
  }

  apply(z: Vector, r: Vector): number {
    const { A } = this;
    const { stage, transfer } = this.built as Built;
    if (!transfer) {
      stage.apply(z, r);
      return A.energy(z, r);
    }
    const { b, x, ratios } = transfer;
    const { kernels } = stage.A;
    const norm = A.norm(r) || 1;
    kernels.toScaled(b, 1 / norm, ratios, r as Float64Array, A.rows);
    stage.apply(x, b);
    return kernels.fromScaled(z as Float64Array, norm, ratios, x, r as Float64Array, A.rows);
  }

  /** Call `update` afterwards. */
  persist(solverState: SolverState): void {
    const reference = this.reference();
    solverState.arrays(...arraysOf(reference));
    if (this.built) return;
    copyCoefficients(this.present, reference);
    this.build();
  }

  private reference(): Coefficients<Vector> {
    if (!this.original) {
      this.original = newCoefficients(this.A.sparsity, this.A.shape);
      copyCoefficients(this.original, this.present);
    }
    return this.original;
  }

  private build(): void {
    const { A, mayVary } = this;
    const { shape } = A;
    if (this.built) {
      closeHierarchy(this.built.hierarchy);
      release(...this.built.arrays);
    }
    this.builds++;
    const [parts, arrays] = collectingAllocations(() => {
      const hierarchy = buildHierarchy(A.sparsity, this.present, shape);
      if (A.precision === SINGLE || A.entries) {
        return {
          hierarchy,
          stage: buildStage(hierarchy, 0, { shape, precision: A.precision, mayVary, finest: A }),
        };
      }
      const isSafe = A.comm.min(leastEnergy(hierarchy)) > SINGLE_PRECISION_ENERGY;
      const stage = buildStage(hierarchy, 0, {
        shape,
        precision: isSafe ? SINGLE : DOUBLE,
        mayVary,
      });
      const [b, x, ratios] = [0, 1, 2].map(() => stage.A.newVector());
      return { hierarchy, stage, transfer: { b, x, ratios } };
    });
    this.built = { ...parts, arrays, isSpoilt: A.comm.max(Number(hasNaN(this.present))) > 0 };
  }

  /** The most that any diagonal entry has grown, over the least. */
  private drift(reference: Coefficients<Vector>): number {
    const { comm, rows } = this.A;
    let [least, most] = [Infinity, 0];
    for (let i = 0; i < rows; i++) {
      const growth = Math.abs(this.present.diagonal[i] / reference.diagonal[i]) || 1;
      least = Math.min(least, growth);
      most = Math.max(most, growth);
    }
    return comm.max(most) / comm.min(least);
  }
}

function copyCoefficients(out: Coefficients<Vector>, from: Coefficients<Vector>): void {
  copy(out.diagonal, from.diagonal);
  copy(out.upper, from.upper);
  if (out.lower !== out.upper) copy(out.lower, from.lower);
}

function hasNaN(coefficients: Coefficients<Vector>): boolean {
  return arraysOf(coefficients).some((entries) =>
    Number.isNaN(precisionOf(entries).kernels.dot(entries, entries, entries.length)),
  );
}

/** The least energy, for its mass, of any aggregate and of any mode of the coarsest level. */
function leastEnergy({ levels }: Hierarchy): number {
  let least = Infinity;
  for (const level of levels.slice(1)) {
    const { coefficients, mass, sparsity } = level;
    for (let i = 0; i < mass.length; i++) {
      least = Math.min(least, Math.abs(coefficients.diagonal[i]) / mass[i]);
    }
    if (isDirect(sparsity, 1)) {
      least = Math.min(least, factorLevel(level, 1).factors.smallestPivot);
    }
  }
  return least;
}

export const multigrid = (A: Matrix, mayVary: boolean): Preconditioner => new Multigrid(A, mayVary);

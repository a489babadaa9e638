// The linear system of a coupled algorithm, for one fluid or for many.
import type { Enclosures } from '../../fv/flow/enclosures.js';
import { kernels, type Precision, type Vector } from '../../kernels/kernels.js';
import { BlockMatrix } from '../../linear/matrices/block-matrix.js';
import { createSolver, type PreparedSolver } from '../../linear/methods.js';
import type { Limits } from '../../linear/solver.js';
import type { Subdomain } from '../../mesh/subdomain.js';

/** The pressure couples this much more strongly than in the equations, which steadies the smoother. */
export const STABILISATION = 1.7;
/** In rounding errors: enough to keep a closed region's matrix regular. */
const DIAGONAL_EXCESS = 10;

/** A block for each cell. Its first rows balance forces, the rest volumes, and the pressure is last. */
export class FlowBlocks {
  readonly A: BlockMatrix;
  /** Rows are divided by these, which brings the entries near 1: [kg/s] and [m²]. */
  readonly units: { stiffness: number; readonly area: number };

  /** `area` is about that of a face. */
  constructor(
    { sparsity, dimensions }: Subdomain,
    readonly size: number,
    area: number,
    precision: Precision,
  ) {
    const shape = { blockSize: size, isSymmetric: false, isSaddle: true, dimensions };
    this.A = new BlockMatrix(sparsity, shape, precision);
    this.units = { stiffness: 1, area };
  }

  add(cell: number, row: number, column: number, value: number): void {
    this.A.entries.diagonal[(cell * this.size + column) * this.size + row] += value;
  }

  /** In the owner's row of an inner face, and in its neighbour's. */
  addAcross(face: number, row: number, column: number, forward: number, backward: number): void {
    const at = (face * this.size + column) * this.size + row;
    this.A.entries.upper[at] += forward;
    this.A.entries.lower[at] += backward;
  }

  /** The same for an entry that nothing else fills. */
  setAcross(face: number, row: number, column: number, forward: number, backward: number): void {
    const at = (face * this.size + column) * this.size + row;
    this.A.entries.upper[at] = forward;
    this.A.entries.lower[at] = backward;
  }

  /** Gives `count` rows, from `first` on, the diagonal that their velocities share [kg/s]. */
  protected setStiffnesses(first: number, count: number, stiffnesses: Float64Array): void {
    const { A, size } = this;
    const { diagonal } = A.entries;
    const { rows } = A.sparsity;
    const scale = 1 / this.units.stiffness;
    for (let row = first; row < first + count; row++)
      A.kernels.packComponent(diagonal, row * (size + 1), size * size, scale, stiffnesses, rows);
  }

  /** Nothing sets the pressure's level in a closed region, so its diagonal is raised a little. */
  protected keepRegular({ isClosed }: Enclosures): void {
    if (!isClosed.includes(true)) return;
    const { A, size } = this;
    const factor = 1 + DIAGONAL_EXCESS * A.precision.epsilon;
    A.kernels.scaleEntries(
      A.entries.diagonal,
      size * size - 1,
      size * size,
      factor,
      A.sparsity.rows,
    );
  }
}

/** Finds the changes that would cancel the residuals. */
export class BlockSolver {
  /** The unit of the last solution, which keeps it within single precision's range [m/s]. */
  speed = 0;
  private readonly solver: PreparedSolver;
  private readonly b: Vector;
  private readonly x: Vector;

  constructor(
    private readonly blocks: FlowBlocks,
    public limits: Limits,
  ) {
    const { A } = blocks;
    const choice = { method: 'flexibleGmres', preconditioner: 'multigrid' } as const;
    this.solver = createSolver(A, { ...choice, restart: limits.maxIterations });
    [this.b, this.x] = [A.newVector(), A.newVector()];
  }

  /** Follows a change in the blocks. Collective. */
  update(): void {
    this.solver.update();
  }

  /**
   * For the `forces` [N] and the `volumes` [m³/s] that are left over in each cell. Returns the linear
   * iterations, or nothing if there is no solution to add. Collective.
   */
  solve(forces: readonly Float64Array[], volumes: readonly Float64Array[]): number | undefined {
    const { b, x } = this;
    const { A, size, units } = this.blocks;
    const { rows } = A.sparsity;
    const residuals = [...forces, ...volumes];
    const unitOf = (k: number): number => (k < forces.length ? units.stiffness : units.area);
    const speeds = residuals.map((residual, k) => kernels.largestSize(residual, rows) / unitOf(k));
    const speed = (this.speed = A.comm.max(Math.max(...speeds)));
    if (!(speed > 0)) return undefined;
    residuals.forEach((residual, k) =>
      A.kernels.packComponent(b, k, size, 1 / (speed * unitOf(k)), residual, rows),
    );
    return this.solver.solve(x, b, this.limits).iterations;
  }

  /** Adds `scale` times one unknown of each cell. */
  addUnknown(out: Float64Array, unknown: number, scale: number): void {
    const { A, size } = this.blocks;
    A.kernels.addComponent(out, scale, this.x, unknown, size, A.sparsity.rows);
  }
}

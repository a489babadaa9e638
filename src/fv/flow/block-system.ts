// The linear system of a coupled algorithm, for one fluid or for many.
import { clear, kernels, type Precision, type Vector } from '../../kernels/kernels.js';
import { BlockMatrix } from '../../linear/matrices/block-matrix.js';
import { createSolver, type PreparedSolver } from '../../linear/methods.js';
import type { Limits } from '../../linear/solver.js';
import { type Coefficients, newCoefficients, releaseCoefficients } from '../../linear/sparsity.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { type Compressibility, addCompressibility } from './compressibility.js';
import type { Enclosures } from './enclosures.js';
import type { FlowFaces } from './faces.js';

/** The pressure couples this much more strongly than in the equations, which steadies the smoother. */
export const STABILISATION = 1.7;
/** In rounding errors: enough to keep a closed region's matrix regular. */
const DIAGONAL_EXCESS = 10;

/** How one phase's velocity and the pressure act on each other. */
export interface PhaseBlocks {
  readonly faces: FlowFaces;
  /** The share of a change in the cells' velocity that reaches the flux through each face. */
  readonly velocityShares: Float64Array;
  /** The share of each cell's volume that the pressure gradient acts on, unless that is all. */
  readonly fractions?: Float64Array;
  /** The whole flow's flux for a unit difference in pressure, with its open faces. One phase brings it. */
  readonly conductances?: { readonly values: Float64Array; readonly open: readonly number[] };
}

/** A block for each cell. Its first rows balance forces, the rest volumes, and the pressure is last. */
export class FlowBlocks {
  readonly A: BlockMatrix;
  /** Rows are divided by these, which brings the entries near 1: [kg/s] and [m²]. */
  readonly units: { diagonal: number; readonly area: number };

  /** `area` is about that of a face. */
  constructor(
    { sparsity, dimensions }: Subdomain,
    readonly size: number,
    area: number,
    precision: Precision,
  ) {
    const shape = { blockSize: size, isSymmetric: false, isSaddle: true, dimensions };
    this.A = new BlockMatrix(sparsity, shape, precision);
    this.units = { diagonal: 1, area };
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

  /** Adds one phase's momentum, from row `first` on, and its part in continuity. */
  protected addPhase(first: number, momentum: Coefficients, phase: PhaseBlocks): void {
    const { A, size } = this;
    const { diagonal, upper, lower } = A.entries;
    const { faces, conductances, fractions, velocityShares } = phase;
    const { inner, innerGeometry, boundary, cellCount, dimensions } = faces.mesh;
    const { diagonal: unit, area } = this.units;
    const [p, perConductance] = [size - 1, unit / area ** 2];
    for (let row = first; row < first + dimensions; row++)
      A.kernels.packComponent(
        diagonal,
        row * (size + 1),
        size * size,
        1 / unit,
        momentum.diagonal,
        cellCount,
      );
    const place = [diagonal, upper, lower, size, first, dimensions] as const;
    const transport = [momentum.upper, momentum.lower, 1 / unit] as const;
    const gradient = [innerGeometry.areas, 1 / area, fractions, velocityShares] as const;
    A.kernels.coupleFaces(
      ...place,
      ...transport,
      conductances?.values,
      perConductance,
      ...gradient,
      ...faces.inner,
      cellCount,
    );
    for (const f of faces.open) {
      const P = boundary.owner[f];
      for (let axis = 0; axis < dimensions; axis++)
        this.add(
          P,
          first + axis,
          p,
          -(fractions?.[P] ?? 1) * (boundary.areas[3 * f + axis] / area),
        );
    }
    this.addOpenOutflows(p, first, phase);
    for (const f of conductances?.open ?? [])
      this.add(
        boundary.owner[f],
        p,
        p,
        perConductance * (conductances?.values[inner.count + f] ?? 0),
      );
  }

  /** Adds to continuity how the density answers to the pressure. */
  protected addCompressibility(compressibility: Compressibility, mesh: Subdomain): void {
    const matrix = newCoefficients(mesh.sparsity, { blockSize: 1, isSymmetric: false });
    const { diagonal, upper, lower } = matrix;
    const [p, scale] = [this.size - 1, this.units.diagonal / this.units.area ** 2];
    addCompressibility(matrix, compressibility, mesh);
    for (let P = 0; P < mesh.cellCount; P++) this.add(P, p, p, scale * diagonal[P]);
    for (let f = 0; compressibility.carried && f < mesh.inner.count; f++)
      this.addAcross(f, p, p, scale * upper[f], scale * lower[f]);
    releaseCoefficients(matrix);
  }

  /** Adds to `row` how a cell's outflow answers to the velocity whose rows start at `first`. */
  protected addOutflows(row: number, first: number, phase: PhaseBlocks): void {
    const { diagonal, upper, lower } = this.A.entries;
    const { innerGeometry, cellCount, dimensions } = phase.faces.mesh;
    const across = [
      innerGeometry.areas,
      1 / this.units.area,
      phase.velocityShares,
      ...phase.faces.inner,
      cellCount,
    ] as const;
    this.A.kernels.coupleOutflows(
      diagonal,
      upper,
      lower,
      this.size,
      row,
      first,
      dimensions,
      ...across,
    );
    this.addOpenOutflows(row, first, phase);
  }

  private addOpenOutflows(
    row: number,
    first: number,
    { faces, velocityShares }: PhaseBlocks,
  ): void {
    const { inner, boundary, dimensions } = faces.mesh;
    for (const f of faces.open) {
      for (let axis = 0; axis < dimensions; axis++) {
        const outward = boundary.areas[3 * f + axis] / this.units.area;
        this.add(boundary.owner[f], row, first + axis, velocityShares[inner.count + f] * outward);
      }
    }
  }

  protected clear(...names: readonly (keyof BlockMatrix['entries'])[]): void {
    for (const name of names) clear(this.A.entries[name] as Vector);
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
    const unitOf = (k: number): number => (k < forces.length ? units.diagonal : units.area);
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

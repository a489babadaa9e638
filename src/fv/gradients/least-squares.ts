import { allocate, inArena, withScratch } from '../../kernels/arena.js';
import { clear, kernels } from '../../kernels/kernels.js';
import { difference, dot } from '../../mesh/vectors.js';
import type { ScalarField } from '../fields/scalar-field.js';
import { addToGradient, GRADIENT_WIDTH, type Gradients } from './cell-gradients.js';
import type { BoundaryRows, Gradient, Jump } from './gradient.js';

/**
 * Cell gradients that best fit d·∇φ = φ_N − φ_P over each cell's faces, with weights 1/|d|²
 * (Sezai 2015). They are exact for a linear field on any mesh.
 */
export class LeastSquares implements Gradient {
  readonly gradients: Gradients;
  /** (Σ d dᵀ/|d|²)⁻¹ for each cell, as xx, xy, yy, zz, xz, yz. */
  readonly inverseMoments: Float64Array;
  /** What turns a jump's ordinary row into its own, per unit of φ_N − φ_P. */
  amendments: { cell: number; face: number; vector: Float64Array }[] = [];
  private isPrepared = false;
  /** The cells beside boundaries and jumps, which alone change, and their moments without those. */
  private rim?: { cells: Int32Array; innerMoments: Float64Array };

  constructor(
    private readonly field: ScalarField,
    private readonly rows: Omit<BoundaryRows, 'valueOn'>,
  ) {
    this.gradients = field.mesh.newCellArray(GRADIENT_WIDTH);
    this.inverseMoments = allocate(Float64Array, 6 * field.mesh.cellCount);
  }

  /** The jumps lie at the same faces each time. */
  prepare(jumps: readonly Jump[]): void {
    const { boundary, cellCount, unusedDirections } = this.field.mesh;
    const moments = this.inverseMoments;
    const cells = this.resetMoments(jumps);
    const count = cells?.length ?? cellCount;
    kernels.addBoundaryMoments(moments, this.rows.directions, boundary.owner, boundary.count);
    for (const direction of unusedDirections) {
      for (let k = 0; k < count; k++) addMoment(moments, cells ? cells[k] : k, direction, 0);
    }
    this.amend(jumps);
    withScratch(() => kernels.invertMoments(moments, cells && inArena(Int32Array, cells), count));
  }

  compute(): void {
    const { gradients, inverseMoments, field } = this;
    const { inner, centres, cellCount } = field.mesh;
    const { owner, neighbour, ownerStart } = inner;
    field.refreshHalo(() => this.startFromBoundary());
    for (const { cell, face, vector } of this.amendments) {
      const change = field.values[neighbour[face]] - field.values[owner[face]];
      addToGradient(gradients, cell, change, vector, 0);
    }
    kernels.leastSquaresGradient(
      gradients,
      field.values,
      centres,
      inverseMoments,
      ownerStart,
      neighbour,
      cellCount,
    );
  }

  /** Turns a sum of d Δφ/|d|² into the cell's gradient, in place. */
  resolve(cell: number, sum: Float64Array): void {
    const [xx, xy, yy, zz, xz, yz] = this.inverseMoments.subarray(6 * cell, 6 * cell + 6);
    const [x, y, z] = sum;
    sum.set([xx * x + xy * y + xz * z, xy * x + yy * y + yz * z, xz * x + yz * y + zz * z]);
  }

  /** Goes back to the moments of inner faces. Returns the cells for which it did, unless that is all. */
  private resetMoments(jumps: readonly Jump[]): Int32Array | undefined {
    const { inverseMoments: moments, rim } = this;
    const { inner, boundary, centres, cellCount } = this.field.mesh;
    if (rim) {
      rim.cells.forEach((cell, k) => {
        for (let c = 0; c < 6; c++) moments[6 * cell + c] = rim.innerMoments[6 * k + c];
      });
      return rim.cells;
    }
    clear(moments);
    kernels.addFaceMoments(moments, centres, inner.owner, inner.neighbour, inner.count, cellCount);
    // Most fields never come here a second time, and need no copy.
    if (this.isPrepared) {
      const sides = jumps.flatMap(({ face }) => [inner.owner[face], inner.neighbour[face]]);
      const cells = Int32Array.from(new Set([...boundary.owner, ...sides])).filter(
        (cell) => cell < cellCount,
      );
      const innerMoments = Float64Array.from(
        { length: 6 * cells.length },
        (_, at) => moments[6 * cells[Math.floor(at / 6)] + (at % 6)],
      );
      this.rim = { cells, innerMoments };
    }
    this.isPrepared = true;
    return undefined;
  }

  private amend(jumps: readonly Jump[]): void {
    const { inner, centres, cellCount } = this.field.mesh;
    const d = new Float64Array(3);
    this.amendments = [];
    for (const { face, directions } of jumps) {
      const cells = [inner.owner[face], inner.neighbour[face]];
      difference(d, centres, cells[1], centres, cells[0]);
      directions.forEach((e, side) => {
        const cell = cells[side];
        if (cell >= cellCount) return;
        addMoment(this.inverseMoments, cell, d, 0, -1);
        addMoment(this.inverseMoments, cell, e, 0);
        const vector = e.map((_, axis) => e[axis] / dot(e, 0, e, 0) - d[axis] / dot(d, 0, d, 0));
        this.amendments.push({ cell, face, vector });
      });
    }
  }

  private startFromBoundary(): void {
    const { rows, gradients, field } = this;
    const { a, c } = rows.relations;
    const { count, owner } = field.mesh.boundary;
    kernels.sumBoundaryDifferences(
      gradients,
      gradients.byteLength,
      field.values,
      rows.directions,
      a,
      c,
      owner,
      count,
    );
    rows.adjustSums?.(gradients);
  }
}

/** Adds `weight` d dᵀ/|d|² to the cell's tensor, where d is item i of `vectors`. */
export function addMoment(
  moments: Float64Array,
  cell: number,
  vectors: Float64Array,
  i: number,
  weight = 1,
): void {
  const x = vectors[3 * i];
  const y = vectors[3 * i + 1];
  const z = vectors[3 * i + 2];
  const factor = weight / (x * x + y * y + z * z);
  moments[6 * cell] += factor * x * x;
  moments[6 * cell + 1] += factor * x * y;
  moments[6 * cell + 2] += factor * y * y;
  moments[6 * cell + 3] += factor * z * z;
  moments[6 * cell + 4] += factor * x * z;
  moments[6 * cell + 5] += factor * y * z;
}

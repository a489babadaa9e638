import { allocate } from '../kernels/arena.js';
import { clear, kernels } from '../kernels/kernels.js';
import type { Subdomain } from '../mesh/subdomain.js';
import { difference, dot } from '../mesh/vectors.js';
import type { ScalarField } from './field.js';
import { SLOPE_WIDTH, type Slopes } from './slopes.js';

/** What each boundary face knows of its cell's gradient: direction·∇φ = difference. */
export interface BoundaryRows {
  readonly directions: Float64Array;
  readonly differences: Float64Array;
}

/** A direction with a smaller pivot than this has no data, as z has none in a 2D mesh. */
const SMALLEST_PIVOT = 1e-12;

/**
 * Cell gradients that best fit d·∇φ = φ_N − φ_P over each cell's faces, with weights 1/|d|²
 * (Sezai 2015). They are exact for a linear field on any mesh.
 */
export class LeastSquaresGradient {
  readonly slopes: Slopes;
  /** (Σ d dᵀ/|d|²)⁻¹ for each cell, as xx, xy, yy, zz, xz, yz. */
  private readonly inverseMoments: Float64Array;

  constructor(
    private readonly mesh: Subdomain,
    private readonly rows: BoundaryRows,
  ) {
    this.slopes = mesh.newCellArray(SLOPE_WIDTH);
    this.inverseMoments = allocate(Float64Array, 6 * mesh.cellCount);
  }

  /** Call before the first use, and whenever the rows' directions change. */
  prepare(): void {
    const { inner, boundary, centres, cellCount } = this.mesh;
    const moments = this.inverseMoments;
    clear(moments);
    const d = new Float64Array(3);
    for (let f = 0; f < inner.count; f++) {
      difference(d, centres, inner.neighbour[f], centres, inner.owner[f]);
      addMoment(moments, inner.owner[f], d, 0);
      if (inner.neighbour[f] < cellCount) addMoment(moments, inner.neighbour[f], d, 0);
    }
    for (let f = 0; f < boundary.count; f++) {
      addMoment(moments, boundary.owner[f], this.rows.directions, f);
    }
    for (let cell = 0; cell < cellCount; cell++) invert(moments, 6 * cell);
  }

  /** Fills in the owned cells' gradients. Collective. */
  compute(field: ScalarField): void {
    const { slopes, inverseMoments } = this;
    const { inner, centres, cellCount } = this.mesh;
    field.refreshHalo(() => this.startFromBoundary());
    const { ownerStart, neighbour } = inner;
    kernels.leastSquaresGradient(
      slopes,
      field.values,
      centres,
      inverseMoments,
      ownerStart,
      neighbour,
      cellCount,
    );
  }

  private startFromBoundary(): void {
    const { directions, differences } = this.rows;
    const { count, owner } = this.mesh.boundary;
    const sums = this.slopes;
    clear(sums);
    for (let f = 0; f < count; f++) {
      const slope = differences[f] / dot(directions, f, directions, f);
      for (let axis = 0; axis < 3; axis++) {
        sums[SLOPE_WIDTH * owner[f] + axis] += slope * directions[3 * f + axis];
      }
    }
  }
}

function addMoment(moments: Float64Array, cell: number, vectors: Float64Array, i: number): void {
  const x = vectors[3 * i];
  const y = vectors[3 * i + 1];
  const z = vectors[3 * i + 2];
  const weight = 1 / (x * x + y * y + z * z);
  moments[6 * cell] += weight * x * x;
  moments[6 * cell + 1] += weight * x * y;
  moments[6 * cell + 2] += weight * y * y;
  moments[6 * cell + 3] += weight * z * z;
  moments[6 * cell + 4] += weight * x * z;
  moments[6 * cell + 5] += weight * y * z;
}

const reciprocal = (pivot: number): number => (pivot > SMALLEST_PIVOT ? 1 / pivot : 0);

/** Inverts in place by L D Lᵀ, leaving out directions that have no data. */
function invert(tensors: Float64Array, at: number): void {
  const xy = tensors[at + 1];
  const xz = tensors[at + 4];
  const inverseX = reciprocal(tensors[at]);
  const lowerYX = xy * inverseX;
  const lowerZX = xz * inverseX;
  const inverseY = reciprocal(tensors[at + 2] - lowerYX * xy);
  const restYZ = tensors[at + 5] - lowerZX * xy;
  const lowerZY = restYZ * inverseY;
  const inverseZ = reciprocal(tensors[at + 3] - lowerZX * xz - lowerZY * restYZ);
  const corner = lowerYX * lowerZY - lowerZX; // of L⁻¹

  tensors[at] = inverseX + lowerYX * lowerYX * inverseY + corner * corner * inverseZ;
  tensors[at + 1] = -lowerYX * inverseY - corner * lowerZY * inverseZ;
  tensors[at + 2] = inverseY + lowerZY * lowerZY * inverseZ;
  tensors[at + 3] = inverseZ;
  tensors[at + 4] = corner * inverseZ;
  tensors[at + 5] = -lowerZY * inverseZ;
}

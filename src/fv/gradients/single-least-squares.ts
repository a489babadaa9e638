import { allocate, collectingAllocations, release, borrow } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import { dot, difference } from '../../mesh/vectors.js';
import type { ScalarField } from '../fields/scalar-field.js';
import { GRADIENT_WIDTH, addToGradient, exchangeGradients } from './cell-gradients.js';
import type { BoundaryRows, Jump } from './gradient.js';
import { LeastSquares } from './least-squares.js';

/** Rounding grows by the size of a cell's inverse moments, and by how far a jump's row outweighs its own. */
const MOST_GROWTH = 1e3;

/** A prepared least-squares fit in single precision, which takes half the memory. Methods are collective. */
export class SingleLeastSquares {
  /** Records without a value, for owned and halo cells. */
  private gradients?: Float32Array;
  /** Whether this rank's fit is so well conditioned that rounding stays harmless. */
  readonly isSound: boolean;
  private readonly inverseMoments: Float32Array;
  /** What c − a φ of each boundary face, and φ_N − φ_P of each jump, add to their cell's gradient. */
  private readonly boundaryVectors: Float32Array;
  private readonly amendments: LeastSquares['amendments'];
  /** The first of the cells on cuts, which come last. */
  private readonly firstOnCut: number;
  private version = -1;

  constructor(
    private readonly field: ScalarField,
    private readonly rows: BoundaryRows,
    jumps: readonly Jump[],
  ) {
    const { cellCount, boundary, inner, centres, sparsity } = field.mesh;
    this.inverseMoments = allocate(Float32Array, 6 * cellCount);
    this.boundaryVectors = allocate(Float32Array, GRADIENT_WIDTH * boundary.count);
    const [fit, scratch] = collectingAllocations(() => new LeastSquares(field, rows));
    fit.prepare(jumps);
    let growth = kernels.narrowTensors(this.inverseMoments, fit.inverseMoments, cellCount);
    const vector = new Float64Array(3);
    boundary.owner.forEach((cell, f) => {
      const square = dot(rows.directions, f, rows.directions, f);
      for (let axis = 0; axis < 3; axis++)
        vector[axis] = square && rows.directions[3 * f + axis] / square;
      fit.resolve(cell, vector);
      this.boundaryVectors.set(vector, GRADIENT_WIDTH * f);
    });
    this.amendments = fit.amendments;
    for (const { cell, vector } of this.amendments) fit.resolve(cell, vector);
    release(...scratch);

    for (const { face, directions } of jumps) {
      difference(vector, centres, inner.neighbour[face], centres, inner.owner[face]);
      for (const e of directions)
        growth = Math.max(growth, Math.hypot(...e) / Math.hypot(...vector));
    }
    this.isSound = growth < MOST_GROWTH;
    const cuts = sparsity.links.filter(({ rank }) => rank !== sparsity.comm.rank);
    this.firstOnCut =
      cellCount -
      Math.min(
        cellCount,
        cuts.reduce((sum, { send }) => sum + send.length, 0),
      );
  }

  /** Brings the gradients, their halo and the field's up to date. `isStale` says that the boundary has changed. */
  update(isStale: boolean): Float32Array {
    const {
      field,
      rows: { relations },
    } = this;
    const { mesh, values } = field;
    const { inner, boundary, centres, cellCount, haloCount } = mesh;
    if (this.gradients && this.version === field.version && !isStale) return this.gradients;
    const gradients = (this.gradients ??= borrow(
      Float32Array,
      GRADIENT_WIDTH * (cellCount + haloCount),
    ));
    this.version = field.version;
    field.refreshHalo();
    const faces = [inner.ownerStart, inner.neighbour, cellCount] as const;
    kernels.singleGradient(
      gradients,
      values,
      centres,
      this.inverseMoments,
      ...faces,
      this.firstOnCut,
      cellCount + haloCount,
    );
    kernels.addBoundaryGradients(
      gradients,
      values,
      this.boundaryVectors,
      relations.a,
      relations.c,
      boundary.owner,
      boundary.count,
    );
    for (const { cell, face, vector } of this.amendments)
      addToGradient(
        gradients,
        cell,
        values[inner.neighbour[face]] - values[inner.owner[face]],
        vector,
        0,
      );
    exchangeGradients(mesh, gradients);
    return gradients;
  }

  /** Hands the gradients' memory back until the next update, so that a solver can use it meanwhile. */
  forget(): void {
    if (this.gradients) release(this.gradients);
    this.gradients = undefined;
  }

  release(): void {
    this.forget();
    release(this.inverseMoments, this.boundaryVectors);
  }
}

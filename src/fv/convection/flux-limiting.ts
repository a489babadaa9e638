import { allocate } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { ScalarField } from '../fields/scalar-field.js';
import type { Gradients } from '../gradients/cell-gradients.js';
import { findNeighbourRanges, widenRanges } from '../gradients/neighbour-ranges.js';
import { interpolationOn } from '../interpolation.js';
import type { FluxLimiter } from './schemes.js';

/** A face may depart from its upwind cell by this many times the change upwind, as in SMART. */
export const STEEPEST = 2;
/** A face that went the whole way to a peak downwind would feed it, and the peak would never fade. */
export const FARTHEST = 0.75;

/** As kernels take it. */
export function numbersOf(limiter: FluxLimiter): Float64Array {
  const { steepest, ceiling, base = ceiling, slope = 0, plateau = 0, isSmooth = false } = limiter;
  const numbers = allocate(Float64Array, 6);
  numbers.set([steepest, base, slope, ceiling, plateau, Number(isSmooth)]);
  return numbers;
}

/**
 * φ_face = φ_C + ψ(r) (φ_interpolated − φ_C), with r from the gradient in C (Sezai 2015).
 *
 * That r alone bounds a field only on a regular grid. A scalar's face values are therefore also
 * held so that each flux draws both its cells towards one of their neighbours, on any mesh.
 */
export class FluxLimiting {
  private readonly ranges?: Float64Array;
  private readonly limiter: Float64Array;
  private readonly isFromm: boolean;
  private readonly ratio = allocate(Float64Array, 1);

  /**
   * One limiter serves all components of a vector, and so cannot bound each of them. Without a limiter,
   * `findSides` gives Fromm's values for a fraction, held only between 0 and 1.
   */
  constructor(
    private readonly field: ScalarField,
    limiter: FluxLimiter | undefined,
    private readonly bounds: readonly number[] | undefined,
    isVector: boolean,
    /** How many faces away lie the values that bound a face's. */
    private readonly rings = 1,
  ) {
    [this.limiter, this.isFromm] = [numbersOf(limiter ?? { steepest: 0, ceiling: 0 }), !limiter];
    if (bounds || !isVector) this.ranges = field.mesh.newCellArray(2);
    if (this.isFromm) this.ranges?.forEach((_, at, ranges) => (ranges[at] = at % 2));
  }

  /** Call after each change to the field. `beyond` holds its values on the boundary. Collective. */
  prepare(beyond: Float64Array): void {
    const { ranges, field, bounds } = this;
    if (!ranges || this.isFromm) return;
    findNeighbourRanges(ranges, field, beyond);
    for (let ring = 1; ring < this.rings; ring++) widenRanges(ranges, field.mesh);
    for (let at = 0; bounds && at < 2 * field.mesh.cellCount; at += 2) {
      ranges[at] = Math.max(ranges[at], bounds[0]);
      ranges[at + 1] = Math.min(ranges[at + 1], bounds[1]);
    }
    field.mesh.exchange(ranges, 2);
  }

  /** Sets the value of each inner face. `others` are the gradients of a vector's other components. */
  findValues(
    carried: Float64Array,
    fluxes: Float64Array,
    gradients: Gradients,
    others: readonly Gradients[],
  ): void {
    const { mesh } = this.field;
    const { shares, skews } = interpolationOn(mesh);
    const { owner, neighbour, count } = mesh.inner;
    const faces = [owner, neighbour, count] as const;
    kernels.findRatios(carried, gradients, others[0], others[1], fluxes, mesh.centres, ...faces);
    kernels.applyLimiter(carried, this.limiter, count);
    kernels.findLimitedValues(
      carried,
      gradients,
      this.ranges,
      STEEPEST,
      FARTHEST,
      fluxes,
      shares,
      skews,
      ...faces,
    );
  }

  /** What each inner face would carry of a scalar: out of its owner, and out of its neighbour. */
  findSides(forward: Float64Array, backward: Float64Array, gradients: Gradients): void {
    const { centres, inner } = this.field.mesh;
    const { shares, skews } = interpolationOn(this.field.mesh);
    const limits = [
      this.isFromm ? undefined : this.limiter,
      this.ranges as Float64Array,
      STEEPEST,
      FARTHEST,
    ] as const;
    const faces = [inner.owner, inner.neighbour, inner.count] as const;
    kernels.findLimitedSides(
      forward,
      backward,
      gradients,
      ...limits,
      centres,
      shares,
      skews,
      ...faces,
    );
  }

  /** φ_face − φ_C at an outlet whose own value is `jump` above φ_C, and where ∇φ_C gives `extrapolated`. */
  outletRise(cell: number, jump: number, extrapolated: number): number {
    const { ranges, field } = this;
    if (jump === 0) return 0;
    const ratio = (this.ratio[0] = (2 * extrapolated) / jump - 1);
    kernels.applyLimiter(this.ratio, this.limiter, 1);
    const rise = Number.isFinite(ratio) ? Math.min(1, this.ratio[0]) * jump : 0;
    if (!ranges) return rise;
    const most = Math.max(0, STEEPEST * (field.values[cell] - ranges[2 * cell]));
    const least = Math.min(0, STEEPEST * (field.values[cell] - ranges[2 * cell + 1]));
    return Math.max(least, Math.min(most, rise));
  }
}

import type { Faces, FacesByOwner } from './convection-contracts.js';

/** Each face of each owned cell: the cell, the item across the face, and the way to its centre. */
export type Sides = [cells: Int32Array, across: Int32Array, offsets: Float64Array, count: number];

/**
 * The kernels of `assembly/limiters.ts`, `bounds.ts`, `gradient-limiters.ts` and `ranges.ts`.
 * `ranges` hold a least and a greatest value for each cell.
 */
export interface LimiterKernels {
  /** Over each owned cell and its neighbours. */
  findRanges(ranges: Float64Array, values: Float64Array, ...faces: FacesByOwner): void;
  /** r = 2 Δ·(d·∇φ_upwind) / Δ·Δ − 1 on each face, from the gradients of up to three components. */
  findRatios(
    ratios: Float64Array,
    first: Float64Array,
    second: Float64Array | undefined,
    third: Float64Array | undefined,
    fluxes: Float64Array,
    centres: Float64Array,
    ...faces: Faces
  ): void;
  /** Turns each r into ψ(r). `limiter` has the numbers of a `FluxLimiter`, in their order. */
  applyLimiter(ratios: Float64Array, limiter: Float64Array, count: number): void;
  /** What `findRatios`, `applyLimiter` and `findLimitedValues` give a scalar, for both directions. */
  findLimitedSides(
    forward: Float64Array,
    backward: Float64Array,
    gradients: Float64Array,
    limiter: Float64Array,
    ranges: Float64Array,
    steepest: number,
    farthest: number,
    centres: Float64Array,
    shares: Float64Array,
    skews: Float64Array | undefined,
    ...faces: Faces
  ): void;
  /**
   * Turns each ψ into the face's value, φ_C + ψ (φ_interpolated − φ_C) + skew·∇φ_C. With
   * `ranges`, that value goes at most `farthest` of the way to the end of the downwind cell's range,
   * and at most `steepest` times the room that C has in its own range on the other side.
   */
  findLimitedValues(
    limiters: Float64Array,
    gradients: Float64Array,
    ranges: Float64Array | undefined,
    steepest: number,
    farthest: number,
    fluxes: Float64Array,
    shares: Float64Array,
    skews: Float64Array | undefined,
    ...faces: Faces
  ): void;
  /**
   * Sets φ_C + ∇φ_C·r on each face whose upwind cell is `chosen`. That goes at most `farthest` of
   * the way to one bound, and at most `steepest` times the room that C has to the other.
   */
  findBoundedValues(
    out: Float64Array,
    gradients: Float64Array,
    low: number,
    high: number,
    steepest: number,
    farthest: number,
    chosen: Float64Array | undefined,
    fluxes: Float64Array,
    shares: Float64Array,
    skews: Float64Array | undefined,
    centres: Float64Array,
    ...faces: FacesByOwner
  ): void;
  /**
   * As `addCorrectedFluxes`, but the non-orthogonal part is at most `steepest` times the conductance
   * times the room that either cell has to the bound that it is moved towards.
   */
  addBoundedFluxes(
    out: Float64Array,
    sign: number,
    gradients: Float64Array,
    low: number,
    high: number,
    steepest: number,
    weights: Float64Array,
    ...faces: FacesByOwner
  ): void;
  /** Widens each cell's pair in `reaches` to hold every change offset·∇φ. */
  findReaches(reaches: Float64Array, gradients: Float64Array, ...sides: Sides): void;
  /** Lowers each cell's entry to the share of its gradient that keeps each face between its cells. */
  findLeastRooms(
    rooms: Float64Array,
    gradients: Float64Array,
    values: Float64Array,
    slack: number,
    ...sides: Sides
  ): void;
  /** Makes the least change to each gradient that brings its worst face into range. `cuts` is cleared scratch. */
  cutWorstSides(
    gradients: Float64Array,
    cuts: Float64Array,
    ranges: Float64Array,
    slack: number,
    cellCount: number,
    ...sides: Sides
  ): void;
}

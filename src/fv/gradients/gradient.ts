import type { ScalarField } from '../field.js';
import type { Slopes } from './slopes.js';

/** What each boundary face knows of its cell's gradient: direction·∇φ = c − a φ_P. In the arena. */
export interface BoundaryRows {
  /** Zero for a face that knows nothing. */
  readonly directions: Float64Array;
  readonly relations: Record<'a' | 'c', Float64Array>;
  valueOn(face: number, slopes: Slopes): number;
  /** Adds to each cell's Σ d Δφ/|d|², before the inner faces do. */
  adjustSums?(sums: Slopes): void;
}

/** An inner face across which the gradient or the value jumps, as between two materials. */
export interface Jump {
  readonly face: number;
  /** For the owner's gradient and for the neighbour's: direction·∇φ = φ_N − φ_P. */
  readonly directions: readonly [Float64Array, Float64Array];
}

export interface Gradient {
  readonly slopes: Slopes;
  /** Call before the first use, and whenever any direction changes. */
  prepare(jumps: readonly Jump[]): void;
  /** Fills in the slopes of owned cells. Collective. */
  compute(): void;
}

export type GradientScheme = (field: ScalarField, rows: BoundaryRows) => Gradient;

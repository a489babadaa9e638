import type { ScalarField } from '../fields/scalar-field.js';
import type { Gradients } from './cell-gradients.js';

/** What each boundary face knows of its cell's gradient: direction·∇φ = c − a φ_P. In the arena. */
export interface BoundaryRows {
  /** Zero for a face that knows nothing. */
  readonly directions: Float64Array;
  readonly relations: Record<'a' | 'c', Float64Array>;
  valueOn(face: number, gradients: Gradients): number;
  /** Adds to each cell's Σ d Δφ/|d|², before the inner faces do. */
  adjustSums?(sums: Gradients): void;
}

/** An inner face across which the gradient or the value jumps, as between two materials. */
export interface Jump {
  readonly face: number;
  /** For the owner's gradient and for the neighbour's: direction·∇φ = φ_N − φ_P. */
  readonly directions: readonly [Float64Array, Float64Array];
}

export interface Gradient {
  readonly gradients: Gradients;
  /** Call before the first use, and whenever any direction changes. */
  prepare(jumps: readonly Jump[]): void;
  /** Fills in the gradients of owned cells. Collective. */
  compute(): void;
}

export type GradientScheme = (field: ScalarField, rows: BoundaryRows) => Gradient;

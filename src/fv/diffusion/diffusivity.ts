import { release } from '../../kernels/arena.js';
import { maxOver } from '../../kernels/formula.js';
import { describePoint, rotate } from '../../mesh/vectors.js';
import { SettingError, type KeyPath } from '../../support/errors.js';
import type { Versioned } from '../fields/derived-field.js';
import type { ScalarField } from '../fields/scalar-field.js';
import type { Property, Dependence } from '../property.js';

/** Of two cells' diffusivities, in the order in which kernels count them. */
export const MEANS = ['harmonic', 'arithmetic', 'geometric'] as const;
export type Mean = (typeof MEANS)[number];

/** What diffusion passes through. */
export interface Medium {
  /** Γ, or the tensor's nine components row by row. */
  readonly diffusivity: readonly Property[];
  /** Named if the tensor is not positive definite. */
  readonly key: KeyPath;
  /** A number for each owned and halo cell. The gradient may jump where it changes. */
  readonly regions?: Float64Array;
  /** Set if the diffusivity moves with a flow, so that no face stays a jump. */
  readonly isFluid?: boolean;
  /**
   * The resistance of unit area of an inner face, between half cells that have the resistances in `sides`.
   * Without those, it only tells whether there is any.
   */
  readonly contactResistance?: (
    face: number,
    sides?: Record<'own' | 'other' | 'time', number>,
  ) => number;
  readonly contactDependence?: Dependence;
  /** Set if Γ includes that of eddies. It then jumps only between regions, and faces take a `mean` of it. */
  readonly eddies?: {
    /** By default it is geometric. */
    readonly mean?: Mean;
    /** A phase's fraction in each owned and halo cell, if Γ has that as a factor. */
    readonly fractions?: Float64Array;
    readonly walls?: WallLayers;
    /** Set if no condition gives a flux, so that the field's gradient does not depend on Γ. */
    readonly keepsGradient?: boolean;
  };
}

/** What a wall function puts on each boundary face, in place of the layer that the mesh does not resolve. */
export interface WallLayers extends Versioned {
  /** The resistance of unit area, in series with that of the half cell. */
  readonly resistances: Float64Array;
  /** Where above 0, the half cell's Γ, in place of its cell's. */
  readonly diffusivities?: Float64Array;
}

/** A medium's diffusivity in each owned and halo cell, at one time. */
export class CellDiffusivity {
  readonly time: number;
  private readonly width: number;
  private readonly values: Float64Array;

  /** With a `level`, it is that of a uniform field, and NaN where it has no value. Collective. */
  constructor({ diffusivity, key }: Medium, field: ScalarField, time: number, level?: number) {
    const { mesh } = field;
    this.time = time;
    const width = (this.width = diffusivity.length);
    const values = (this.values = mesh.newCellArray(width));
    const sites = { ...field.cellSites(time), isOptional: level !== undefined };
    diffusivity.forEach((component, k) => {
      if (component.cells && width === 1) return values.set(component.cells);
      for (let cell = 0; cell < mesh.cellCount; cell++) {
        values[width * cell + k] =
          component.constant ?? component.at(sites, cell, level ?? field.values[cell]);
      }
    });
    mesh.exchange(values, width);
    if (width === 1) return;

    for (let cell = 0; cell < mesh.cellCount; cell++) {
      if (!isIndefinite(values, 9 * cell)) continue;
      throw new SettingError(
        key,
        `The tensor is not positive definite at ${describePoint(mesh.centres, cell)}, so heat ` +
          'would flow from cold to hot. Make its off-diagonal entries smaller.',
      );
    }
    for (const { cell, transform } of mesh.images) turn(values, 9 * cell, transform.rotation);
  }

  /** Γ for each cell, unless it is a tensor. */
  get scalars(): Float64Array | undefined {
    return this.width === 1 ? this.values : undefined;
  }

  /** The largest difference between two cells' components, over the smaller of their first. */
  contrast(a: number, b: number): number {
    const { values, width } = this;
    let largest = 0;
    for (let k = 0; k < width; k++)
      largest = Math.max(largest, Math.abs(values[width * a + k] - values[width * b + k]));
    return largest / Math.min(values[width * a], values[width * b]);
  }

  /** The largest factor by which any cell's first component differs from 1. */
  extremity(): number {
    const first = { values: this.values, offset: 0, stride: this.width };
    return maxOver(this.values.length / this.width)`max(${first}, 1 / ${first})`;
  }

  /** Sets `out` to Γ n, and returns n·Γ n. */
  conormal(out: Float64Array, cell: number, n: Float64Array): number {
    const { values } = this;
    if (this.width === 1) {
      for (let axis = 0; axis < 3; axis++) out[axis] = values[cell] * n[axis];
      return values[cell];
    }
    for (let axis = 0, at = 9 * cell; axis < 3; axis++, at += 3) {
      out[axis] = values[at] * n[0] + values[at + 1] * n[1] + values[at + 2] * n[2];
    }
    return out[0] * n[0] + out[1] * n[1] + out[2] * n[2];
  }

  release(): void {
    release(this.values);
  }
}

/** By the pivots of L D Lᵀ. */
function isIndefinite(values: Float64Array, at: number): boolean {
  const [xx, xy, xz, , yy, yz, , , zz] = values.subarray(at, at + 9);
  const second = yy - (xy * xy) / xx;
  const third = zz - (xz * xz) / xx - (yz - (xy * xz) / xx) ** 2 / second;
  return xx <= 0 || second <= 0 || third <= 0;
}

/** Γ ← R Γ Rᵀ for a symmetric Γ: turn the rows, transpose, and turn them again. */
function turn(values: Float64Array, at: number, rotation: readonly number[]): void {
  for (let row = 0; row < 3; row++) rotate(values, at + 3 * row, rotation);
  const turned = values.slice(at, at + 9);
  for (let k = 0; k < 9; k++) values[at + k] = turned[3 * (k % 3) + Math.floor(k / 3)];
  for (let row = 0; row < 3; row++) rotate(values, at + 3 * row, rotation);
}

/**
 * Whether a face takes the arithmetic mean of Γ. That is right where Γ varies through the field, as
 * Kirchhoff's transform shows. The harmonic mean would stop a front where Γ vanishes.
 */
export const takesArithmeticMean = ({ diffusivity, eddies }: Medium): boolean =>
  diffusivity.length === 1 && diffusivity[0].variesWithField && !eddies;

export function meanOf(medium: Medium): Mean {
  if (medium.eddies) return medium.eddies.mean ?? 'geometric';
  return takesArithmeticMean(medium) ? 'arithmetic' : 'harmonic';
}

// What a turbulence model is given, and what it gives. Everything is for unit mass.
import type { Operand } from '../../../fv/fields/formulas.js';
import type { VectorField } from '../../../fv/fields/vector-field.js';
import type { FlowFaces } from '../../../fv/flow/faces.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import type { TurbulenceSetting } from '../../flow/turbulence/schema.js';
import type { WallFunction } from '../../flow/turbulence/wall-function.js';

/** C_μ, which is also β*. */
export const C_MU = 0.09;

/** Dφ/Dt − ∇·(Γ∇φ) = gain − lossRate φ. Neither part of the source is negative, so φ stays positive. */
export interface Transport {
  readonly field: TurbulentField;
  /** Sets Γ [m²/s]. */
  diffusivity(out: Float64Array): void;
  sources(gain: Float64Array, lossRate: Float64Array): void;
  /** Sets the value that walls impose, and in each cell the share in which that replaces the equation. */
  hold?(values: Float64Array, shares: Float64Array): void;
}

export interface TurbulentField {
  readonly values: Float64Array;
  /** Its derivatives along x, y and z. */
  gradient(): Operand[];
}

/** The flow, as a model reads it. Arrays are for cells, and are up to date when a model's method is called. */
export interface MeanFlow {
  readonly mesh: Subdomain;
  readonly faces: FlowFaces;
  readonly velocity: VectorField;
  readonly setting: TurbulenceSetting;
  /** The model's unknowns, in the order of `TURBULENCE_FIELDS`. */
  readonly fields: readonly TurbulentField[];
  /** ν and ν_t [m²/s]. */
  readonly nu: Float64Array | number;
  readonly nuT: Float64Array;
  /** The strain rate S = √(2 S:S) [1/s]. */
  readonly S: Float64Array;
  /** The distance d to the nearest wall [m]. */
  readonly d: Float64Array;
  /** N² / Pr_t for the buoyancy frequency N. It is negative where heavy fluid lies above light [1/s²]. */
  readonly stratification: Operand;
  /** The rate at which particles take k away [1/s]. */
  readonly damping: Operand;
  readonly wall: WallFunction;
}

/** Methods are collective. */
export interface TurbulenceModel {
  /** In the order in which they are solved. */
  readonly equations: readonly Transport[];
  /** k, if it is an unknown [m²/s²]. */
  readonly energy?: Float64Array;
  /** Its unknowns, for turbulence of the given k and ε in a fluid of viscosity ν. */
  valuesOf(k: number, epsilon: number, nu: number): number[];
  findEddyViscosity(): void;
  /** Finds what the equations share, before their diffusivities and sources. */
  findCoefficients(): void;
  /** Sets k, and the rate ε/k [1/s], or what stands for them. */
  findScales(k: Float64Array, rate: Float64Array): void;
}

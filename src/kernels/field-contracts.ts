import type { Faces, FacesByOwner } from './convection-contracts.js';

/** The kernels of `assembly/differences.ts`, `faces.ts` and `coefficients.ts`. */
export interface FieldKernels {
  /** Moves `range`, a low and a high, out to cover the values. */
  widenRange(range: Float64Array, values: Float64Array, count: number): void;
  /** Integrals of the squares of φ'' and φ''', from four levels and the steps between them. */
  sumDerivatives(
    sums: Float64Array,
    volumes: Float64Array,
    now: Float64Array,
    h0: number,
    first: Float64Array,
    h1: number,
    middle: Float64Array,
    h2: number,
    last: Float64Array,
    cells: number,
  ): void;

  /**
   * Adds Σ d Δvalue / |d|² over inner faces to the sums in `records`, and applies each cell's
   * tensor. A record then holds the gradient's x, y and z, and the value.
   */
  leastSquaresGradient(
    records: Float64Array,
    values: Float64Array,
    centres: Float64Array,
    inverseMoments: Float64Array,
    ...faces: FacesByOwner
  ): void;
  /** Adds d dᵀ/|d|² to the tensors of both cells of each face. */
  addFaceMoments(
    moments: Float64Array,
    centres: Float64Array,
    ...faces: [...Faces, cells: number]
  ): void;
  /**
   * The flux weights of faces in plain isotropic material. Returns the largest |offset|²/|d|², or
   * gives up with NaN at a face that does not lie well between its cells' centres.
   */
  isotropicWeights(
    weights: Float64Array,
    diffusivities: Float64Array,
    centres: Float64Array,
    faceCentres: Float64Array,
    areas: Float64Array,
    ...faces: Faces
  ): number;
  /** Adds the two-point matrix of the last of each face's `width` weights. */
  addCouplings(
    diagonal: Float64Array,
    offDiagonal: Float64Array,
    sign: number,
    weights: Float64Array,
    width: number,
    ...faces: [...Faces, cells: number]
  ): void;
  /** Adds net inflows, a face's being its four weights times (∇φ_P + ∇φ_N, φ_N − φ_P). */
  addCorrectedFluxes: FluxLoop;
  /** Adds net inflows, a face's being its weight times φ_N − φ_P. */
  addTwoPointFluxes: FluxLoop;
}

type FluxLoop = (
  out: Float64Array,
  sign: number,
  cellData: Float64Array,
  weights: Float64Array,
  ...faces: FacesByOwner
) => void;

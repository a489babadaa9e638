import type { Faces, FacesByOwner } from './convection-contracts.js';

type Conditions = [a: Float64Array, c: Float64Array, owner: Int32Array, faces: number];

/** The kernels of `assembly/boundaries.ts`, `coefficients.ts`, `differences.ts`, `faces.ts` and `moments.ts`. */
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
  /** Adds d dᵀ/|d|² to the tensor of each boundary face's cell, unless its direction d is zero. */
  addBoundaryMoments(
    moments: Float64Array,
    directions: Float64Array,
    owner: Int32Array,
    faces: number,
  ): void;
  /** Inverts the tensors of `cells`, or else the first `count`. Leaves out directions without data. */
  invertMoments(moments: Float64Array, cells: Int32Array | undefined, count: number): void;
  /** Adds d (c − a φ_P) / |d|² to the cell's sums, unless the face's direction d is zero. */
  addBoundaryDifferences(
    sums: Float64Array,
    values: Float64Array,
    directions: Float64Array,
    ...conditions: Conditions
  ): void;
  /** Adds weight (c − a φ) to each face's cell. With `gradients`, φ is taken at the face's offset. */
  addBoundaryInflows(
    out: Float64Array,
    sign: number,
    values: Float64Array,
    gradients: Float64Array | undefined,
    offsets: Float64Array,
    weights: Float64Array,
    ...conditions: Conditions
  ): void;
  /**
   * The flux weights of faces in plain isotropic material. Returns the largest |offset|²/|d|², or
   * gives up with NaN at a face that does not lie well between its cells' centres.
   */
  isotropicWeights(
    weights: Float64Array,
    diffusivities: Float64Array,
    isArithmetic: number,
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

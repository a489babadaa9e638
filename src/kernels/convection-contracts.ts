export type Faces = [owner: Int32Array, neighbour: Int32Array, count: number];
export type FacesByOwner = [ownerStart: Int32Array, neighbour: Int32Array, cells: number];

/** The kernels of `assembly/convection.ts` and `smoothing.ts`. */
export interface ConvectionKernels {
  /** Fills in each face's interpolation. Returns the largest |skew|²/|d|². */
  findShares(
    shares: Float64Array,
    skews: Float64Array,
    centres: Float64Array,
    faceCentres: Float64Array,
    areas: Float64Array,
    ...faces: Faces
  ): number;
  /**
   * Turns each cell's count of boundary faces into a share, which rises from 0 to 1 as its largest
   * skew over its longest span goes from `least` to `full`. A cell with under `fewest` faces gets 1.
   * `scratch` is two zeros a cell.
   */
  findSkewedCells(
    strengths: Float64Array,
    scratch: Float64Array,
    least: number,
    full: number,
    fewest: number,
    skews: Float64Array,
    centres: Float64Array,
    ...faces: [...Faces, cells: number]
  ): void;
  /** The weights that take each cell's gradient its strength of the way to the mean by volume. */
  findSmoothingWeights(
    weights: Float64Array,
    scratch: Float64Array,
    strengths: Float64Array,
    volumes: Float64Array,
    ...faces: [...Faces, cells: number]
  ): void;
  /** out += Σ weight (the neighbour's gradient − the cell's), with a weight for each side of a face. */
  smoothGradient(
    out: Float64Array,
    gradients: Float64Array,
    weights: Float64Array,
    ...faces: FacesByOwner
  ): void;
  /** Adds `factor` times the net outflow of φ_upwind + linear (φ_interpolated − φ_upwind), unskewed. */
  addTwoPointConvection(
    out: Float64Array,
    factor: number,
    values: Float64Array,
    fluxes: Float64Array,
    shares: Float64Array,
    linear: number,
    ...faces: FacesByOwner
  ): void;
  /** The same with the skew in φ_interpolated, and with upwindSlope ∇φ_upwind·r added. */
  addSlopeConvection(
    out: Float64Array,
    factor: number,
    gradients: Float64Array,
    fluxes: Float64Array,
    shares: Float64Array,
    skews: Float64Array | undefined,
    centres: Float64Array,
    linear: number,
    upwindSlope: number,
    ...faces: FacesByOwner
  ): void;
  addOutflows(out: Float64Array, fluxes: Float64Array, ...faces: FacesByOwner): void;
  /** Adds half the size of each flux to both its cells. */
  addThroughflows(out: Float64Array, fluxes: Float64Array, ...faces: FacesByOwner): void;
  /** Adds the matrix of Σ flux (φ_face − φ_cell), and if monotone the least diffusion that leaves no coupling positive. */
  addConvectionCouplings(
    diagonal: Float64Array,
    upper: Float64Array,
    lower: Float64Array,
    factor: number,
    cellFactors: Float64Array | undefined,
    fluxes: Float64Array,
    shares: Float64Array,
    linear: number,
    isMonotone: 0 | 1,
    ...faces: [...Faces, cells: number]
  ): void;
}

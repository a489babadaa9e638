import type { Vector } from './contracts.js';
import type { Faces } from './convection-contracts.js';

type Doubles = Float64Array;
/** With each neighbour's share in the value at the face. */
export type SharedFaces = [shares: Doubles, ...Faces];

/** The kernels of `assembly/flow.ts` and `flow-cells.ts`. d runs from a face's owner to its neighbour. */
export interface FlowKernels {
  /** reach = |S|² / S·d, which times a difference is the normal gradient times the area. */
  findAreaOverDistance(
    areaOverDistance: Doubles,
    areas: Doubles,
    centres: Doubles,
    ...faces: Faces
  ): void;
  interpolate(out: Doubles, values: Doubles, ...faces: SharedFaces): void;
  /** out = S·u, without the skew. */
  interpolateFluxes(
    out: Doubles,
    u: Doubles,
    v: Doubles | undefined,
    w: Doubles | undefined,
    areas: Doubles,
    ...faces: SharedFaces
  ): void;
  /** The same with the skew, from each component's gradients and values. */
  interpolateSkewedFluxes(
    out: Doubles,
    u: Doubles,
    v: Doubles | undefined,
    w: Doubles | undefined,
    skews: Doubles,
    areas: Doubles,
    ...faces: SharedFaces
  ): void;
  /** Takes d work/|d|² from the least-squares sums of both cells. */
  subtractWorks(sums: Doubles, faceBodyForce: Doubles, centres: Doubles, ...faces: Faces): void;
  /** out = reach (p_N − p_P − work − d·interpolated gradient) */
  findImbalances(
    out: Doubles,
    gradients: Doubles,
    faceBodyForce: Doubles | undefined,
    centres: Doubles,
    areaOverDistance: Doubles,
    ...faces: SharedFaces
  ): void;
  /** Adds S (the face's pressure, less what the cell's gradients expect there) to both cells. */
  addFacePushes(
    pushes: Doubles,
    gradients: Doubles,
    faceBodyForce: Doubles | undefined,
    drags: Doubles | undefined,
    centres: Doubles,
    areas: Doubles,
    skews: Doubles,
    ...faces: SharedFaces
  ): void;
  /** gradients += pushes / volume */
  spreadPushes(gradients: Doubles, pushes: Doubles, volumes: Doubles, cells: number): void;
  /** Solves the equation of `MomentumInterpolation` at each face, and adds its mean. */
  respondAtFaces(
    fluxes: Doubles,
    deviations: Doubles,
    means: Doubles,
    imbalances: Doubles,
    oldValues: Doubles | undefined,
    diagonals: Doubles,
    inertias: Doubles,
    drags: Doubles | undefined,
    rate: number,
    damping: number,
    ...faces: SharedFaces
  ): void;
  /** out = reach / (interpolated resistance + drag) */
  findConductances(
    out: Doubles,
    areaOverDistance: Doubles,
    resistances: Doubles,
    drags: Doubles | undefined,
    ...faces: SharedFaces
  ): void;
  /** mobility = 1 / (interpolated resistance + drag), and passing = mobility × interpolated stiffness. */
  findMobilities(
    mobilities: Doubles,
    velocityShares: Doubles,
    diagonals: Doubles,
    resistances: Doubles,
    drags: Doubles | undefined,
    ...faces: SharedFaces
  ): void;
  /** flux −= conductance (value_N − value_P) */
  subtractDifferences(
    fluxes: Doubles,
    conductances: Doubles,
    values: Doubles,
    ...faces: Faces
  ): void;
  /** out += scale weights ∂/∂axis */
  addGradient(
    out: Doubles,
    scale: number,
    weights: Doubles,
    gradients: Doubles,
    axis: number,
    cells: number,
  ): void;
  divideEach(out: Doubles, x: Doubles, divisors: Doubles, count: number): void;
  /** out = inflow − rate capacity (x − old value) */
  subtractStorage(
    out: Doubles,
    inflow: Doubles,
    x: Doubles,
    rate: number,
    capacity: Doubles | undefined,
    oldValue: Doubles | undefined,
    count: number,
  ): void;
  /** Copies the values to `start`. The old value and the values then lie their shares of start − previous beyond it. */
  extrapolateLevels(
    values: Doubles,
    oldValue: Doubles,
    start: Doubles,
    previous: Doubles,
    oldShare: number,
    guessShare: number,
    count: number,
  ): void;
  /** out = (friction + inertia throughflow) / volume */
  findStiffnesses(
    out: Doubles,
    friction: Doubles,
    inertias: Doubles,
    throughflows: Doubles,
    volumes: Doubles,
    count: number,
  ): void;
  /** The largest size of x − last. */
  largestChange(x: Doubles, last: Doubles, count: number): number;
  /** Sets the least value, and the least that is not above its old value; then both for their negatives. */
  findLeastValues(out: Doubles, values: Doubles, oldValue: Doubles, count: number): void;
  sumOfSizes(x: Doubles, count: number): number;
  /** For positive numbers. */
  largestRatio(x: Doubles, divisors: Doubles, count: number): number;
  /** max |x|, or NaN if any is. */
  largestSize(x: Doubles, count: number): number;
}

/** The kernels of `assembly/flow-blocks.ts`, between a flow's fields and its block matrix. */
export interface FlowBlockKernels {
  /** Sets entry `place` of each block of `size` to scale x. */
  packComponent(
    out: Vector,
    place: number,
    size: number,
    scale: number,
    x: Doubles,
    cells: number,
  ): void;
  /** out = scale (x − last), and then last = x. */
  packChange(out: Vector, scale: number, x: Doubles, last: Doubles, count: number): void;
  /** x += scale times that entry. */
  addComponent(
    x: Doubles,
    scale: number,
    packed: Vector,
    place: number,
    size: number,
    cells: number,
  ): void;
  /** Multiplies entry `place` of each block of `area` numbers. */
  scaleEntries(blocks: Vector, place: number, area: number, scale: number, count: number): void;
  /**
   * Sets the blocks of inner faces, and adds their gradient, divergence and any conductance to the
   * diagonal, for the velocity that starts at unknown `first`. The pressure is the last.
   */
  coupleFaces(
    diagonal: Vector,
    upper: Vector,
    lower: Vector,
    size: number,
    first: number,
    dimensions: number,
    momentumUpper: Doubles,
    momentumLower: Doubles,
    perForce: number,
    conductances: Doubles | undefined,
    perConductance: number,
    areas: Doubles,
    perArea: number,
    porosities: Doubles | undefined,
    velocityShares: Doubles,
    ...faces: [...SharedFaces, cells: number]
  ): void;
  /** The divergence alone of `coupleFaces`, in any row. */
  coupleOutflows(
    diagonal: Vector,
    upper: Vector,
    lower: Vector,
    size: number,
    row: number,
    first: number,
    dimensions: number,
    areas: Doubles,
    perArea: number,
    velocityShares: Doubles,
    ...faces: [...SharedFaces, cells: number]
  ): void;
}

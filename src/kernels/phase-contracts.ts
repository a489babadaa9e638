import type { Faces } from './convection-contracts.js';
import type { SharedFaces } from './flow-contracts.js';

type Doubles = Float64Array;
/** An array for each component that the mesh has. */
type Components = [x: Doubles, y: Doubles | undefined, z: Doubles | undefined];
/** What each face carries out of its owner, and out of its neighbour. */
type Sides = [forward: Doubles, backward: Doubles];

/** The kernels of `assembly/phases.ts`. */
export interface PhaseKernels {
  /** out += factors times the side that each flux comes from. */
  addUpwinded(
    out: Doubles,
    factors: Doubles | undefined,
    fluxes: Doubles,
    ...sides: [...Sides, count: number]
  ): void;
  /** Moves α_own α_other (φ_own − φ_other) of one phase forward, and as much of the other back. */
  addCounterflow(
    own: Doubles,
    other: Doubles,
    ownFluxes: Doubles,
    otherFluxes: Doubles,
    ...sides: [...Sides, ...Sides, count: number]
  ): void;
  /** Each fraction, held to [0, 1], with a trace added; those of all phases still add up to 1. */
  regulariseFractions(
    out: Doubles,
    fractions: Doubles,
    trace: number,
    phases: number,
    cells: number,
  ): void;
  /** out += weights |x| */
  addSizes(out: Doubles, weights: Doubles, x: Doubles, cells: number): void;
  /** out = from − step outflows / volumes. Returns the least of them and 0, or NaN if any is. */
  drain(
    out: Doubles,
    from: Doubles,
    step: number,
    outflows: Doubles,
    volumes: Doubles,
    cells: number,
  ): number;
  /** Adds flux times normal to the vector of both cells. */
  addNormalFluxes(sums: Doubles, fluxes: Doubles, normals: Doubles, ...faces: Faces): void;
  /** Multiplies each cell's vector by its symmetric tensor. */
  resolveSums(...all: [...Components, inverseMoments: Doubles, sums: Doubles, cells: number]): void;
  /** out = volumes − fluxes times the presence upwind */
  findFluxCorrections(
    out: Doubles,
    volumes: Doubles,
    fluxes: Doubles,
    regularisedFraction: Doubles,
    ...faces: Faces
  ): void;
  /**
   * The flux times the presence upwind, plus the surplus. It is held to what the flux and the total
   * would carry of `mostOut` times the presence upwind, and of `mostIn` times that downwind.
   */
  findCarriedFluxes(
    out: Doubles,
    fluxes: Doubles,
    fluxCorrection: Doubles,
    totals: Doubles,
    regularisedFraction: Doubles,
    mostOut: number,
    mostIn: number,
    ...faces: Faces
  ): void;
  /** The interpolated drag, but at least the lesser resistance times both presences at the face. */
  findFaceDrags(
    out: Doubles,
    drags: Doubles,
    resistances: Doubles,
    ownFraction: Doubles,
    otherFraction: Doubles,
    ...faces: SharedFaces
  ): void;
  /**
   * Adds two vectors to each cell's six `sums`: (μ∇uᵀ + (λ − ⅔μ) ∇·u)·S and (∇uᵀ − ∇·u)·S. Lowers
   * `least` to the least μ on its faces.
   */
  addCrossStresses(
    sums: Doubles,
    least: Doubles,
    ...rest: [
      ...gradients: Components,
      divergences: Doubles,
      shear: Doubles,
      bulk: Doubles | undefined,
      areas: Doubles,
      ...SharedFaces,
    ]
  ): void;
}

import { kernels } from '../../kernels/kernels.js';
import { FaceFlux } from '../fields/face-flux.js';
import type { FlowFaces } from './faces.js';

/** What resists a phase's motion, for unit volume. */
export interface Resistances {
  /** The mass that has to be accelerated, in owned and halo cells [kg/m³]. */
  readonly inertias: Float64Array;
  /** The upwind diagonal of convection and viscosity, in owned and halo cells [kg/(m³ s)]. */
  readonly diagonals: Float64Array;
  /** The drag coefficient of a porous medium, at each face [kg/(m³ s)]. */
  drags?: Float64Array;
}

/**
 * One phase's flux is that of its interpolated velocity plus a deviation δ, which obeys a momentum
 * equation of its own at each face (Bartholomew 2017, equation 2.93):
 *
 *     inertia ∂δ/∂t + (diagonal + drag) δ = −imbalance.
 *
 * The coefficients are interpolated, not their inverse, so a steady δ knows nothing of the time
 * step or of relaxation. Several phases each have one of these, on the same imbalances.
 */
export class MomentumInterpolation {
  readonly deviations: Float64Array;
  private readonly shutFaces: number[];

  constructor(
    readonly faces: FlowFaces,
    readonly flux: FaceFlux,
    readonly resistances: Resistances,
    /** The flux of the interpolated velocity, and whatever is prescribed on the boundary. */
    readonly means = new FaceFlux(faces.mesh),
  ) {
    const { mesh, areaOverDistance } = faces;
    this.deviations = faces.newArray();
    this.shutFaces = [...mesh.boundary.owner.keys()]
      .map((f) => mesh.inner.count + f)
      .filter((face) => areaOverDistance[face] === 0);
  }

  /**
   * Sets the flux. ∂δ/∂t is rate (δ − old value). `damping` is 1/λ − 1 for a relaxation λ, which holds
   * δ back as it does the cells' velocities.
   */
  respond(
    imbalances: Float64Array,
    storage: { rate: number; oldValue?: Float64Array },
    damping: number,
  ): void {
    const { deviations, faces, flux } = this;
    const { diagonals, inertias, drags } = this.resistances;
    kernels.respondAtFaces(
      flux.values,
      deviations,
      this.means.values,
      imbalances,
      storage.oldValue,
      diagonals,
      inertias,
      drags,
      storage.rate,
      damping,
      ...faces.all,
    );
    flux.changed();
  }

  /** Finds δ, after the flux and the velocity have each been corrected. */
  recover(): void {
    const { deviations, flux, means } = this;
    kernels.combine(deviations, 1, flux.values, -1, means.values, this.faces.count);
    for (const face of this.shutFaces) deviations[face] = 0;
  }

  /**
   * Against `resistances` in the cells, sets each face's velocity for a unit force on its cells, and
   * the share of a change in their velocity that reaches it.
   */
  findMobilities(
    mobilities: Float64Array,
    velocityShares: Float64Array,
    resistances: Float64Array,
  ): void {
    const { diagonals, drags } = this.resistances;
    kernels.findMobilities(
      mobilities,
      velocityShares,
      diagonals,
      resistances,
      drags,
      ...this.faces.all,
    );
  }

  /** Sets `out` to the flux that a unit difference in pressure drives against `resistances` in the cells. */
  findConductances(out: Float64Array, resistances: Float64Array): void {
    kernels.findConductances(
      out,
      this.faces.areaOverDistance,
      resistances,
      this.resistances.drags,
      ...this.faces.all,
    );
  }
}

import type { WallLayers } from '../../../fv/diffusion/diffusivity.js';
import { versionOf, type CellField } from '../../../fv/fields/derived-field.js';
import { valueIn } from '../../../fv/fields/formulas.js';
import type { VectorField } from '../../../fv/fields/vector-field.js';
import type { Viscosity } from '../../../fv/flow/viscous-stress.js';
import type { Property } from '../../../fv/property.js';
import { dot } from '../../../mesh/vectors.js';
import { solveSpalding } from './wall-laws.js';
import type { Walls } from './walls.js';

/** The phase that a wall holds back. */
export interface WallFluid {
  readonly velocity: VectorField;
  /** [kg/m³] */
  readonly density: number;
  /** The factor on it, if it varies. */
  readonly variableDensity?: CellField;
  /** Its own μ, without that of eddies [Pa s]. */
  readonly viscosity: Viscosity;
  readonly fraction?: Float64Array;
  readonly clock: { readonly time: number };
}

/**
 * The shear on each wall face, by Spalding's law for its cell's speed along it. The half cell takes the
 * law's viscosity at the cell's centre, so the cell's gradient is the law's. A layer in series makes up
 * the rest. Each array has an entry for each boundary face.
 */
export class WallFunction implements WallLayers {
  version = 0;
  readonly resistances: Float64Array;
  readonly diffusivities: Float64Array;
  /** u_τ [m/s] */
  readonly frictionVelocities: Float64Array;
  /** ν [m²/s] */
  readonly viscosities: Float64Array;
  /** du⁺/dy⁺ at the cell's centre. */
  private readonly slopes: Float64Array;
  private known = { version: NaN, time: NaN };

  constructor(
    readonly walls: Walls,
    private readonly fluid: WallFluid,
  ) {
    const onFaces = (): Float64Array => new Float64Array(walls.mesh.boundary.count);
    [this.resistances, this.diffusivities, this.slopes] = [onFaces(), onFaces(), onFaces()];
    [this.frictionVelocities, this.viscosities] = [onFaces(), onFaces()];
  }

  update(): void {
    const { walls, known } = this;
    const { velocity, viscosity, density, variableDensity, fraction, clock } = this.fluid;
    const version = versionOf([velocity, viscosity]) + (variableDensity?.version ?? 0);
    if (version === known.version && clock.time === known.time) return;
    this.known = { version, time: clock.time };
    this.version++;

    const { owner, patches } = walls.mesh.boundary;
    const units = { u: 0, y: 0, slope: 1 };
    patches.forEach(({ start, end }, k) => {
      if (!walls.isWall[k]) return;
      const speedOn = this.slidingSpeeds(k);
      for (let f = start; f < end; f++) {
        const y = walls.depths[f];
        if (y === 0) continue;
        const mu = valueIn(viscosity.shear, owner[f]);
        const nu = (this.viscosities[f] =
          mu / (density * (variableDensity?.values[owner[f]] ?? 1)));
        const share = fraction ? fraction[owner[f]] : 1;
        solveSpalding(units, (speedOn(f) * y) / nu);
        this.frictionVelocities[f] = (units.y * nu) / y;
        this.slopes[f] = units.slope;
        this.diffusivities[f] = (share * mu) / units.slope;
        this.resistances[f] = (y * ((units.u / units.y || 1) - units.slope)) / (share * mu);
      }
    });
  }

  yPlus(f: number): number {
    return (this.frictionVelocities[f] * this.walls.depths[f]) / this.viscosities[f];
  }

  /** ∂u/∂y at the centre of a face's cell [1/s]. */
  shearRate(f: number): number {
    return (this.slopes[f] * this.frictionVelocities[f] ** 2) / this.viscosities[f];
  }

  /** The work of the Reynolds stress there, for unit mass [m²/s³]. */
  production(f: number): number {
    return (1 - this.slopes[f]) * this.frictionVelocities[f] ** 2 * this.shearRate(f);
  }

  /** Gives the speed of each face's cell along the wall of patch k, and relative to it. */
  private slidingSpeeds(k: number): (f: number) => number {
    const { velocity, clock } = this.fluid;
    const { owner, areas, centres } = velocity.mesh.boundary;
    const sites = { points: centres, time: clock.time };
    const ofWall = velocity.components.map(({ field }) => field.conditions[k].held as Property);
    const [values, u] = [velocity.values, new Float64Array(3)];
    return (f) => {
      for (let axis = 0; axis < values.length; axis++)
        u[axis] =
          values[axis][owner[f]] - (ofWall[axis].constant ?? ofWall[axis].at(sites, f, NaN));
      const across = dot(u, 0, areas, f) ** 2 / dot(areas, f, areas, f);
      return Math.sqrt(Math.max(0, dot(u, 0, u, 0) - across));
    };
  }
}

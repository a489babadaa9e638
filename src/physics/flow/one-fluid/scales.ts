import { maxOfCells, sumOver } from '../../../fv/fields/formulas.js';
import { AT_REST, ROUNDING, type ResidualScale } from '../../../fv/solve/residual-scale.js';
import type { Speeds } from '../flow.js';
import type { OneFluid } from './one-fluid.js';

/** A fluid that buoyancy could move, but does not, is judged by this share of the buoyant speed. */
const STRATIFIED = 1e-2;

/** The sizes of a flow, which free its residuals from units and from the mesh. Collective. */
export class Scales implements Speeds {
  readonly length: number;
  readonly volume: number;
  /** The sum of |S|² / S·d over the faces [m]. */
  private readonly areaOverDistance: number;
  /** About the sum of their areas [m²]. */
  readonly area: number;
  /** The largest component of the velocity, in the fluid or on the boundary [m/s]. */
  speed = 0;
  /** The largest at the start, or after any step so far [m/s]. */
  topSpeed: number;
  /** That at which inertia or viscosity would balance the whole buoyancy [m/s]. */
  buoyantSpeed = 0;
  /** The speed, or what stands for it in a fluid at rest [m/s]. */
  referenceSpeed = 0;
  /** What inertia and viscosity put up against a change of the whole flow [kg/(m³ s)]. */
  resistance = 0;
  momentum: ResidualScale = { typical: 0, rounding: 0 };
  continuity: ResidualScale = { typical: 0, rounding: 0 };

  constructor(
    private readonly flow: OneFluid,
    /** Gives gβΔT, for the present range of temperature [m/s²]. */
    readonly reducedGravity: () => number,
  ) {
    const { mesh, faces } = flow;
    const { comm, inner, innerGeometry, boundary } = mesh;
    this.length = flow.length;
    this.volume = mesh.totalVolume();
    this.topSpeed = flow.fluid.velocity.largest();
    // A face on a cut is counted by two ranks, but these two need not be exact.
    this.areaOverDistance = comm.sum(sumOver(faces.count)`${faces.areaOverDistance}`);
    const outer = boundary.areas.reduce((sum, part) => sum + Math.abs(part), 0);
    this.area = comm.sum(sumOver(3 * inner.count)`abs(${innerGeometry.areas})` + outer);
  }

  /** The rate at which viscosity evens out the whole flow [1/s]. */
  get slowestRate(): number {
    return this.flow.typicalViscosity() / (this.flow.fluid.density * this.length ** 2);
  }

  /** Follows the flow as it is. */
  update(): void {
    const { flow, length: L, volume, area } = this;
    const { mesh, fluid, driving, pressure, rate } = flow;
    const { density, volumes } = fluid;
    const viscosity = flow.typicalViscosity();
    const { comm, cellCount, dimensions } = mesh;
    const inside = flow.fluid.velocity.largest();
    this.speed = Math.max(inside, flow.throughflow.speed);
    const lift = this.reducedGravity() * L;
    this.buoyantSpeed = Math.min(Math.sqrt(lift), (density * lift * L) / viscosity);
    const least = Math.max(AT_REST * this.topSpeed, STRATIFIED * this.buoyantSpeed);
    const U = (this.referenceSpeed = Math.max(this.speed, least));
    const p = maxOfCells(mesh)`abs(${pressure.values})`;
    const sums = Float64Array.of(
      driving.drag ? sumOver(cellCount)`${volumes} * ${driving.drag.inCells}` : 0,
      sumOver(cellCount)`${volumes} * ${fluid.interpolation.resistances.diagonals}`,
    );
    comm.sumEach(sums);
    const [drag, diagonal] = sums;
    const resisting = diagonal + drag + rate * density * volume;
    // Sound carries a change of the flow as fast as convection would at its speed.
    const c = flow.compression?.parts.soundSpeed ?? 0;
    this.resistance = (density * U) / L + viscosity / L ** 2;
    this.momentum = {
      // A wall that moves past a fluid at rest exerts only its viscous force.
      typical:
        volume *
        ((density * (Math.max(inside, least) ** 2 + U * c)) / L + (viscosity * U) / L ** 2),
      rounding: ROUNDING * (2 * dimensions * U * resisting + p * area),
    };

    // In a short step, a small excess of volume takes a large pressure to put right.
    const share = Math.min(1, (U + c) / (L * rate) || 1);
    this.continuity = {
      typical: (share * U * volume) / L,
      rounding:
        2 *
        ROUNDING *
        (U * area +
          (flow.compression ? rate * volume : 0) +
          (p * this.areaOverDistance * volume) / (resisting - drag)),
    };
  }
}

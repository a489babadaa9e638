import { kernels } from '../../kernels/kernels.js';
import type { Flow } from './flow.js';

/** A sum of sizes cannot be trusted below this share of the terms that cancel in it. */
export const ROUNDING = 4 * Number.EPSILON;

/** A field that has died away to this share of its largest size so far is judged as if it stayed there. */
export const AT_REST = 1e-4;
/** The same for a fluid that buoyancy could move, but does not. */
const STRATIFIED = 1e-2;

/** What an imbalance is judged against: a `typical` size, and the least that `rounding` leaves. */
export interface Yardstick {
  readonly typical: number;
  readonly rounding: number;
}

/** An imbalance over its typical size, or over whatever makes rounding just meet the tolerance. */
export const relative = (
  size: number,
  { typical, rounding }: Yardstick,
  tolerance: number,
): number => size && size / Math.max(typical, rounding / tolerance);

/** The sizes of a flow, which free its residuals from units and from the mesh. Collective. */
export class Scales {
  readonly length: number;
  readonly viscosity: number;
  readonly volume: number;
  /** The sum of the faces' reaches [m]. */
  private readonly reach: number;
  /** About that of their areas [m²]. */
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
  momentum: Yardstick = { typical: 0, rounding: 0 };
  continuity: Yardstick = { typical: 0, rounding: 0 };

  constructor(
    private readonly flow: Flow,
    /** Gives gβΔT, for the present range of temperature [m/s²]. */
    readonly reducedGravity: () => number,
  ) {
    const { mesh, faces } = flow;
    const { comm, inner, innerGeometry, boundary } = mesh;
    this.length = flow.length;
    this.viscosity = flow.viscosity;
    this.volume = mesh.totalVolume();
    this.topSpeed = flow.velocity.largest();
    // A face on a cut is counted by two ranks, but these two need not be exact.
    this.reach = comm.sum(kernels.sum(faces.areaOverDistance, faces.count));
    const outer = boundary.areas.reduce((sum, part) => sum + Math.abs(part), 0);
    this.area = comm.sum(kernels.sumOfSizes(innerGeometry.areas, 3 * inner.count) + outer);
  }

  /** That at which viscosity evens out the whole flow [1/s]. */
  get slowestRate(): number {
    return this.viscosity / (this.flow.density * this.length ** 2);
  }

  /** To the flow as it is. */
  update(): void {
    const { flow, length: L, volume, area, viscosity } = this;
    const { mesh, density, momentum, driving, pressure, storage } = flow;
    const { comm, cellCount, dimensions } = mesh;
    const inside = flow.velocity.largest();
    this.speed = Math.max(inside, flow.throughflow.speed);
    const lift = this.reducedGravity() * L;
    this.buoyantSpeed = Math.min(Math.sqrt(lift), (density * lift * L) / viscosity);
    const least = Math.max(AT_REST * this.topSpeed, STRATIFIED * this.buoyantSpeed);
    const U = (this.referenceSpeed = Math.max(this.speed, least));
    const p = comm.max(kernels.largestSize(pressure.owned, cellCount));
    const sums = Float64Array.of(
      driving.drag ? kernels.dot(momentum.volumes, driving.drag.inCells, cellCount) : 0,
      kernels.dot(momentum.volumes, flow.interpolation.resistances.stiffnesses, cellCount),
    );
    comm.sumEach(sums);
    const [drag, stiffness] = sums;
    const stiffest = stiffness + drag + storage.rate * density * volume;
    this.resistance = (density * U) / L + viscosity / L ** 2;
    this.momentum = {
      // A wall that moves past a fluid at rest exerts only its viscous force.
      typical: volume * ((density * Math.max(inside, least) ** 2) / L + (viscosity * U) / L ** 2),
      rounding: ROUNDING * (2 * dimensions * U * stiffest + p * area),
    };

    // In a short step, a small excess of volume takes a large pressure to put right.
    const share = Math.min(1, U / (L * storage.rate) || 1);
    this.continuity = {
      typical: (share * U * volume) / L,
      rounding: 2 * ROUNDING * (U * area + (p * this.reach * volume) / (stiffest - drag)),
    };
  }
}

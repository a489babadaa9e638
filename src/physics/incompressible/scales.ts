import { kernels } from '../../kernels/kernels.js';
import { lengthOf } from '../../mesh/extent.js';
import type { Flow } from './flow.js';

/** A sum of sizes cannot be trusted below this share of the terms that cancel in it. */
export const ROUNDING = 4 * Number.EPSILON;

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
  readonly volume: number;
  /** The sum of the faces' reaches [m]. */
  private readonly reach: number;
  /** About that of their areas [m²]. */
  readonly area: number;
  speed = 0;
  /** What inertia and viscosity put up against a change of the whole flow [kg/(m³ s)]. */
  resistance = 0;
  momentum: Yardstick = { typical: 0, rounding: 0 };
  continuity: Yardstick = { typical: 0, rounding: 0 };

  constructor(
    private readonly flow: Flow,
    readonly viscosity: number,
  ) {
    const { mesh, faces } = flow;
    const { comm, inner, innerGeometry, boundary } = mesh;
    this.length = lengthOf(mesh);
    this.volume = mesh.totalVolume();
    // A face on a cut is counted by two ranks, but these two need not be exact.
    this.reach = comm.sum(kernels.sum(faces.reaches, faces.count));
    const outer = boundary.areas.reduce((sum, part) => sum + Math.abs(part), 0);
    this.area = comm.sum(kernels.sumOfSizes(innerGeometry.areas, 3 * inner.count) + outer);
  }

  /** To the flow as it is. */
  update(): void {
    const { flow, length: L, volume, area, viscosity } = this;
    const { mesh, density, momentum, driving, pressure, storage } = flow;
    const { comm, cellCount, dimensions } = mesh;
    const U = (this.speed = Math.max(flow.velocity.largest(), flow.throughflow.speed));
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
      typical: U * volume * this.resistance,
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

import { imbalanceOf } from '../../fv/flow/pressure-correction.js';
import { kernels } from '../../kernels/kernels.js';
import type { Iterate } from '../../linear/anderson.js';
import { findLargest } from '../../mesh/find-cell.js';
import type { SolverState } from '../../support/archive.js';
import type { Flow } from './flow.js';
import type { Balance } from './iteration.js';
import { relative, type Scales } from './scales.js';

/** What the algorithms for pressure and velocity have in common: how their progress is judged. */
export abstract class FlowBalance implements Balance {
  readonly names = ['momentum', 'continuity'];
  readonly iterates: readonly Iterate[];
  abstract readonly isFixedPoint: boolean;
  /** The volume that each cell is left with [m³/s]. */
  protected readonly excess: Float64Array;
  /** That of the last measurement. */
  protected tolerance = 0;
  /** The sum of the sizes of the forces that it left over [N]. */
  leftoverForce = 0;

  constructor(
    protected readonly flow: Flow,
    protected readonly scales: Scales,
  ) {
    const velocities = flow.velocity.components.map(({ field }) => ({
      owned: field.owned,
      unit: () => scales.referenceSpeed,
    }));
    this.iterates = [...velocities, { owned: flow.pressure.owned }];
    this.excess = flow.mesh.newCellArray();
  }

  abstract improve(): number;

  measure(tolerance: number): number[] {
    const { flow, scales } = this;
    this.tolerance = tolerance;
    flow.findStiffnesses();
    flow.measureMomentum();
    const leftoverVolume = imbalanceOf(this.excess, flow.flux, flow.throughflow.sources);
    scales.update();
    this.leftoverForce = this.sumForces();
    return [
      relative(this.leftoverForce, scales.momentum, tolerance),
      relative(leftoverVolume, scales.continuity, tolerance),
    ];
  }

  changed(): void {
    this.flow.velocity.changed();
    this.flow.pressure.changed();
  }

  worstCell(residual: number): string | undefined {
    const { mesh, momentum } = this.flow;
    const arrays = residual === 0 ? momentum.residuals : [this.excess];
    return findLargest(
      mesh,
      (cell) => Math.hypot(...arrays.map((array) => array[cell])) / mesh.volumes[cell],
    );
  }

  /** Called before the first step, and before any checkpoint is read. */
  prime?(): void;
  /** Called when a steady iteration has stalled, or has been taken back. */
  recover?(): void;
  persist?(solverState: SolverState): void;

  /** The sum of the residuals' sizes. Where pores resist, a force counts as far as it can move the fluid. */
  private sumForces(): number {
    const { mesh, momentum, driving } = this.flow;
    const { resistance } = this.scales;
    const drags = driving.drag?.inCells;
    let sum = 0;
    for (const residual of momentum.residuals) {
      if (!drags) sum += kernels.sumOfSizes(residual, mesh.cellCount);
      else
        for (let P = 0; P < mesh.cellCount; P++)
          sum += (Math.abs(residual[P]) * resistance) / (resistance + drags[P]);
    }
    return mesh.comm.sum(sum);
  }

  /** Whether no cell's content is replaced within a step, so that storage outweighs convection. */
  protected isShortStep(): boolean {
    const { storage } = this.flow;
    return storage.rate > 0 && this.flow.courantRate() < storage.rate;
  }
}

import { sumOver } from '../../../fv/fields/formulas.js';
import type { Balance } from '../../../fv/solve/iteration.js';
import { relative } from '../../../fv/solve/residual-scale.js';
import type { Iterate } from '../../../linear/anderson.js';
import { findLargest } from '../../../mesh/find-cell.js';
import type { SolverState } from '../../../support/archive.js';
import type { OneFluid } from './one-fluid.js';
import type { Scales } from './scales.js';

/** What the algorithms for pressure and velocity have in common: how their progress is judged. */
export abstract class FlowBalance implements Balance {
  readonly names = ['momentum', 'continuity'];
  readonly iterates: readonly Iterate[];
  abstract readonly isFixedPoint: boolean;
  /** The tolerance of the last measurement. */
  protected tolerance = 0;
  /** The sum of the sizes of the forces that it left over [N]. */
  leftoverForce = 0;

  constructor(
    protected readonly flow: OneFluid,
    protected readonly scales: Scales,
  ) {
    const velocities = flow.fluid.velocity.components.map(({ field }) => ({
      owned: field.owned,
      unit: () => scales.referenceSpeed,
    }));
    this.iterates = [...velocities, { owned: flow.pressure.owned }];
  }

  abstract improve(): number;

  measure(tolerance: number): number[] {
    const { flow, scales } = this;
    this.tolerance = tolerance;
    flow.findDiagonal();
    flow.update();
    flow.followFlux();
    const leftoverVolume = flow.continuity.measure();
    scales.update();
    const continuity = relative(leftoverVolume, scales.continuity, tolerance);
    const estimate = continuity <= tolerance ? this.estimateMomentum?.() : undefined;
    return [estimate ?? this.measureMomentum(), continuity];
  }

  changed(): void {
    this.flow.fluid.velocity.changed();
    this.flow.pressure.changed();
  }

  worstCell(residual: number): string | undefined {
    const { mesh, fluid, continuity } = this.flow;
    const arrays = residual === 0 ? fluid.momentum.equation.residuals : [continuity.residual];
    return findLargest(
      mesh,
      (cell) => Math.hypot(...arrays.map((array) => array[cell])) / mesh.volumes[cell],
    );
  }

  /** Called before the first step, and before any checkpoint is read. */
  prime?(): void;
  /** `size` is left out if the step must be measured in full [s]. */
  beginStep?(size?: number): void;
  /** Called when a steady iteration has stalled, or has been taken back. */
  recover?(): void;
  persist?(solverState: SolverState): void;

  /** The relative residual, if it is known to be within the tolerance without being measured. */
  protected estimateMomentum?(): number | undefined;

  protected measureMomentum(): number {
    this.flow.measureMomentum();
    this.leftoverForce = this.sumForces();
    return relative(this.leftoverForce, this.scales.momentum, this.tolerance);
  }

  /** The sum of the residuals' sizes. Where pores resist, a force counts as far as it can move the fluid. */
  private sumForces(): number {
    const { mesh, fluid, driving } = this.flow;
    const { resistance } = this.scales;
    const drag = driving.drag?.inCells;
    const total = sumOver(mesh.cellCount);
    let sum = 0;
    for (const residual of fluid.momentum.equation.residuals)
      sum += drag
        ? total`abs(${residual}) * ${resistance} / (${resistance} + ${drag})`
        : total`abs(${residual})`;
    return mesh.comm.sum(sum);
  }

  /** Whether no cell's content is replaced within a step, so that storage outweighs convection. */
  protected isShortStep(): boolean {
    const { rate } = this.flow;
    return rate > 0 && this.flow.courantRate() < rate;
  }
}

import { imbalanceOf } from '../../fv/flow/pressure-correction.js';
import { FaceFlux } from '../../fv/face-flux.js';
import { SLOPE_WIDTH } from '../../fv/gradients/slopes.js';
import { withScratch } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import { Doing, during } from '../../support/accounts.js';
import { BlockSolver } from '../flow/block-system.js';
import { CoupledMatrix } from './coupled-matrix.js';
import { FlowBalance } from './flow-balance.js';
import type { Flow } from './flow.js';
import type { Scales } from './scales.js';

/**
 * The matrix is only near the Jacobian, so a closer solve would be wasted; in three dimensions it
 * saves no outer iterations at all. But the residual in pores hides that of the clear fluid.
 */
const INNER = {
  plane: { tolerance: 0.25, maxIterations: 8, isRough: true },
  space: { tolerance: 0.55, maxIterations: 8, isRough: true },
  porous: { tolerance: 0.01, maxIterations: 20, isRough: true },
};

/** The most iterations for one matrix, the residual that allows them, and how far its false rate may fall. */
const KEEP = { iterations: 8, residual: 0.1, rate: 0.5 };

/** Corrects velocity and pressure together, from one block system (Ferreira 2019). */
export class Coupled extends FlowBalance {
  readonly isFixedPoint = true;
  private readonly matrix: CoupledMatrix;
  private readonly solver: BlockSolver;
  /** The sum of the sizes of the net forces at the start [N]. */
  private firstPush?: number;
  private made = { time: NaN, rate: 0, uses: 0, leftover: 0 };

  /** `falseRate` gives that of any false time step which something else needs [1/s]. */
  constructor(
    flow: Flow,
    scales: Scales,
    private readonly falseRate: () => number,
  ) {
    super(flow, scales);
    this.matrix = new CoupledMatrix(flow, scales.area);
    const limits = INNER[flow.pores ? 'porous' : flow.mesh.dimensions === 3 ? 'space' : 'plane'];
    this.solver = new BlockSolver(this.matrix, limits);
  }

  /** Forms the aggregates from the first state, so that a resumed run has the same ones. */
  override prime(): void {
    this.flow.findStiffnesses();
    this.matrix.assemble(0, false);
    this.solver.update();
  }

  override measure(tolerance: number): number[] {
    this.flow.updateFlux();
    return super.measure(tolerance);
  }

  improve(): number {
    const { flow, solver } = this;
    this.renewMatrix();
    during(Doing.assembly, () => withScratch(() => this.anticipate()));
    const iterations = solver.solve(flow.momentum.residuals, [this.excess]);
    if (iterations === undefined) return 0;

    const { speed } = solver;
    const { stiffness, area } = this.matrix.units;
    flow.velocity.components.forEach(({ field }, axis) =>
      solver.addUnknown(field.owned, axis, speed),
    );
    solver.addUnknown(flow.pressure.owned, flow.mesh.dimensions, (speed * stiffness) / area);
    this.changed();
    return iterations;
  }

  /** Near the answer the flux hardly changes, so the matrix is kept for some iterations. */
  private renewMatrix(): void {
    const { flow, made } = this;
    const rate = Math.max(this.falseRate(), this.startingRate());
    const isSettled =
      made.time === flow.time &&
      this.leftoverForce < KEEP.residual * this.scales.momentum.typical &&
      rate >= KEEP.rate * made.rate;
    const isGaining = this.leftoverForce < made.leftover;
    made.leftover = this.leftoverForce;
    if (isSettled && isGaining && ++made.uses < KEEP.iterations) return;
    during(Doing.assembly, () => this.matrix.assemble(rate, this.isShortStep()));
    this.solver.update();
    this.made = { time: flow.time, rate, uses: 0, leftover: made.leftover };
  }

  /**
   * Nothing but viscosity would hold back the first steps of a flow that pressure or a force drives.
   * So they get the inertia of a time step, in which the leftover force could just cross the region.
   */
  private startingRate(): number {
    const { flow, scales } = this;
    const { mesh, driving, density, storage } = flow;
    if (storage.rate > 0) return 0;
    const pushIn = (cell: number): number =>
      Math.hypot(...driving.net.subarray(SLOPE_WIDTH * cell, SLOPE_WIDTH * cell + 3));
    const isDriven = driving.gradient.works || !flow.openPressures.isEmpty;
    this.firstPush ??= isDriven
      ? mesh.comm.sum(mesh.volumes.reduce((sum, volume, cell) => sum + volume * pushIn(cell), 0))
      : 0;
    return Math.sqrt(
      Math.min(this.firstPush, this.leftoverForce) / (density * scales.volume * scales.length),
    );
  }

  /** Sets the excess to that of the flux which the faces will have once the cells' forces balance. */
  private anticipate(): void {
    const { flow, matrix } = this;
    const { mesh, faces, momentum, velocity } = flow;
    const flux = new FaceFlux(mesh);
    const forces = velocity.components.map(() => mesh.newCellArray());
    forces.forEach((force, axis) => {
      kernels.divideEach(force, momentum.residuals[axis], momentum.volumes, mesh.cellCount);
      mesh.exchange(force);
    });
    velocity.turn(forces, 1);
    const [x, y, z] = forces;
    kernels.interpolateFluxes(flux.values, x, y, z, mesh.innerGeometry.areas, ...faces.inner);
    flux.boundary.fill(0);
    for (const f of faces.open) {
      forces.forEach(
        (force, axis) =>
          (flux.boundary[f] += force[mesh.boundary.owner[f]] * mesh.boundary.areas[3 * f + axis]),
      );
    }
    kernels.multiplyAndDot(flux.values, matrix.mobilities, flux.values, faces.count);
    kernels.combine(flux.values, 1, flux.values, 1, flow.flux.values, faces.count);
    flux.changed();
    imbalanceOf(this.excess, flux, flow.throughflow.sources);
  }
}

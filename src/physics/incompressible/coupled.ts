import { imbalanceOf } from '../../fv/flow/pressure-correction.js';
import { FaceFlux } from '../../fv/fields/face-flux.js';
import { withScratch } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import { findLineRows } from '../../linear/multigrid/line-rows.js';
import { Doing, during } from '../../support/accounts.js';
import { BlockSolver } from '../flow/block-system.js';
import type { BuoyantCoupling } from './buoyant-coupling.js';
import { CoupledMatrix } from './coupled-matrix.js';
import { FlowBalance } from './flow-balance.js';
import type { Flow } from './flow.js';
import type { Scales } from './scales.js';

/**
 * What a linear solve may leave of the residual. The matrix is only near the Jacobian, so a closer
 * solve would be wasted; in three dimensions it saves no time at all. But the residual in pores hides
 * that of the clear fluid, and in stretched cells a small error in pressure drives a large flux.
 */
const INNER = { plane: 0.25, space: 0.55, stretched: 0.05, porous: 0.01, recovering: 0.05 };
/** Most solves take a few, but a strong stratification may need all of these. */
const MOST_INNER_ITERATIONS = 60;

/** The most iterations for one matrix, the residual that allows them, and the share by which its false rate may change. */
const KEEP = { iterations: 8, residual: 0.1, rate: 0.5 };

/** Corrects velocity and pressure together, from one block system (Ferreira 2019). */
export class Coupled extends FlowBalance {
  readonly isFixedPoint = true;
  private readonly matrix: CoupledMatrix;
  private readonly solver: BlockSolver;
  private hasMatrix = false;
  private made = { time: NaN, rate: 0, uses: 0, leftover: 0 };

  /** `falseRate` gives that of any false time step [1/s]. */
  constructor(
    flow: Flow,
    scales: Scales,
    private readonly falseRate: () => number,
    private readonly buoyancy?: BuoyantCoupling,
  ) {
    super(flow, scales);
    this.matrix = new CoupledMatrix(flow, buoyancy);
    const tolerance = INNER[flow.pores ? 'porous' : flow.mesh.dimensions === 3 ? 'space' : 'plane'];
    const limits = { tolerance, maxIterations: MOST_INNER_ITERATIONS, isRough: true };
    this.solver = new BlockSolver(this.matrix, limits);
  }

  /** Forms the aggregates from the first state, so that a resumed run has the same ones. */
  override prime(): void {
    this.flow.findStiffnesses();
    this.assemble(0, false);
  }

  override recover(): void {
    this.solveTo(INNER.recovering);
    this.made.uses = KEEP.iterations;
  }

  override measure(tolerance: number): number[] {
    this.flow.updateFlux();
    return super.measure(tolerance);
  }

  improve(): number {
    const { flow, solver, matrix, buoyancy } = this;
    this.renewMatrix();
    during(Doing.assembly, () => withScratch(() => this.anticipate()));
    const forces = [...flow.momentum.residuals, ...(buoyancy ? [buoyancy.residual(matrix)] : [])];
    const iterations = solver.solve(forces, [this.excess]);
    if (iterations === undefined) return 0;

    const { speed } = solver;
    const { stiffness, area } = matrix.units;
    flow.velocity.components.forEach(({ field }, axis) =>
      solver.addUnknown(field.owned, axis, speed),
    );
    solver.addUnknown(flow.pressure.owned, matrix.size - 1, (speed * stiffness) / area);
    this.changed();
    buoyancy?.correct(solver, this.tolerance);
    return iterations;
  }

  /** Near the answer the flux hardly changes, so the matrix is kept for some iterations. */
  private renewMatrix(): void {
    const { flow, made } = this;
    const rate = this.falseRate();
    const isSettled =
      made.time === flow.time &&
      this.leftoverForce < KEEP.residual * this.scales.momentum.typical &&
      Math.abs(rate - made.rate) <= KEEP.rate * Math.max(made.rate, this.scales.slowestRate);
    const isGaining = this.leftoverForce < made.leftover;
    made.leftover = this.leftoverForce;
    if (isSettled && isGaining && ++made.uses < KEEP.iterations) return;
    this.assemble(rate, this.isShortStep());
    this.made = { time: flow.time, rate, uses: 0, leftover: made.leftover };
  }

  private assemble(falseRate: number, isShortStep: boolean): void {
    const { matrix, scales } = this;
    const speed = Math.max(scales.speed, 0.5 * scales.buoyantSpeed);
    during(Doing.assembly, () => matrix.assemble(falseRate, isShortStep, speed));
    this.solver.update();
    if (!this.hasMatrix) withScratch(() => findLineRows(matrix.A) && this.solveTo(INNER.stretched));
    this.hasMatrix = true;
  }

  private solveTo(tolerance: number): void {
    const { limits } = this.solver;
    this.solver.limits = { ...limits, tolerance: Math.min(tolerance, limits.tolerance) };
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
    kernels.multiplyAndAdd(
      flux.values,
      matrix.mobilities,
      flux.values,
      1,
      flow.flux.values,
      faces.count,
    );
    flux.changed();
    imbalanceOf(this.excess, flux, flow.throughflow.sources);
  }
}

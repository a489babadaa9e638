import { FaceFlux } from '../../../fv/fields/face-flux.js';
import { inCells, onFaces, withScratch, release, assign } from '../../../fv/fields/formulas.js';
import { BlockSolver } from '../../../fv/flow/block-system.js';
import { findLineRows } from '../../../linear/multigrid/line-rows.js';
import { Doing, during } from '../../../support/accounts.js';
import type { BuoyantCoupling } from './buoyant-coupling.js';
import { CoupledMatrix } from './coupled-matrix.js';
import { FlowBalance } from './flow-balance.js';
import type { OneFluid } from './one-fluid.js';
import type { Scales } from './scales.js';

/**
 * What a linear solve may leave of the residual. The matrix is only near the Jacobian, so a closer
 * solve would be wasted; in three dimensions it saves no time at all, unless turbulence makes each
 * iteration dearer. But the residual in pores hides
 * that of the clear fluid, and in stretched cells a small error in pressure drives a large flux.
 */
const INNER = {
  plane: 0.25,
  space: 0.55,
  stretched: 0.05,
  porous: 0.01,
  recovering: 0.05,
  interpolated: 0.05,
};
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
    flow: OneFluid,
    scales: Scales,
    private readonly falseRate: () => number,
    private readonly buoyancy?: BuoyantCoupling,
  ) {
    super(flow, scales);
    this.matrix = new CoupledMatrix(flow, buoyancy);
    const tolerance =
      INNER[
        flow.pores ? 'porous' : flow.mesh.dimensions === 3 && !flow.turbulence ? 'space' : 'plane'
      ];
    const limits = { tolerance, maxIterations: MOST_INNER_ITERATIONS, isRough: true };
    this.solver = new BlockSolver(this.matrix, limits);
    // Interpolation from another mesh leaves a rough residual, which hides the smooth error from a loose solve.
    if (flow.settings.initial.from && !flow.settings.time) this.solveTo(INNER.interpolated);
  }

  /** Forms the aggregates from the first state, so that a resumed run has the same ones. */
  override prime(): void {
    this.flow.findDiagonal();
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
    const forces = [
      ...flow.fluid.momentum.equation.residuals,
      ...(buoyancy ? [buoyancy.residual(matrix)] : []),
    ];
    const iterations = solver.solve(forces, [flow.continuity.residual]);
    if (iterations === undefined) return 0;

    const { speed } = solver;
    const { diagonal: unit, area } = matrix.units;
    flow.fluid.velocity.components.forEach(({ field }, axis) =>
      solver.addUnknown(field.owned, axis, speed),
    );
    const change = flow.compression ? flow.mesh.newOwnedArray() : flow.pressure.owned;
    solver.addUnknown(change, matrix.size - 1, (speed * unit) / area);
    flow.compression?.addPressure(change);
    if (flow.compression) release(change);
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

  /** Gives continuity the residual of the flux which the faces will have once the cells' forces balance. */
  private anticipate(): void {
    const { mesh, faces, fluid, continuity, flux, compression } = this.flow;
    const coming = new FaceFlux(mesh);
    const forces = fluid.momentum.equation.residuals.map((residual) => {
      const force = mesh.newCellArray();
      inCells(mesh)`${force} = ${residual} / ${fluid.volumes}`;
      return force;
    });
    fluid.velocity.findFlux(coming.values, forces, faces);
    const [present, density] = compression
      ? [compression.density.massFlux, compression.faceDensities]
      : [flux, 1];
    onFaces(
      mesh,
    )`${coming.values} = ${present.values} + ${density} * ${this.matrix.mobilities} * ${coming.values}`;
    coming.changed();
    continuity.measure(coming);
    if (!compression || this.flow.rate === 0) return;
    // The net of a closed region compresses it evenly. At a low Mach number the matrix is too near singular to tell.
    const { storage } = compression.compressibility;
    const rise = mesh.newOwnedArray();
    assign(rise, continuity.enclosures.uniformRise(continuity.residual, storage));
    inCells(mesh)`${continuity.residual} -= ${storage} * ${rise}`;
    compression.addPressure(rise);
  }
}

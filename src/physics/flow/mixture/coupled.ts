import { assign, inCells, localMax, release } from '../../../fv/fields/formulas.js';
import { BlockSolver } from '../../../fv/flow/block-system.js';
import { compress } from '../../../fv/flow/compressibility.js';
import type { Vector } from '../../../mesh/vector-algebra.js';
import { Doing, during } from '../../../support/accounts.js';
import type { SolverState, Archive } from '../../../support/archive.js';
import type { Algorithm } from './algorithm.js';
import type { Correction } from './correction.js';
import { CoupledMatrix } from './coupled-matrix.js';
import { FractionRows } from './fraction-rows.js';
import type { Mixture } from './mixture.js';
import type { Residuals } from './residuals.js';

/** The matrix is only near the Jacobian, so a closer solve would be wasted. */
const INNER = { tolerance: 0.1, maxIterations: 12, isRough: true };
/** The most uses of one matrix, and the factor by which the step or a fraction may move meanwhile. */
const KEEP = { uses: 10, drift: 1.1 };

/**
 * Corrects all velocities and the pressure together, from one block system (Ferreira 2019). With
 * the fractions among its unknowns, that is an inexact Newton method (Bartholomew 2017).
 */
export class Coupled implements Algorithm {
  private readonly matrix: CoupledMatrix;
  private readonly fractionRows?: FractionRows;
  private readonly solver: BlockSolver;
  /** As of the last assembly. */
  private made = { rate: 0, uses: 0 };
  private isPrimed = false;
  /** The matrix that the aggregates were formed from, unless a resumed run can assemble it again. */
  private firstEntries?: readonly Vector[];
  private readonly assembledFractions: readonly Float64Array[];

  constructor(
    private readonly mixture: Mixture,
    private readonly correction: Correction,
    private readonly residuals: Residuals,
    hasFractions: boolean,
  ) {
    if (hasFractions) this.fractionRows = new FractionRows(mixture, correction);
    const further = this.fractionRows?.count ?? 0;
    this.matrix = new CoupledMatrix(mixture, correction.faces, residuals.meanArea, further);
    this.solver = new BlockSolver(this.matrix, INNER);
    this.assembledFractions = mixture.phases.map(() => mixture.mesh.newCellArray());
  }

  /** Forms the aggregates from the first state, so that a resumed run has the same ones. */
  prime(): void {
    this.isPrimed = true;
    this.renewMatrix();
    this.made.uses = KEEP.uses;
  }

  /** Newton's method starts from the fractions that the first fluxes would give. */
  improveFirstGuess(): void {
    const { correction, mixture } = this;
    if (!this.fractionRows || mixture.thermodynamics) return;
    correction.prepare(1);
    correction.moveFractions();
    mixture.update(false);
  }

  wantsResiduals(): boolean {
    return true;
  }

  observe(residual: number, iterations: number): void {
    this.fractionRows?.observe(residual, iterations === 0);
  }

  improve(): number {
    const { mixture, correction, residuals, fractionRows } = this;
    const { phases } = mixture;
    if (!this.mayKeepMatrix()) this.renewMatrix();
    this.made.uses++;
    const iterations = this.solveBlocks();

    during(Doing.assembly, () => {
      if (fractionRows?.balanced.length) mixture.update(false);
      else for (const phase of phases) phase.follow(mixture.time);
      residuals.balanceFaces(phases.map(({ net }) => net.facePressureJump));
      phases.forEach(({ net }, k) =>
        net.inCells.forEach((part, axis) => assign(part, residuals.ofPhases[k][axis])),
      );
    });
    correction.prepare(1);
    correction.faces.accept();
    return iterations + correction.correct(true);
  }

  /** With the fractions among the unknowns, no matrix outlives its iteration. */
  persist(_: Archive, solverState?: SolverState): void {
    if (this.fractionRows || !solverState) return;
    const { A, units } = this.matrix;
    const entries = Object.values(A.entries);
    if (!this.isPrimed) {
      const isNew = !this.firstEntries;
      const first = (this.firstEntries ??= entries.map((values) => values.slice()));
      solverState.arrays(...first);
      if (isNew) {
        entries.forEach((values, k) => values.set(first[k]));
        this.solver.update();
      }
    }
    this.made = solverState.value('blockMatrix', this.made);
    units.diagonal = solverState.value('blockStiffness', units.diagonal);
    solverState.arrays(...entries, ...this.assembledFractions);
    this.solver.update();
  }

  private renewMatrix(): void {
    const { phases, rate } = this.mixture;
    during(Doing.assembly, () => {
      this.matrix.assemble(this.fractionRows?.balanced);
      this.fractionRows?.couple(this.matrix);
    });
    if (!this.isPrimed)
      this.firstEntries ??= Object.values(this.matrix.A.entries).map((values) => values.slice());
    this.solver.update();
    this.made = { rate, uses: 0 };
    phases.forEach(({ regularisedFraction }, k) =>
      assign(this.assembledFractions[k], regularisedFraction),
    );
  }

  /** An older matrix will do to polish a first guess that already meets the tolerance. */
  private mayKeepMatrix(): boolean {
    const { made, assembledFractions, residuals, fractionRows } = this;
    const { mesh, phases, rate, settings } = this.mixture;
    if (
      fractionRows ||
      this.mixture.thermodynamics ||
      made.uses >= KEEP.uses ||
      residuals.largest > settings.solver.tolerance
    )
      return false;
    // A phase's rows are in proportion to its fraction, which in a trace no residual would show.
    const drifts = phases.map(({ regularisedFraction: now }, k) => {
      const then = assembledFractions[k];
      return localMax(mesh)`max(${now} / ${then}, ${then} / ${now})`;
    });
    return mesh.comm.max(Math.max(rate / made.rate, made.rate / rate, ...drifts)) < KEEP.drift;
  }

  private solveBlocks(): number {
    const { solver, residuals, fractionRows } = this;
    const { mesh, phases, volumes, continuity } = this.mixture;
    const { size, units } = this.matrix;
    const forces = residuals.forces.flat();
    for (const force of forces) inCells(mesh)`${force} *= ${volumes}`;
    const iterations = solver.solve(forces, [
      ...(fractionRows?.residuals ?? []),
      continuity.residual,
    ]);
    if (iterations === undefined) return 0;

    const { speed } = solver;
    phases
      .flatMap(({ velocity }) => velocity.values)
      .forEach((u, k) => solver.addUnknown(u, k, speed));
    const change = mesh.newOwnedArray();
    solver.addUnknown(change, size - 1, speed * (units.diagonal / units.area));
    this.mixture.addPressure(change);
    if (continuity.compressibility)
      compress(continuity.sources, this.mixture.flux, continuity.compressibility, change);
    release(change);
    fractionRows?.apply((change, k) => {
      assign(change, 0);
      solver.addUnknown(change, forces.length + k, speed * fractionRows.unit);
    });
    return iterations;
  }
}

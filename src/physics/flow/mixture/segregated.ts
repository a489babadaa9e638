import { inCells } from '../../../fv/fields/formulas.js';
import { dropTurnedCouplings } from '../../../fv/flow/turned-blocks.js';
import { Corrector } from '../../../linear/corrector.js';
import { SINGLE } from '../../../linear/precision.js';
import type { Limits } from '../../../linear/solver.js';
import { Doing, during } from '../../../support/accounts.js';
import type { Algorithm } from './algorithm.js';
import type { Correction } from './correction.js';
import type { MixturePhase } from './mixture-phase.js';
import type { Mixture } from './mixture.js';

/** The predictor cuts its residual to this many times the tolerance, within these bounds. */
const PREDICTOR = { factor: 50, least: 1e-6, most: 0.05, maxIterations: 30 };

/** PISO: each phase's momentum alone, and then corrections in which all drag is implicit. */
export class Segregated implements Algorithm {
  private readonly predictor: Corrector;
  private readonly limits: Limits;
  private readonly residual: Float64Array;
  /** What the components' shared matrix lacks for each [kg/s]. */
  private readonly extras: readonly Float64Array[];

  constructor(
    private readonly mixture: Mixture,
    private readonly correction: Correction,
    private readonly iterates: boolean,
  ) {
    const { mesh, settings } = mixture;
    // Sweeps are as good for a trace of a phase as for its bulk, which a Krylov method is not.
    const choice = { method: 'symmetricGaussSeidel', preconditioner: 'none' } as const;
    this.predictor = new Corrector(
      mesh.sparsity,
      { blockSize: 1, isSymmetric: false },
      SINGLE,
      choice,
    );
    const { factor, least, most, maxIterations } = PREDICTOR;
    const tolerance = Math.max(least, Math.min(most, factor * settings.solver.tolerance));
    this.limits = { tolerance, maxIterations };
    this.residual = mesh.newOwnedArray();
    this.extras = mixture.phases[0].velocity.components.map(() => mesh.newOwnedArray());
  }

  wantsResiduals(): boolean {
    return this.iterates;
  }

  improve(isMeasured: boolean): number {
    const { mixture, correction } = this;
    const { correctors = 1 } = mixture.settings.solver;
    let iterations = 0;
    correction.prepare(0);
    for (let round = 0; round < correctors; round++) {
      for (const phase of mixture.moving) {
        if (round > 0 || !isMeasured)
          during(Doing.assembly, () => phase.momentum.equation.findResiduals(mixture.rate));
        iterations += this.predict(phase);
        during(Doing.assembly, () => phase.follow(mixture.time));
      }
      correction.predictFluxes();
      iterations += correction.correct(round === correctors - 1);
    }
    return iterations;
  }

  /** Solves for the velocity under its last net gradient. */
  private predict({ mesh, velocity, volumes, net, momentum: { equation } }: MixturePhase): number {
    const { predictor, residual, extras } = this;
    let [iterations, hasExtras] = [0, 0];
    for (const extra of extras) extra.fill(0);
    equation.linearise((cell, row, column, value) => {
      if (row === column) extras[row][cell] += value;
      hasExtras = 1;
    });
    hasExtras = mesh.comm.max(hasExtras);
    equation.withMatrix(this.mixture.rate, (matrix) => {
      dropTurnedCouplings(matrix, velocity);
      velocity.values.forEach((u, axis) => {
        inCells(mesh)`${matrix.diagonal} += ${extras[axis]} - ${extras[axis - 1] ?? 0};
          ${residual} = ${equation.residuals[axis]} - ${volumes} * ${net.inCells[axis]}`;
        if (axis === 0 || hasExtras) predictor.setMatrix(matrix);
        iterations += predictor.correct(u, residual, this.limits);
      });
    });
    return iterations;
  }
}

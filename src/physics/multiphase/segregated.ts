import { dropTurnedCouplings } from '../../fv/flow/turned-blocks.js';
import { allocate } from '../../kernels/arena.js';
import { clear, kernels, SINGLE } from '../../kernels/kernels.js';
import { Corrector } from '../../linear/corrector.js';
import type { Limits } from '../../linear/solver.js';
import { Doing, during } from '../../support/accounts.js';
import type { Algorithm } from './algorithm.js';
import type { Correction } from './correction.js';
import type { Mixture } from './mixture.js';
import type { PhaseMomentum } from './momentum.js';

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
    this.residual = allocate(Float64Array, mesh.cellCount);
    this.extras = mixture.phases[0].velocities.map(() => allocate(Float64Array, mesh.cellCount));
  }

  improve(isMeasured: boolean): number {
    const { mixture, correction } = this;
    const { correctors = 1 } = mixture.settings.solver;
    let iterations = 0;
    correction.prepare(0);
    for (let round = 0; round < correctors; round++) {
      for (const momentum of mixture.momenta) {
        if (round > 0 || !isMeasured)
          during(Doing.assembly, () => momentum.findDemands(mixture.rate));
        iterations += this.predict(momentum);
        during(Doing.assembly, () => momentum.follow());
      }
      correction.predictFluxes();
      iterations += correction.correct(round === correctors - 1);
    }
    return iterations;
  }

  /** Solves for the velocity under its last net gradient. */
  private predict(momentum: PhaseMomentum): number {
    const { predictor, residual, extras } = this;
    const { mesh, velocity, velocities, netGradients, setting } = momentum.phase;
    const { cellCount } = mesh;
    if (setting.frozen) return 0;
    let [iterations, lacks] = [0, 0];
    extras.forEach(clear);
    momentum.linearise((cell, row, column, value) => {
      if (row === column) extras[row][cell] += value;
      lacks = 1;
    });
    lacks = mesh.comm.max(lacks);
    momentum.withMatrix(this.mixture.rate, (matrix) => {
      const { diagonal } = matrix;
      dropTurnedCouplings(matrix, velocity);
      velocities.forEach((u, axis) => {
        kernels.combine(diagonal, 1, diagonal, 1, extras[axis], cellCount);
        if (axis === 0 || lacks) predictor.setMatrix(matrix);
        kernels.combine(diagonal, 1, diagonal, -1, extras[axis], cellCount);
        kernels.combine(residual, 1, momentum.demands[axis], -1, netGradients[axis], cellCount);
        kernels.multiplyAndDot(residual, momentum.volumes, residual, cellCount);
        iterations += predictor.correct(u, residual, this.limits);
      });
    });
    return iterations;
  }
}

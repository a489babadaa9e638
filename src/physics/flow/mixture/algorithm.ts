import type { SolverState } from '../../../support/archive.js';

/** One way to bring the fields closer to solving a step. Methods are collective. */
export interface Algorithm {
  /** Called before the first step, and before any checkpoint is read. */
  prime?(): void;
  /** Called while the residuals' own fluxes are in place, with the larger residual. */
  observe?(residual: number, isFirstOfStep: boolean): void;
  /** The mixture is up to date and, if it `isMeasured`, so are the residuals. Returns the linear iterations. */
  improve(isMeasured: boolean): number;
  persist?(solverState: SolverState): void;
}

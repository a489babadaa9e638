import type { Archive, SolverState } from '../../../support/archive.js';

/** One way to bring the fields closer to solving a step. Methods are collective. */
export interface Algorithm {
  /** Called before the first step, and before any checkpoint is read. */
  prime?(): void;
  /** Called at the start of each step, once the mixture is up to date. */
  improveFirstGuess?(): void;
  /** Whether the residuals are to be measured, after so many iterations of a step. If not, any iteration has been enough. */
  wantsResiduals(iterations: number): boolean;
  /** Called while the residuals' own fluxes are in place, with the larger residual. */
  observe?(residual: number, iterations: number): void;
  /** Whether the step may end though the last residual is above the tolerance. */
  isSatisfied?(): boolean;
  /** The mixture is up to date and, if it `isMeasured`, so are the residuals. Returns the linear iterations. */
  improve(isMeasured: boolean): number;
  persist?(archive: Archive, solverState?: SolverState): void;
}

import type { Progress } from '../../fv/solve/iteration.js';
import type { Step } from '../../fv/time/clock.js';
import type { Archive, SolverState } from '../../support/archive.js';
import type { Divergence } from '../../support/errors.js';
import type { Flow, Speeds } from './flow.js';
import type { TransportedScalar } from './transported-scalar.js';

export interface StepOutcome extends Progress {
  /** Set if the step has failed. It must be called before the fields go back. */
  readonly failure?: () => Divergence;
  /** Whether a shorter step would fail too. */
  readonly isFinal?: boolean;
}

/** Hears of each iteration of a steady case, and says whether to go on. */
export type SteadyReport = (progress: Progress) => boolean;

/** Equations that are converged together. Methods are collective. */
export interface EquationGroup {
  /** One for each residual. */
  readonly names: readonly string[];
  readonly scalars: readonly TransportedScalar[];
  readonly tolerance: number;
  solveStep(step: Step): StepOutcome;
  /** Prepares the first guess of a steady case, and returns its residuals. */
  startSteady(): number[];
  solveSteady(report: SteadyReport): Progress;
}

/**
 * How pressure and velocity are coupled. One fluid keeps a pressure matrix for the whole run, while a
 * mixture balances the momentum of its phases at each face. Methods are collective.
 */
export interface Coupling extends EquationGroup {
  readonly flow: Flow;
  readonly speeds: Speeds;
  /** Outer iterations, and steps that were tried again. */
  readonly counts: { iterations: number; retries: number };
  /** The limits to which scalars that only follow the flow are converged. */
  readonly scalarLimits: { readonly tolerance: number; readonly maxIterations?: number };
  /** Whether even a step of fixed length is cut when it fails. */
  readonly cutsFixedSteps: boolean;
  /** Whether a first-order step, too, starts from an extrapolation. */
  readonly alwaysExtrapolates: boolean;
  /** The Courant number of a step of 1 s. */
  courantRate(isStart: boolean): number;
  /** The inverse of the longest step for which explicit terms are stable, even if the case fixes its steps [1/s]. */
  stabilityRate?(): number;
  /** Called once the flow has the rate of its first step, before any checkpoint is read. */
  prime(): void;
  /** Called before each step is chosen. */
  beforeStep?(): void;
  /** Called once the state has its old values and first guesses. */
  beginStep(step: Step): void;
  /** Ends a step that stands, and returns any linear iterations that this takes. */
  commitStep(step: Step): number;
  /** Follows fields that have been put back. `isFinal` says that no step will follow. */
  follow(isFinal: boolean): void;
  /** What a time step needs beyond the state. */
  persist(archive: Archive, solverState?: SolverState): void;
  /** All that a steady case needs, but for its scalars. */
  persistSteady(archive: Archive): void;
}

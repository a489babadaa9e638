import type { ScalarField } from '../fv/field.js';
import type { Slopes } from '../fv/slopes.js';
import type { Statistics } from '../fv/statistics.js';
import type { Step } from '../fv/time/clock.js';
import type { Effort } from '../linear/solver.js';

/** One rank's part of a physical problem, as a run drives it. Every method is collective. */
export interface Model {
  readonly field: ScalarField;
  solveSteady(observe: (effort: Effort) => void): Effort;
  advance(step: Step): Effort;
  slopes(): Slopes;
  /** The field less the case's exact solution, if it gives one. */
  error(time: number): Statistics | undefined;
}

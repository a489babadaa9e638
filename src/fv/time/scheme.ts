import type { Equation } from '../equation.js';
import type { Adaptation } from './adaptive-clock.js';
import type { Step } from './clock.js';
import type { History } from './history.js';
import type { Ledger } from './ledger.js';

export interface SchemeOptions {
  readonly theta?: number;
  readonly dampedStart: boolean;
  /** The first steps that are plain implicit Euler, in place of a damped start. */
  readonly eulerSteps?: number;
  /** The longest step that the case asks for [s]. */
  readonly longestStep: number;
}

/** What a time scheme works with. */
export interface SchemeContext extends SchemeOptions {
  readonly equation: Equation;
  readonly history: History;
  readonly ledger: Ledger;
  /** Solves capacity (φ − old value) / size = inflow(φ, time) for the field, and books the inflow. */
  implicitEuler(oldValue: Float64Array, size: number, time: number): void;
}

export interface TimeScheme {
  /** Takes the field through one step, and leaves the equation at the step's end. Collective. */
  advance(step: Step, isFirstOrder?: boolean): void;
  /** That of the last step, if the scheme can fall back on a first-order one. */
  readonly oldValue?: Float64Array;
  /** Left out by schemes whose step cannot adapt. */
  readonly errorConstants?: Adaptation['errorConstants'];
}

import type { Equation } from '../equation.js';
import type { Step } from './clock.js';

/** What a time scheme works with. */
export interface SchemeContext {
  readonly equation: Equation;
  /** The step that the case asks for [s]. */
  readonly step: number;
  readonly theta?: number;
  readonly dampedStart: boolean;
  /** Solves capacity (φ − anchor) / size = inflow(φ, time) for the field. */
  implicitEuler(anchor: Float64Array, size: number, time: number): void;
}

/** Takes the field through one step, and leaves the equation at the step's end. Collective. */
export type Advance = (step: Step) => void;

export type TimeScheme = (context: SchemeContext) => Advance;

import type { Property } from '../../../fv/property.js';
import type { EquationOfState } from '../../models/state/equation-of-state.js';
import type { VariableDensity } from '../thermodynamics/variable-density.js';

/** How much colder than at rest the fluid is that enters each boundary face of the whole mesh [K]. */
export interface Cooling {
  readonly values: Float64Array;
  version: number;
}

/** What makes one fluid compressible. The case's settings have its density and specific heat at a reference state. */
export interface CompressibleParts {
  readonly equation: EquationOfState;
  readonly density: VariableDensity;
  /** That of the reference state [Pa]. */
  readonly pressure: number;
  /** That of sound, if the steps resolve it, and otherwise 0 [m/s]. */
  readonly soundSpeed: number;
  /** Set if the equation of state gives them. */
  readonly viscosity?: Property;
  readonly conductivity?: Property;
  readonly isInviscid: boolean;
  readonly cooling: Cooling;
  /** The share of its slope that convection may use in each cell of the whole mesh, which falls at a shock. */
  readonly slopeShares: Float64Array;
  /** How far compression and friction may take the temperature beyond those that are given [K]. */
  readonly margin: { value: number };
}

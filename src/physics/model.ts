import type { Laplacian } from '../fv/diffusion/laplacian.js';
import type { Equation } from '../fv/equation.js';
import type { Property } from '../fv/property.js';

/** One rank's part of a physical problem, ready to be solved. */
export interface Model {
  readonly equation: Equation;
  /** The term that knows the field's gradient and its flow through the boundary. */
  readonly diffusion: Laplacian;
  readonly exact?: Property;
}

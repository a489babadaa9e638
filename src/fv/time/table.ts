import { explicitEuler, heun } from './explicit.js';
import { bdf2, thetaScheme } from './implicit.js';
import type { SchemeContext, TimeScheme } from './scheme.js';

interface Entry {
  /** The earlier levels that the scheme reads, or goes back to when a step fails. */
  readonly depth: number;
  make(context: SchemeContext): TimeScheme;
}

export const timeSchemes = {
  explicitEuler: { depth: 0, make: explicitEuler },
  heun: { depth: 0, make: heun },
  implicitEuler: { depth: 1, make: (context) => thetaScheme(context, 1) },
  crankNicolson: { depth: 1, make: (context) => thetaScheme(context, 0.5) },
  theta: { depth: 1, make: (context) => thetaScheme(context, context.theta ?? 0.5) },
  bdf2: { depth: 1, make: bdf2 },
  boundedBdf2: { depth: 1, make: bdf2 },
} satisfies Record<string, Entry>;

export type TimeSchemeName = keyof typeof timeSchemes;

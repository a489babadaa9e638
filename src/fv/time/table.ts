import { explicitEuler, heun } from './explicit.js';
import { bdf2, thetaScheme } from './implicit.js';
import type { TimeScheme } from './scheme.js';

export const timeSchemes = {
  explicitEuler,
  heun,
  implicitEuler: (context) => thetaScheme(context, 1),
  crankNicolson: (context) => thetaScheme(context, 0.5),
  theta: (context) => thetaScheme(context, context.theta ?? 0.5),
  bdf2,
} satisfies Record<string, TimeScheme>;

export type TimeSchemeName = keyof typeof timeSchemes;

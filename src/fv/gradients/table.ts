import type { GradientScheme } from './gradient.js';
import { GreenGauss } from './green-gauss.js';
import { LeastSquares } from './least-squares.js';

export const gradientSchemes = {
  leastSquares: (field, rows) => new LeastSquares(field, rows),
  greenGauss: (field, rows) => new GreenGauss(field, rows),
} satisfies Record<string, GradientScheme>;

export type GradientName = keyof typeof gradientSchemes;

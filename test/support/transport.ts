import { readVtu } from '#bench/support/read-vtu';
import { join } from 'node:path';
import { solve } from './running.js';

export const LIMITERS = [
  'smart',
  'minmod',
  'limitedLinear',
  'sweby',
  'superBee',
  'vanLeer',
  'muscl',
];

/** Runs a case of transport. `cells()` gives the values and centres of a mesh of hexahedra. */
export async function carry(source, options = { threads: 1 }) {
  const input = typeof source === 'string' ? source : { physics: 'transport', ...source };
  const { summary, out } = await solve(input, options);
  const cells = () => {
    const { cellData, centres } = readVtu(join(out, summary.result));
    return Array.from(cellData.scalar, (value, cell) => ({
      value,
      x: centres[3 * cell],
      y: centres[3 * cell + 1],
    }));
  };
  return { summary, out, cells, error: summary.errors?.scalar };
}

export const largestError = ({ min, max }) => Math.max(-min, max);

/** How far the field strays from [0, 1]. */
export const overshoot = ({ fields: { scalar } }) => Math.max(0, -scalar.min, scalar.max - 1);

export const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

export const TIGHT = { tolerance: 1e-13 };

/** From 1 to 0 over a unit length, at a Péclet number of P (Moukalled et al. 2016, chapter 11). */
export const line = (convection, cells, P, box = {}) => ({
  mesh: { box: { size: [1], cells: [cells], ...box } },
  velocity: [P],
  diffusivity: 1,
  boundaries: { xmin: { value: 1 }, xmax: { value: 0 } },
  schemes: { convection },
  solver: TIGHT,
  exact: `1 - (exp(${P}*x) - 1)/(exp(${P}) - 1)`,
});

/** A step that enters the unit cube askew. */
export const STEP_IN_CUBE = {
  velocity: [1, 0.7, 0.3],
  boundaries: { xmin: { value: 1 }, ymin: { value: 0 }, zmin: { value: 0 }, '*': 'zeroGradient' },
};

/** A smooth field in the unit cube, carried with a little diffusion. */
export const WAVE_IN_CUBE = {
  velocity: [1, 0.5, 0],
  diffusivity: 0.02,
  source: '2*cos(2*x + 1)*cos(3*y) + sin(2*x + 1)*(0.26*cos(3*y) - 1.5*sin(3*y))',
  boundaries: { 'z*': 'symmetry', '*': { value: 'sin(2*x + 1)*cos(3*y)' } },
  exact: 'sin(2*x + 1)*cos(3*y)',
};

import { expect, test } from 'vitest';
import { solve } from '../support/running.js';

const SIDES = { left: [0.5 - 1e-9], right: [0.5 + 1e-9] };
const bar = (more) => ({
  mesh: { box: { size: [1], cells: [6] } },
  material: { conductivity: 1 },
  solver: { tolerance: 1e-12 },
  probes: SIDES,
  ...more,
});

test.each([1, 2, 3])(
  'a profile does not jump between regular cells, on %i threads',
  async (threads) => {
    // T = x³, which the two cells extrapolate to values 0.002 apart.
    const { summary } = await solve(
      bar({ heatSource: '-6*x', boundaries: { '*': { temperature: 'x^3' } } }),
      { threads },
    );
    const { left, right } = summary.probes;
    expect(left.temperature).toBeCloseTo(right.temperature, 7);
    expect(left.temperature).toBeCloseTo(0.125, 1);
  },
);

test.each([1, 2, 3])('a profile keeps its jump at a contact, on %i threads', async (threads) => {
  // The contact resists as much as the whole bar, and so takes half of the drop.
  const { summary } = await solve(
    bar({
      mesh: { box: { size: [1], cells: [6] }, zones: { near: { where: 'x < 0.5' } } },
      contacts: [{ between: ['near'], resistance: 1 }],
      boundaries: { xmin: { temperature: 0 }, xmax: { temperature: 1 } },
    }),
    { threads },
  );
  expect(summary.probes.left.temperature).toBeCloseTo(0.25, 7);
  expect(summary.probes.right.temperature).toBeCloseTo(0.75, 7);
});

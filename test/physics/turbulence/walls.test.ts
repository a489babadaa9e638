import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TriangleTree } from '#src/mesh/triangle-tree';
import { kaderShare, solveSpalding } from '#src/physics/flow/turbulence/wall-laws';
import { flow } from '../../support/flows.js';

test("Spalding's law is solved from any Reynolds number", () =>
  fc.assert(
    fc.property(fc.double({ min: -3, max: 1.7, noNaN: true }), (power) => {
      const u = 10 ** power;
      const z = 0.41 * u;
      const y = u + (Math.expm1(z) - z - z ** 2 / 2 - z ** 3 / 6) / 9.8;
      const found = {};
      solveSpalding(found, u * y);
      expect(found.u / u).toBeCloseTo(1, 10);
    }),
    { seed: 1 },
  ));

test("Kader's law has its values at y⁺ 30, and is conduction at the wall", () => {
  expect(kaderShare(30, 0.71) * 30 * 0.71).toBeCloseTo(10.8193, 3);
  expect(kaderShare(30, 7) * 30 * 7).toBeCloseTo(48.0597, 3);
  expect([kaderShare(0, 7), kaderShare(1e-3, 0.01)]).toEqual([1, 1]);
});

test('a tree finds the nearest point of any triangles, even of those without area', () => {
  const whole = fc.integer({ min: -4, max: 4 });
  const numbers = (length) => fc.array(whole, { minLength: length, maxLength: length });
  const STEPS = 40;
  fc.assert(
    fc.property(
      fc.array(numbers(9), { minLength: 1, maxLength: 20 }),
      numbers(3),
      (triangles, point) => {
        let sampled = Infinity;
        for (const c of triangles)
          for (let i = 0; i <= STEPS; i++)
            for (let j = 0; i + j <= STEPS; j++) {
              const gap = (k) =>
                c[k] + (i * (c[3 + k] - c[k]) + j * (c[6 + k] - c[k])) / STEPS - point[k];
              sampled = Math.min(sampled, Math.hypot(gap(0), gap(1), gap(2)));
            }
        const tree = new TriangleTree(Float64Array.from(triangles.flat()));
        const found = tree.distanceFrom(Float64Array.from(point), 0, Infinity);
        // The nearest sample is within one step, of at most 14/40, of the nearest point.
        expect(found).toBeLessThanOrEqual(sampled + 1e-12);
        expect(found).toBeGreaterThan(sampled - 14 / STEPS);
      },
    ),
    { seed: 1, numRuns: 40 },
  );
});

test.each([1, 3])(
  'the wall distance counts solids and their periodic images, on %i threads',
  async (threads) => {
    const { cells } = await flow(
      {
        mesh: {
          box: { size: [2, 1], cells: [20, 10] },
          zones: { block: { where: 'x > 0.1 && x < 0.4 && y > 0.4 && y < 0.7' } },
          periodic: [['xmin', 'xmax']],
        },
        material: { density: 1, viscosity: 1e-9 },
        zones: { block: { solid: { conductivity: 1 } } },
        turbulence: { model: 'kOmegaSST' },
        initial: { turbulence: { turbulentEnergy: 1, lengthScale: 1e6 } },
        boundaries: { ymin: 'wall', ymax: 'slip' },
        time: { end: 1e-12, step: 1e-12 },
      },
      { threads },
    );
    // Eddies start as large as the distance d allows, so ω = √k / (C_μ^¼ κ d).
    cells().specificDissipation.forEach((omega, cell) => {
      const [x, y] = [((cell % 20) + 0.5) / 10, (Math.floor(cell / 20) + 0.5) / 10];
      const toBlock = (at) =>
        Math.hypot(Math.max(0.1 - at, 0, at - 0.4), Math.max(0.4 - y, 0, y - 0.7));
      const exact = Math.min(y, toBlock(x), toBlock(x - 2));
      if (exact > 0) expect(1 / (0.09 ** 0.25 * 0.41 * omega)).toBeCloseTo(exact, 8);
    });
  },
);

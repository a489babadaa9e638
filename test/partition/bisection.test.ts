import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bisectCoordinates } from '#partition/bisection';
import { edgeCut } from '#partition/quality';
import { grid, range, seeded } from './graphs.js';

const ones = (count) => new Int32Array(count).fill(1);

test.each([
  { sides: [8, 8, 8], parts: 8, cut: 3 * 64 },
  { sides: [4, 12, 4], parts: 3, cut: 2 * 16 },
  { sides: [3, 3, 21], parts: 7, cut: 6 * 9 },
  { sides: [9, 8, 1], parts: 2, cut: 8 + 1 }, // one step, halfway along the middle layer
])('a $sides grid in $parts parts is cut by planes', ({ sides, parts, cut }) => {
  const { graph, coordinates } = grid(...sides);
  const part = bisectCoordinates(coordinates(), parts, ones(graph.start.length - 1));
  expect(edgeCut(graph, part)).toBe(cut);
});

test('points on a line, coincident or not, fall into equal runs of their sorted order', () => {
  const positions = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 1, size: 'medium' });
  const property = fc.property(positions, fc.nat(), (xs, choice) => {
    const parts = 1 + (choice % xs.length);
    const part = bisectCoordinates(
      Float64Array.from(xs.flatMap((x) => [x, 0, 0])),
      parts,
      ones(xs.length),
    );

    const sorted = range(xs.length).sort((a, b) => xs[a] - xs[b]);
    expect(sorted.map((point) => part[point])).toEqual([...part.toSorted()]);
    for (const p of range(parts)) {
      const size = part.filter((value) => value === p).length;
      expect(Math.abs(size - xs.length / parts)).toBeLessThan(1);
    }
  });
  fc.assert(property, seeded);
});

test('points of any weights are shared out to within one at each end', () => {
  const weights = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 40, maxLength: 200 });
  const property = fc.property(weights, fc.integer({ min: 1, max: 7 }), (list, parts) => {
    const coordinates = Float64Array.from(list.flatMap((_, k) => [(7 * k) % 31, k % 5, 0]));
    const loads = Array(parts).fill(0);
    bisectCoordinates(coordinates, parts, Int32Array.from(list)).forEach(
      (p, k) => (loads[p] += list[k]),
    );
    const mean = list.reduce((sum, weight) => sum + weight) / parts;
    for (const load of loads) expect(Math.abs(load - mean)).toBeLessThan(2 * 9);
  });
  fc.assert(property, seeded);
});

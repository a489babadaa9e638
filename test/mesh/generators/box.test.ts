import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countCells, generateMesh } from '#src/mesh/generators/generate';
import {
  cellVolumes,
  expectValidMesh,
  measureCells,
  patchPoints,
} from '../../support/mesh-checks.js';
import { lattice, sum } from '../../support/vectors.js';
import { boxMesh } from '../../support/pieces.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const product = (numbers) => numbers.reduce((total, value) => total * value);

test('any box is a valid mesh, scaled in its used directions only', () => {
  const axis = fc.record({
    size: between(0.1, 10),
    cells: fc.integer({ min: 1, max: 5 }),
    origin: between(-5, 5),
    grading: fc.oneof(between(0.1, 10), fc.record({ parabolic: between(0, 5) })),
  });
  const axes = fc.array(axis, { minLength: 1, maxLength: 3 });
  const property = fc.property(axes, fc.constantFrom(1, 0.001), (axes, scale) => {
    const entries = Object.keys(axes[0]).map((key) => [key, axes.map((axis) => axis[key])]);
    const box = Object.fromEntries(entries);
    const mesh = generateMesh({ box, scale });
    expectValidMesh(mesh);
    expect(mesh.dimensions).toBe(axes.length);
    expect(mesh.cellCount).toBe(countCells({ box }));
    expect(sum(cellVolumes(mesh)) / product(box.size) / scale ** axes.length).toBeCloseTo(1, 10);

    axes.forEach(({ origin, size }, d) => {
      const liesAt = (end, position) =>
        patchPoints(mesh, 'xyz'[d] + end).every((point) => point[d] === scale * position);
      expect(liesAt('min', origin)).toBe(true);
      expect(liesAt('max', origin + size)).toBe(true);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('cells are numbered with x fastest', () => {
  const cells = measureCells(
    boxMesh({ size: [2, 3, 4], cells: [2, 3, 4], origin: [-0.5, -0.5, -0.5] }),
  );
  expect(cells.map(({ vertexMean }) => vertexMean)).toEqual(lattice(2, 3, 4));
});

test('one empty patch closes the unused directions, half a metre either side of 0', () => {
  const mesh = boxMesh({ size: [1], cells: [5] });
  expect(mesh.patches).toEqual([
    { name: 'xmin', kind: 'boundary', start: 4, count: 1 },
    { name: 'xmax', kind: 'boundary', start: 5, count: 1 },
    { name: 'empty', kind: 'empty', start: 6, count: 20 },
  ]);
  expect(new Set(mesh.points.filter((_, at) => at % 3 > 0))).toEqual(new Set([-0.5, 0.5]));
});

test('an impossible grading is reported at its key', () => {
  const build = () => boxMesh({ size: [1, 2], cells: [4, 4], grading: [1, { firstCell: 2 }] });
  const key = ['mesh', 'box', 'grading', 1, 'firstCell'];
  expect(build).toThrow(expect.objectContaining({ key }));
});

test('cells can be counted in a mesh far too large to make', () => {
  expect(countCells({ box: { size: [1, 1, 1], cells: [1e5, 1e5, 1e5] } })).toBe(1e15);
  expect(countCells({ sphere: { radius: 1, cells: 1e5 } })).toBe(7e15);
});

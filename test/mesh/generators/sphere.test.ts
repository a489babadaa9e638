import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countCells } from '#src/mesh/generators/generate';
import {
  cellVolumes,
  expectValidMesh,
  measureCells,
  patchPoints,
} from '../../support/mesh-checks.js';
import { longTest } from '../../support/system.js';
import { sum } from '../../support/vectors.js';
import { sphereMesh } from '../../support/pieces.js';

test('any sphere is a valid mesh with its patch on the surface', () => {
  const count = fc.integer({ min: 1, max: 5 });
  const settings = fc.record(
    {
      radius: fc.constantFrom(1e-6, 1, 6.4e6),
      cells: count,
      radialCells: count,
      grading: fc.double({ min: 0.05, max: 20, noNaN: true }),
    },
    { requiredKeys: ['radius', 'cells'] },
  );
  const property = fc.property(settings, (sphere) => {
    const mesh = sphereMesh(sphere);
    expectValidMesh(mesh);
    expect(mesh.cellCount).toBe(countCells({ sphere }));
    expect(mesh.patches).toMatchObject([{ name: 'surface', count: 6 * sphere.cells ** 2 }]);
    const radii = patchPoints(mesh, 'surface').map((point) => Math.hypot(...point));
    expect(Math.min(...radii) / sphere.radius).toBeCloseTo(1, 14);
    expect(Math.max(...radii) / sphere.radius).toBeCloseTo(1, 14);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

longTest('at 20 cells an edge it has the counts and the volume that OpenFOAM finds', () => {
  const mesh = sphereMesh({ radius: 1, cells: 20 });
  expect(mesh.cellCount).toBe(56_000);
  expect(mesh.points.length / 3).toBe(57_301);
  expect(mesh.neighbour.length).toBe(166_800);
  expect(mesh.patches[0].count).toBe(2_400);
  expect(sum(cellVolumes(mesh))).toBeCloseTo(4.17749, 5);
});

test('one cell a block makes the inscribed cube', () => {
  expect(sum(cellVolumes(sphereMesh({ radius: Math.sqrt(3), cells: 1 })))).toBeCloseTo(8, 12);
});

test('the core comes first, then six caps that match cell for cell', () => {
  const cells = measureCells(sphereMesh({ radius: 2, cells: 3, radialCells: 4, grading: 0.4 }));
  for (const { volume } of cells.slice(0, 27))
    expect(volume).toBeCloseTo(((2 * 0.58428) / 3) ** 3, 14);

  const caps = cells.slice(27);
  caps.forEach(({ volume, vertexMean }, index) => {
    const image = caps[index % 36];
    expect(volume).toBeCloseTo(image.volume, 14);
    expect(Math.hypot(...vertexMean)).toBeCloseTo(Math.hypot(...image.vertexMean), 14);
  });
});

test('grading is the outermost radial width over the innermost', () => {
  const { points } = sphereMesh({ radius: 1, cells: 2, radialCells: 3, grading: 0.25 });
  const onAxis = (x, at) =>
    at % 3 === 0 && x > 0 && Math.hypot(points[at + 1], points[at + 2]) < 1e-12;
  const width = (1 - 0.29214) / 7;
  const expected = [0.29214, 1 - 3 * width, 1 - width, 1];
  expect([...points.filter(onAxis).sort()]).toEqual(expected.map((x) => expect.closeTo(x, 14)));
});

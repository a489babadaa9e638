import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assembleMesh } from '#src/mesh/assemble/assemble';
import { ElementList } from '#src/mesh/assemble/elements';
import { cellVolumes, expectValidMesh } from '../../support/mesh-checks.js';
import { measures } from '../../support/mesh-files.js';
import { lattice, sum } from '../../support/vectors.js';

/** Each element is in the group of its own number. */
function listOf(elements) {
  const list = new ElementList();
  elements.forEach((corners, k) => list.add(corners, corners.length, list.labelFor([k])));
  return list;
}

function assemble(dimensions, points, cells, markers = []) {
  const elements = {
    dimensions,
    points: Float64Array.from(points.flat()),
    cells: listOf(cells),
    markers: listOf(markers),
    zoneName: (group) => `zone${group}`,
    patchName: (group) => `patch${group}`,
  };
  return assembleMesh(elements, 'part').mesh;
}

const CUBE = lattice(2);
const HEXAHEDRON = [0, 1, 3, 2, 4, 5, 7, 6];
const near = (values) => values.map((value) => expect.closeTo(value, 12));

test.each([
  ['tetrahedron', [0, 1, 2, 4], 4, 1 / 6],
  ['pyramid', [0, 1, 3, 2, 4], 5, 1 / 3],
  ['prism', [0, 1, 2, 4, 5, 6], 5, 1 / 2],
  ['hexahedron', HEXAHEDRON, 6, 1],
  ['hexahedron collapsed to a prism', [0, 1, 2, 2, 4, 5, 6, 6], 5, 1 / 2],
  ['hexahedron collapsed to a pyramid', [0, 1, 3, 2, 4, 4, 4, 4], 5, 1 / 3],
  ['hexahedron collapsed to a tetrahedron', [0, 1, 2, 2, 4, 4, 4, 4], 4, 1 / 6],
])('a %s is closed and has its volume, mirrored or not', (_, corners, faceCount, volume) => {
  for (const points of [CUBE, CUBE.map(([x, y, z]) => [-x, y, z])]) {
    const mesh = assemble(3, points, [corners]);
    expectValidMesh(mesh);
    expect(mesh.owner.length).toBe(faceCount);
    expect(cellVolumes(mesh)).toEqual(near([volume]));
  }
});

test('cells keep their order, whatever it is and however each is wound', () => {
  const points = lattice(4, 3, 3).map((place) => place.map((x) => x * x));
  const cellAt = ([i, j, k]) =>
    HEXAHEDRON.map((corner) => CUBE[corner]).map(([a, b, c]) => i + a + 4 * (j + b + 3 * (k + c)));
  const orders = fc.shuffledSubarray(lattice(3, 2, 2), { minLength: 12 });
  const mirrorings = fc.array(fc.boolean(), { minLength: 12, maxLength: 12 });

  const property = fc.property(orders, mirrorings, (places, mirrored) => {
    const cells = places
      .map(cellAt)
      .map((c, k) => (mirrored[k] ? [...c.slice(4), ...c.slice(0, 4)] : c));
    const mesh = assemble(3, points, cells);
    expectValidMesh(mesh);
    expect(mesh.neighbour.length).toBe(20);
    const volumes = places.map(([i, j, k]) => (2 * i + 1) * (2 * j + 1) * (2 * k + 1));
    expect(cellVolumes(mesh)).toEqual(near(volumes));
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test('a tangled cell stays inverted', () => {
  // Four tetrahedra fill a fifth. Their common point has strayed through its base.
  const points = [...CUBE, [0.2, 0.2, -0.1]];
  const cells = [0, 1, 2, 3].map((k) => [0, 1, 2, 4].with(k, 8));
  const volumes = cellVolumes(assemble(3, points, cells));
  expect(volumes).toEqual(near([0.7 / 6, 0.2 / 6, 0.2 / 6, -0.1 / 6]));
});

test('surfaces of either winding become one layer, centred on z = 0', () => {
  const points = lattice(3, 2, 1).map(([x, y]) => [x, y, 7]);
  const cells = [
    [0, 3, 4, 1],
    [1, 2, 5],
    [1, 4, 5, 5],
  ];
  const mesh = assemble(2, points, cells, [[3, 0]]);
  expectValidMesh(mesh);
  expect(new Set(mesh.points.filter((_, at) => at % 3 === 2))).toEqual(new Set([-0.5, 0.5]));
  expect(measures(mesh).patches).toEqual({ patch0: 1, unnamed: 5, empty: 4 });
  expect(mesh.patches.map(({ kind }) => kind)).toEqual(['boundary', 'boundary', 'empty']);
});

test('lines become bars of unit section', () => {
  const points = [0, 1, 3].map((x) => [x, 2, 2]);
  const mesh = assemble(
    1,
    points,
    [
      [0, 1],
      [2, 1],
    ],
    [[0], [2]],
  );
  expectValidMesh(mesh);
  expect(measures(mesh)).toEqual({
    volume: 3,
    patches: { patch0: 1, patch1: 1, empty: 12 },
    zones: { zone0: 1, zone1: 2 },
  });
});

test('a fan of many cells about one point is matched', () => {
  const count = 3000;
  const angles = Array.from({ length: count }, (_, k) => (2 * Math.PI * k) / count);
  const points = [[0, 0, 0], ...angles.map((angle) => [Math.cos(angle), Math.sin(angle), 0])];
  const cells = angles.map((_, k) => [0, k + 1, ((k + 1) % count) + 1]);
  const mesh = assemble(2, points, cells);
  expect(mesh.neighbour.length).toBe(count);
  expect(sum(cellVolumes(mesh))).toBeCloseTo((count / 2) * Math.sin(angles[1]), 10);
});

test.each([
  [3, [[0, 1, 2, 2]], 'part: cell 1, near (0, 0, 0), repeats its corners'],
  [3, [[0, 1, 0, 2, 4, 5, 7, 6]], 'flat or pinched'],
  [3, [4, 5, 6].map((apex) => [0, 1, 2, apex]), 'a face that cells 1 and 2 already share'],
  [2, [[0, 1, 7]], 'probably lacks a Physical Volume'],
  [1, [[0, 3]], 'do not run along x'],
])('in %iD, %j is refused', (dimensions, cells, message) => {
  expect(() => assemble(dimensions, CUBE, cells)).toThrow(message);
});

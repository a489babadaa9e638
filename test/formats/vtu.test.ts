import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeVtu, writeVtuTemplate } from '#src/formats/vtu';
import { findCellFaces } from '#src/mesh/cell-faces';
import { runTeam } from '#src/parallel/team';
import { readVtu } from '#bench/support/read-vtu';
import { cellLoops, measureCells, pointAt } from '../support/mesh-checks.js';
import { meshFromCells, mixedCube, polyhedralCube } from '../support/meshes.js';
import { temporaryFolder } from '../support/system.js';
import { add, lattice, sum } from '../support/vectors.js';
import { readWithVtk, testWithVtk } from '../support/vtk.js';
import { boxMesh, sphereMesh } from '../support/pieces.js';

const VTK = { tetrahedron: 10, hexahedron: 12, pyramid: 14, polyhedron: 42 };
const ODD_NAME = 'velocity.<"air" & 水>';
const ARRAYS = [
  { name: 'temperature', components: 1 },
  { name: ODD_NAME, components: 3 },
];

const valuesFor = ({ cellCount }, shift = 0) =>
  ARRAYS.map(({ components }) =>
    Float64Array.from({ length: components * cellCount }, (_, at) => shift + components + at / 3),
  );

const slabsFor = (mesh, shift) => (array) => ({ start: 0, values: valuesFor(mesh, shift)[array] });

const templateIn = (folder, mesh) =>
  writeVtuTemplate(join(folder, 'template'), mesh, findCellFaces(mesh), ARRAYS);

function writeResult(mesh, template = templateIn(temporaryFolder(), mesh)) {
  const path = `${template.path}.vtu`;
  writeVtu(template, path, slabsFor(mesh), { time: 0.26, last: true });
  return path;
}

/** Checks that VTK finds each cell in its place and with its values, and returns all it finds. */
function expectVtkToRead(mesh) {
  const found = readWithVtk(writeResult(mesh));
  const [temperature, velocity] = valuesFor(mesh);
  expect(found.time).toBe(0.26);
  expect(found.cellData).toEqual({ temperature: [...temperature], [ODD_NAME]: [...velocity] });
  expect(found.pointCount).toBe(mesh.points.length / 3);
  expect(Math.min(...found.volumes)).toBeGreaterThan(0);
  const vertexMeans = measureCells(mesh).flatMap(({ vertexMean }) => vertexMean);
  expect(found.vertexMeans.flat()).toEqual(vertexMeans.map((x) => expect.closeTo(x, 12)));
  return found;
}

const closeToVolumes = (mesh) => measureCells(mesh).map(({ volume }) => expect.closeTo(volume, 12));

/** A pyramid whose hanging node gives it two triangles and three quadrilaterals, and a plain one. */
function hangingNodeMesh() {
  const square = (x) => lattice(2, 2, 1).map(([i, j]) => [x + i, j, 0]);
  const points = [...square(0), [0, 0, 3], [0, 0, 1], ...square(2), [2, 0, 3]];
  const loops = (text) => text.split(' ').map((loop) => [...loop].map((c) => parseInt(c, 16)));
  return meshFromCells(points, [loops('0231 0145 134 324 2054'), loops('6897 67a 79a 98a 86a')]);
}

/** A cube of polyhedra beside a cube of all the standard shapes. */
function everyCellType() {
  const [left, right] = [polyhedralCube(2), mixedCube(2)];
  const pointsOf = (mesh, shift) =>
    Array.from({ length: mesh.points.length / 3 }, (_, label) => add(pointAt(mesh, label), shift));
  const relabel = (loop) => loop.map((label) => label + left.points.length / 3);
  return meshFromCells(
    [...pointsOf(left, [0, 0, 0]), ...pointsOf(right, [2, 0, 0])],
    [...cellLoops(left), ...cellLoops(right).map((loops) => loops.map(relabel))],
  );
}

testWithVtk('VTK reads a sphere', () => {
  const { types, volumes } = expectVtkToRead(sphereMesh({ radius: 1, cells: 8 }));
  expect(new Set(types)).toEqual(new Set([VTK.hexahedron]));
  expect(sum(volumes) / ((4 / 3) * Math.PI)).toBeCloseTo(1, 1);
});

testWithVtk('VTK reads a graded 2D box', () => {
  const { volumes } = expectVtkToRead(boxMesh({ size: [7, 2], cells: [3, 2], grading: [4, 1] }));
  expect(volumes).toEqual([1, 2, 4, 1, 2, 4].map((volume) => expect.closeTo(volume, 12)));
});

testWithVtk('VTK finds each standard shape the right way out, and prisms as polyhedra', () => {
  const mesh = mixedCube(4, { distortion: 0.5 });
  const { types, volumes } = expectVtkToRead(mesh);
  const count = (type) => types.filter((found) => found === type).length;
  expect([VTK.hexahedron, VTK.polyhedron, VTK.pyramid, VTK.tetrahedron].map(count)).toEqual([
    16, 32, 160, 64,
  ]);
  expect(volumes).toEqual(closeToVolumes(mesh));
  expect(sum(volumes)).toBeCloseTo(1, 12);
});

testWithVtk('VTK reads polyhedra among the standard shapes', () => {
  const mesh = everyCellType();
  const { types, volumes } = expectVtkToRead(mesh);
  expect(new Set(types)).toEqual(new Set(Object.values(VTK)));
  expect(volumes).toEqual(closeToVolumes(mesh));
  expect(sum(volumes)).toBeCloseTo(2, 12);
});

testWithVtk('a cell with only the face sizes of a wedge is a polyhedron', () => {
  const { types, volumes } = expectVtkToRead(hangingNodeMesh());
  expect(types).toEqual([VTK.polyhedron, VTK.pyramid]);
  expect(volumes).toEqual([expect.closeTo(1, 12), expect.closeTo(1, 12)]);
});

test.each([
  ['mixed cells', 3, () => mixedCube(3)],
  ['cells of every type', 4, everyCellType],
  ['cells with a rank each', 2, hangingNodeMesh],
])('%s give the same bytes on %d ranks as on one', async (_, size, build) => {
  const mesh = build();
  const path = join(temporaryFolder(), 'template');
  const input = { path, mesh, arrays: ARRAYS };
  const templates = await runTeam(new URL('template-program.js', import.meta.url), input, { size });
  const together = readFileSync(writeResult(mesh, templates.at(-1)));
  expect(together.equals(readFileSync(writeResult(mesh)))).toBe(true);
});

test('each time has its own values, and the last uses the template up', () => {
  const folder = temporaryFolder();
  const mesh = boxMesh({ size: [1], cells: [3] });
  const template = templateIn(folder, mesh);
  for (const time of [0, 1, 2]) {
    writeVtu(template, join(folder, `${time}.vtu`), slabsFor(mesh, time), {
      time,
      last: time === 2,
    });
  }
  expect(readdirSync(folder)).toEqual(['0.vtu', '1.vtu', '2.vtu']);
  for (const time of [0, 1, 2]) {
    expect(readVtu(join(folder, `${time}.vtu`)).cellData.temperature).toEqual(
      valuesFor(mesh, time)[0],
    );
  }
});

test('a mesh of several chunks reads back cell for cell', () => {
  const mesh = boxMesh({ size: [50, 40, 40], cells: [50, 40, 40], origin: [-0.5, -0.5, -0.5] });
  const { volumes, centres } = readVtu(writeResult(mesh));
  const expected = lattice(50, 40, 40).flat();
  expect(volumes.length).toBe(80_000);
  expect(volumes.every((volume) => Math.abs(volume - 1) < 1e-12)).toBe(true);
  expect(expected.every((x, at) => Math.abs(x - centres[at]) < 1e-12)).toBe(true);
});

test('the independent reader finds the volume and centroid of a frustum', () => {
  // One cell a block makes the +z cap a frustum of a pyramid with its apex at the origin.
  const { volumes, centres } = readVtu(writeResult(sphereMesh({ radius: 1, cells: 1 })));
  const [low, high] = [0.29214, 1 / Math.sqrt(3)];
  const volume = (4 / 3) * (high ** 3 - low ** 3);
  expect(volumes[6]).toBeCloseTo(volume, 14);
  expect(centres[3 * 6 + 2]).toBeCloseTo((high ** 4 - low ** 4) / volume, 14);
});

test.each([2, 4])('%i values for 3 cells are refused, and leave no file', (cellCount) => {
  const folder = temporaryFolder();
  const template = templateIn(folder, boxMesh({ size: [1], cells: [3] }));
  const values = slabsFor({ cellCount });
  const write = () => writeVtu(template, join(folder, 'a.vtu'), values, { time: 0, last: false });
  expect(write).toThrow(`"temperature" has ${cellCount} values, not 3`);
  expect(readdirSync(folder)).toEqual(['template']);
});

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VtuReader } from '#src/formats/vtu-reader';
import { centroidOf } from '#src/formats/vtu-shapes';
import { flowsOn } from '#src/report/slice/flow';
import { findPlane, parsePlane } from '#src/report/slice/plane';
import { rasterise } from '#src/report/slice/raster';
import { cutGrid } from '#src/report/slice/section';
import { traceStreamlines } from '#src/report/slice/streamlines';
import { cellLoops, cellVolumes, pointAt } from '../support/mesh-checks.js';
import { mixedCube, polyhedralCube, prismCube, skewedCube } from '../support/meshes.js';
import { add, cross, dot, subtract } from '../support/vectors.js';
import { resultsOf } from './synthetic.js';
import { boxMesh } from '../support/pieces.js';

const NAME = 'a <"&>\tb';
const fileOf = (mesh) => join(resultsOf(mesh, { [NAME]: (c) => [c, 0.5, -c] }), 'result-0.vtu');
const gridOf = (mesh) => new VtuReader(fileOf(mesh)).grid();

test('the reader gives back names and values', () => {
  const reader = new VtuReader(fileOf(boxMesh({ size: [1], cells: [2] })));
  expect(reader.cellArrays).toMatchObject([{ name: NAME, components: 3 }]);
  expect([...reader.cellValues(reader.cellArrays[0], 2)]).toEqual([0, 0.5, -0, 1, 0.5, -1]);
});

test('a damaged file gives a slice or an InputError', () => {
  const path = fileOf(polyhedralCube(1));
  const original = readFileSync(path);
  const place = fc.nat(original.length - 1);
  const survives = (edits, end) => {
    const bytes = Buffer.from(original);
    for (const [at, value] of edits) bytes[at] = value;
    writeFileSync(path, bytes.subarray(0, end ?? bytes.length));
    let grid;
    try {
      grid = new VtuReader(path).grid();
    } catch (error) {
      return void expect(error).toMatchObject({
        name: 'InputError',
        message: expect.stringContaining(path),
      });
    }
    expect(rasterise(cutGrid(grid, findPlane(grid)), 8, 8).pixels).toHaveLength(64);
  };
  const edits = fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 3 });
  fc.assert(fc.property(edits, fc.option(place), survives), { seed: 5, numRuns: 300 });
});

test.each([
  ['four standard shapes', mixedCube(3), 'y=0.41'],
  ['polyhedra', polyhedralCube(2), 'x=0.3'],
  ['a plane through faces', mixedCube(2), 'z'],
  ['a plane on the boundary', polyhedralCube(2), 'z=1'],
])('with %s, each pixel lies within its cell', (_, mesh, choice) => {
  const grid = gridOf(mesh);
  const plane = findPlane(grid, parsePlane(choice));
  const { pixels, cells } = rasterise(cutGrid(grid, plane), 23, 19);
  const loops = cellLoops(mesh);
  let farthest = -Infinity;
  pixels.forEach((shown, at) => {
    const point = [((at % 23) + 0.5) / 23, 1 - (Math.floor(at / 23) + 0.5) / 19];
    point.splice(plane.normal, 0, plane.position);
    for (const loop of loops[cells[shown]]) {
      const corners = loop.map((label) => subtract(pointAt(mesh, label), point));
      const area = corners.map((a, k) => cross(a, corners[(k + 1) % loop.length])).reduce(add);
      farthest = Math.max(farthest, -dot(area, corners[0]) / Math.hypot(...area));
    }
  });
  expect(farthest).toBeLessThan(2e-6);
});

test.each([mixedCube(2), polyhedralCube(2)])('centroids have the moment of the cube', (mesh) => {
  const grid = gridOf(mesh);
  const moments = cellVolumes(mesh).map((V, cell) => centroidOf(grid, cell).map((x) => V * x));
  expect(moments.reduce(add)).toEqual(Array(3).fill(expect.closeTo(0.5, 12)));
});

test('warped cells leave no gap', () => {
  const grid = gridOf(skewedCube(5));
  expect(rasterise(cutGrid(grid, findPlane(grid)), 200, 200).pixels).not.toContain(-1);
});

test.each([
  [[9], 1, [0, 1]],
  [[4, 3], 2, [0, 1]],
  [[4, 1, 3], 2, [0, 2]],
  [[1, 1, 3], 1, [2, 0]],
  [[2, 2, 2], 3, [0, 1]],
])('a box of %j cells is shown in %i dimensions', (cells, dimensions, axes) => {
  const grid = gridOf(boxMesh({ size: cells.map(() => 1), cells }));
  expect(findPlane(grid)).toMatchObject({ dimensions, axes });
});

test('the streamlines of a vortex are circles, even on coarse triangles', () => {
  const grid = gridOf(prismCube(6));
  const raster = rasterise(cutGrid(grid, findPlane(grid, parsePlane('z=0.4'))), 600, 600);
  const centres = raster.cells.map((cell) => centroidOf(grid, cell));
  // Anticlockwise, in a picture whose second axis points down.
  const flow = flowsOn(raster)(centres.flatMap(([x, y]) => [0.5 - y, 0.5 - x]));
  const lines = traceStreamlines(flow, 600, 600, 20);
  expect(lines.filter((line) => line[0] === line.at(-1)).length).toBeGreaterThan(3);
  for (const line of lines) {
    const radii = line.map(([x, y]) => Math.hypot(x - 300, y - 300));
    expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(1);
  }
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { polyline, spline } from '#src/mesh/generators/curves';
import { build, closeTo, patchSizes, refusalOf, ringSector } from '../../support/building.js';
import { cellVolumes, expectValidMesh, measureCells } from '../../support/mesh-checks.js';
import { patchPoints, pointAt } from '../../support/mesh-checks.js';
import { lattice, sum } from '../../support/vectors.js';

const allPoints = (mesh) => [...new Set(mesh.facePoints)].map((label) => pointAt(mesh, label));
const distinct = (values) => [...new Set(values.map((x) => Number(x.toFixed(9)) + 0))].sort();

/** Any of the 48 ways to list a cube's corners. */
const orientation = fc.record({
  axes: fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
  flips: fc.array(fc.boolean(), { minLength: 3, maxLength: 3 }),
});

test('graded blocks join however their corners are listed', () => {
  const cells = [2, 3, 4];
  const grading = [2, 3, 0.5];
  const loop = [0, 1, 3, 2, 4, 5, 7, 6].map((corner) => lattice(2)[corner]);
  const cube = ({ axes, flips }, x) => ({
    corners: loop.map((ends) => {
      const place = [x, 0, 0];
      axes.forEach((axis, d) => (place[axis] += flips[d] ? 1 - ends[d] : ends[d]));
      return place[0] + 3 * place[1] + 6 * place[2];
    }),
    cells: axes.map((axis) => cells[axis]),
    grading: axes.map((axis, d) => (flips[d] ? 1 / grading[axis] : grading[axis])),
    zone: `cube${x}`,
  });
  const property = fc.property(orientation, orientation, (left, right) => {
    const blocks = [cube(left, 0), cube(right, 1)];
    const patches = { end: [[2, 11, 5, 8]] };
    const mesh = build({ blocks: { vertices: lattice(3, 2, 2), blocks, patches } });
    expectValidMesh(mesh);
    expect(patchSizes(mesh)).toEqual({ end: 12, unnamed: 12 + 4 * (6 + 8) });
    expect(distinct(patchPoints(mesh, 'end').map(([x]) => x))).toEqual([2]);
    expect(distinct(allPoints(mesh).map(([x]) => x))).toEqual(closeTo([0, 1 / 3, 1, 4 / 3, 2], 8));
    const measured = measureCells(mesh);
    expect(sum([...mesh.zones[1].cells].map((cell) => measured[cell].volume))).toBeCloseTo(1, 12);
    expect(mesh.zones[1].cells.every((cell) => measured[cell].vertexMean[0] > 1)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test.each([1, Math.PI, 5, -2])('a ring sector of %f radians is a polar grid', (angle) => {
  const mesh = build({ blocks: ringSector(angle, [4, 9]) });
  expectValidMesh(mesh);
  expect(distinct(allPoints(mesh).map(([x, y]) => Math.hypot(x, y)))).toEqual([
    1, 1.25, 1.5, 1.75, 2,
  ]);
  expect(sum(cellVolumes(mesh))).toBeCloseTo(9 * 1.5 * Math.sin(Math.abs(angle) / 9), 12);
});

test('arcs about a centre make a cylindrical side in 3D', () => {
  const base = [
    [1, 0],
    [2, 0],
    [0, 2],
    [0, 1],
  ];
  const arc = (from, to, z) => ({ between: [from, to], centre: [0, 0, z] });
  const mesh = build({
    blocks: {
      vertices: [0, 3].flatMap((z) => base.map((point) => [...point, z])),
      blocks: [{ corners: [0, 1, 2, 3, 4, 5, 6, 7], cells: [2, 3, 3] }],
      edges: [arc(0, 3, 0), arc(2, 1, 0), arc(4, 7, 3), arc(5, 6, 3)],
    },
  });
  expect(distinct(allPoints(mesh).map(([x, y]) => Math.hypot(x, y)))).toEqual([1, 1.5, 2]);
  expect(sum(cellVolumes(mesh))).toBeCloseTo(3 * 3 * 1.5 * Math.sin(Math.PI / 6), 12);
});

test('a spline follows a sine, and a polyline is divided by length', () => {
  const knots = lattice(13, 1, 1).map(([i]) => [
    (i * Math.PI) / 12,
    Math.sin((i * Math.PI) / 12),
    0,
  ]);
  const curve = spline(knots, []);
  expect(curve.length).toBeCloseTo(3.820198, 3);
  for (const fraction of [0.03, 0.3, 0.46, 0.9]) {
    const [x, y] = curve.at(fraction);
    expect(y).toBeCloseTo(Math.sin(x), 3);
  }
  expect(
    polyline(
      [
        [0, 0, 0],
        [1, 0, 0],
        [1, 3, 0],
      ],
      [],
    ).at(0.5),
  ).toEqual(closeTo([1, 1, 0]));
});

const left = { corners: [0, 1, 4, 3], cells: [2, 2] };
const right = { corners: [1, 2, 5, 4], cells: [2, 2] };
const vertices = lattice(3, 2, 1).map(([x, y]) => [x, y]);
const second = (change) => ({ blocks: [left, { ...right, ...change }] });

test.each([
  [second({ cells: [2, 3] }), /1\.cells: Blocks 0 and 1 share the edge from 1 to 4, .* 2 and 3/],
  [second({ grading: [1, 2] }), /1\.grading: Blocks 0 and 1 share .* grade it differently/],
  [second({ corners: [1, 2, 4, 5] }), /1\.corners: This block is twisted/],
  [second({ corners: [1, 2, 5, 9] }), /1\.corners: There is no vertex "9"/],
  [second({ corners: [1, 2, 5, 5] }), /Vertex 5 is here twice/],
  [second({ cells: [2] }), /1\.cells: This list has length 1, but the block is 2D/],
  [second(left), /Blocks 0 and 1 overlap/],
  [{ vertices: vertices.with(5, [2, 0]) }, /Vertices 2 and 5 are at the same place/],
  [{ vertices: vertices.with(5, [2, 1, 0]) }, /vertices\.5: .* 3 coordinates/],
  [{ patches: { wall: [[1, 4]] } }, /wall\.0: .* between blocks 0 and 1/],
  [{ patches: { wall: [[0, 2]] } }, /wall\.0: No block has this side/],
  [{ patches: { wall: [[0, 1]], lid: [[1, 0]] } }, /lid\.0: .* already in patch "wall"/],
  [{ edges: [{ between: [0, 4], through: [1, 0] }] }, /No block has an edge from 0 to 4/],
  [{ edges: [{ between: [0, 1], through: [0.5, 0] }] }, /through: .* in line/],
  [{ edges: [{ between: [0, 1], centre: [0.5, 0] }] }, /centre: A half circle/],
  [{ edges: [{ between: [0, 1], centre: [0, 1] }] }, /1 and 1.414 from this centre/],
  [{ edges: [{ between: [0, 1], spline: [[0, 0]] }] }, /spline: Two points in a row/],
])('%j is refused', (change, message) => {
  expect(refusalOf({ blocks: { vertices, blocks: [left, right], ...change } })).toMatch(message);
});

test('the layers of a sphere meet on a sphere', () => {
  const layers = [{ name: 'core', radius: 1, cells: 2 }, { name: 'shell' }];
  const mesh = build({ sphere: { radius: 3, cells: 3, layers } });
  expectValidMesh(mesh);
  const volumes = cellVolumes(mesh);
  const [core, shell] = mesh.zones.map(({ cells }) => sum([...cells].map((cell) => volumes[cell])));
  // Both surfaces are faceted alike, so their volumes are as the cubes of their radii.
  expect(shell / core).toBeCloseTo(26, 10);
  expect(mesh.zones.map(({ cells }) => cells.length)).toEqual([27 + 6 * 18, 6 * 27]);
  expect(refusalOf({ sphere: { radius: 1, cells: 3, layers } })).toMatch(/layers\.0\.radius: Each/);
});

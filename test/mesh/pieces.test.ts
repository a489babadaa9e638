import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mesh as meshSchema } from '#src/case/mesh-schema';
import { validate } from '#src/case/validate';
import { writePolyMesh } from '#src/formats/polymesh/write';
import { findCellFaces } from '#src/mesh/cell-faces';
import { BlockMesh } from '#src/mesh/generators/block-mesh';
import { blocksOf, generateMesh } from '#src/mesh/generators/generate';
import { runTeam } from '#src/parallel/team';
import { groupByKey, membersOf } from '#src/support/grouping';
import { build, ringSector } from '../support/building.js';
import { mixedCube } from '../support/meshes.js';
import { temporaryFolder } from '../support/system.js';

const box = { size: [1, 1, 1], cells: [53, 51, 55] };
const layers = [
  { name: 'core', radius: 0.5 },
  { name: 'shell', cells: 3 },
];
const plane = { size: [2, 1], cells: [61, 43] };
const PICKS = {
  zones: { left: { where: 'x < 0.7' } },
  patches: {
    slot: { where: 'x > 0.2 && x < 1.5', from: 'y*' },
    slit: { where: 'x > 0.9 && x < 1.8', from: '*' },
  },
};

function polyMesh(mesh) {
  const file = join(temporaryFolder(), 'polyMesh');
  writePolyMesh(file, mesh);
  return { file };
}

const settingsOfMeshes = () =>
  [
    { sphere: { radius: 1, cells: 9, layers }, scale: 2 },
    { box: { size: [1], cells: [7] } },
    { box: plane, ...PICKS, periodic: [['xmax', 'xmin']] },
    { box: plane, axisymmetric: true, periodic: [['xmin', 'xmax']] },
    { blocks: ringSector(1, [6, 9]), periodic: [['from', 'to']] },
    polyMesh(mixedCube(4)),
    polyMesh(build({ box: plane, zones: PICKS.zones, periodic: [['ymin', 'ymax']] })),
    { ...polyMesh(build({ box: plane, axisymmetric: true })), scale: 0.1 },
  ].map((settings) => validate(meshSchema, settings, ['mesh']));

/** Checks that the pieces are the whole mesh's own cells, faces, points, patches and zones. */
function expectToMakeUp(whole, pieces) {
  const rankOf = new Int32Array(whole.cellCount).fill(-1);
  pieces.forEach(({ cellCount, addressing }, rank) =>
    addressing.cells.subarray(0, cellCount).forEach((cell) => (rankOf[cell] = rank)),
  );
  expect(pieces.reduce((sum, { cellCount }) => sum + cellCount, 0)).toBe(whole.cellCount);
  expect(rankOf.includes(-1)).toBe(false);
  const describeFace = (
    { owner, neighbour, faceStart, facePoints, points },
    face,
    cellOf,
    pointOf,
  ) => {
    const loop = [...facePoints.subarray(faceStart[face], faceStart[face + 1])];
    const corners = loop.map(
      (point) => `${pointOf(point)} at ${points.subarray(3 * point, 3 * point + 3)}`,
    );
    return `${cellOf(owner[face])} ${face < neighbour.length && cellOf(neighbour[face])}: ${corners}`;
  };
  const same = (number) => number;
  pieces.forEach((piece, rank) => {
    const { cells, faces, points, haloRanks, whole: counts } = piece.addressing;
    const own = [...whole.owner.keys()].filter((face) =>
      [whole.owner[face], whole.neighbour[face]].some((cell) => rankOf[cell] === rank),
    );
    expect([...faces]).toEqual(own);
    expect(
      own.map((_, face) =>
        describeFace(
          piece,
          face,
          (cell) => cells[cell],
          (point) => points[point],
        ),
      ),
    ).toEqual(own.map((face) => describeFace(whole, face, same, same)));
    expect([...haloRanks]).toEqual(
      Array.from(cells.subarray(piece.cellCount), (cell) => rankOf[cell]),
    );
    expect(
      piece.patches.map((patch, k) => ({
        ...patch,
        start: counts.patches[k].start,
        count: counts.patches[k].count,
      })),
    ).toEqual(whole.patches);
    expect(piece.patches.map(({ start, count }) => own.slice(start, start + count))).toEqual(
      whole.patches.map(({ start, count }) =>
        own.filter((face) => face >= start && face < start + count),
      ),
    );
    expect(
      (piece.zones ?? []).map((zone) => Array.from(zone.cells, (cell) => cells[cell])),
    ).toEqual(
      (whole.zones ?? []).map((zone) => [...zone.cells].filter((cell) => rankOf[cell] === rank)),
    );
    expect([piece.dimensions, counts.points, counts.faces]).toEqual([
      whole.dimensions,
      whole.points.length / 3,
      whole.owner.length,
    ]);
    expect(piece.multiplicity ?? 1).toBeCloseTo(whole.multiplicity ?? 1, 8);
  });
}

test.each([
  [1, 1, 'metis'],
  [2, 2, 'metis'],
  [3, 1, 'metis'],
  [6, 2, 'bisection'],
])(
  'the pieces of %i ranks, in processes of %i, make up the whole mesh, by %s',
  async (size, threads, partitioner) => {
    const meshes = settingsOfMeshes();
    const ranks = await runTeam(
      new URL('pieces-program.js', import.meta.url),
      { meshes, threads, partitioner },
      { size },
    );
    meshes.forEach((settings, k) =>
      expectToMakeUp(
        build(settings),
        ranks.map((pieces) => pieces[k]),
      ),
    );
  },
);

test('a piece of a mesh with over 2³² cells has their exact numbers', () => {
  const n = 2000;
  const blocks = new BlockMesh(blocksOf({ box: { size: [1, 1, 1], cells: [n, n, n] } }), 1000);
  const rankOfBox = new Int32Array(blocks.boxes.count).fill(1, -1);
  const { cellCount, addressing } = blocks.piece(rankOfBox, { rank: 1 });
  expect(addressing.cells[cellCount - 1]).toBe(n ** 3 - 1);
  expect(addressing.faces.at(-1)).toBe(3 * n * n * (n + 1) - 1);
  expect(new Set(addressing.points).size).toBe(addressing.points.length);
  expect(addressing.whole.points).toBe((n + 1) ** 3);
});

test('a box gives each cell its six faces, in order, and its grid neighbours', () => {
  const mesh = generateMesh({ box });
  const { start, faces } = findCellFaces(mesh);
  const misplaced = faces.filter((face, k) => {
    const cell = Math.floor(k / 6);
    const isOwn = mesh.owner[face] === cell || mesh.neighbour[face] === cell;
    return !isOwn || start[cell + 1] !== 6 * (cell + 1) || (k % 6 > 0 && faces[k - 1] >= face);
  });
  expect([faces.length, misplaced.length]).toEqual([6 * 53 * 51 * 55, 0]);

  const strides = mesh.neighbour.map((cell, face) => cell - mesh.owner[face]);
  const counts = [1, 53, 53 * 51].map((stride) => strides.filter((s) => s === stride).length);
  expect(counts).toEqual([52 * 51 * 55, 53 * 50 * 55, 53 * 51 * 54]);
});

test('grouping keeps the order within each group', () => {
  const keys = Int32Array.from({ length: 210_000 }, (_, i) => i % 3);
  const groups = groupByKey(keys, 4);
  expect([...groups.start]).toEqual([0, 70_000, 140_000, 210_000, 210_000]);
  expect(membersOf(groups, 1).every((index, k) => index === 3 * k + 1)).toBe(true);
});

import { expect, test } from 'vitest';
import { generateMesh } from '#src/mesh/generators/generate';
import { findCellFaces } from '#src/mesh/cell-faces';
import { runTeam } from '#src/parallel/team';
import { groupByKey, membersOf } from '#src/support/grouping';
import { describe } from './crew-program.js';

// Each is large enough to fall into several chunks.
const box = { size: [1, 1, 1], cells: [53, 51, 55] };
const layers = [{ name: 'core', radius: 0.5 }, { name: 'shell' }];
const problems = [
  { mesh: { box, scale: 2 }, ranks: 5, partitioner: 'metis' },
  { mesh: { box }, ranks: 19, partitioner: 'metis' },
  { mesh: { sphere: { radius: 1, cells: 23, layers } }, ranks: 3, partitioner: 'metis' },
  { mesh: { box: { size: [1, 1], cells: [400, 350] } }, ranks: 2, partitioner: 'bisection' },
];

test('crews of two and three make the very mesh and partition that one thread does', async () => {
  const expected = problems.map((problem) => describe(problem));
  const program = new URL('crew-program.js', import.meta.url);
  for (const size of [2, 3]) {
    const results = await runTeam(program, { name: `crew of ${size}`, problems }, { size });
    expect(results).toEqual(Array(size).fill(expected));
  }
});

test('a box made in chunks gives each cell its six faces, in order, and its grid neighbours', () => {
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

test('grouping keeps the order within each group, across chunks', () => {
  const keys = Int32Array.from({ length: 210_000 }, (_, i) => i % 3);
  const groups = groupByKey(keys, 4);
  expect([...groups.start]).toEqual([0, 70_000, 140_000, 210_000, 210_000]);
  expect(membersOf(groups, 1).every((index, k) => index === 3 * k + 1)).toBe(true);
});

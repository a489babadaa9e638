import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readVtu } from '#bench/support/read-vtu';
import { writePolyMesh } from '#src/formats/polymesh/write';
import { Survey } from '#src/run/survey';
import { build } from '../support/building.js';
import { mixedCube } from '../support/meshes.js';
import { example, haloflow } from '../support/running.js';
import { temporaryFolder } from '../support/system.js';
import { sum } from '../support/vectors.js';

const BEND = ['mesh', example('pipe-bend')];

test("a case's mesh is described, divided and written, but never over a file", async () => {
  const cwd = temporaryFolder();
  const command = [...BEND, '--parts', '2', '--partitioner', 'bisection', '--out', 'bend.vtu'];
  writeFileSync(join(cwd, 'bend.vtu'), 'earlier');
  const refusal = await haloflow(command, { cwd });
  expect(refusal).toMatchObject({ status: 2, stderr: expect.stringMatching(/--overwrite/) });

  const { stdout } = await haloflow([...command, '--overwrite'], { cwd });
  expect(stdout).toMatch(/768 \(hexahedra 768\)[^]*\(-2, -2, -0.5\) to \(2, 2, 0.5\)/);
  expect(stdout).toMatch(/zone 1, bend +288 cells[^]*inverted cells +none[^]*edge cut +\d+ faces/);
  const { cellData, volumes } = readVtu(join(cwd, 'bend.vtu'));
  expect([sum(cellData.part), sum(cellData.zone)]).toEqual([384, 288]);
  expect(sum(volumes)).toBeCloseTo(4 + 24 * 1.5 * Math.sin(Math.PI / 48), 10);
  expect(readdirSync(cwd)).toEqual(['bend.vtu']);
});

test('an inverted cell is located, and the mesh is still converted', async () => {
  const cwd = temporaryFolder();
  const mesh = build({ box: { size: [3], cells: [3] } });
  mesh.points.set(mesh.points.map((x) => (x === 1 ? 2.5 : x)));
  writePolyMesh(join(cwd, 'folded'), mesh);
  const { status, stdout } = await haloflow(['mesh', 'folded', '--out', 'copy'], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(/inverted cells +1; the first is cell 1 at \(2.25, 0, 0\)/);
  expect(readdirSync(join(cwd, 'copy'))).toContain('faces');
});

test.each([
  [['--parts', '769'], /from 1 to 768/],
  [['--out', 'missing/bend.vtu'], /Cannot write missing\/bend\.vtu: /],
  [['--out', 'bend.msh'], /ends in \.vtu/],
  [['--set', 'mesh.blocks.blocks.0.cells.1=1e12'], /the limit is/],
])('%j is bad input', async (options, message) => {
  const result = await haloflow([...BEND, ...options], { cwd: temporaryFolder() });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test('a kinked pair of cells has the quality that its geometry gives', () => {
  const vertices = { a: [0, 0], b: [1, 0], c: [2, 1], d: [0, 1], e: [1, 1], f: [2, 2] };
  const blocks = ['abed', 'bcfe'].map((corners) => ({ corners: [...corners], cells: [1, 1] }));
  const { nonOrthogonality, skewness } = new Survey(
    build({ blocks: { vertices, blocks } }),
  ).quality();
  // The centres are (0.5, 0.5) and (1.5, 1), so their line crosses the face 0.25 from its centre.
  expect(nonOrthogonality.max).toBeCloseTo((Math.atan(0.5) * 180) / Math.PI, 10);
  expect(skewness.max).toBeCloseTo(0.25 / Math.hypot(1, 0.5), 10);
});

test('shapes are told apart, and periodic patches join bodies', () => {
  expect(Object.fromEntries(new Survey(mixedCube(2)).shapes())).toEqual({
    hexahedra: 2,
    prisms: 4,
    pyramids: 20,
    tetrahedra: 8,
  });
  const square = (x) => [
    [x, 0],
    [x + 1, 0],
    [x + 1, 1],
    [x, 1],
  ];
  const blocks = {
    vertices: [...square(0), ...square(2)],
    blocks: [0, 4].map((first) => ({ corners: [0, 1, 2, 3].map((k) => first + k), cells: [2, 2] })),
    patches: { west: [[0, 3]], east: [[5, 6]] },
  };
  expect(new Survey(build({ blocks })).bodies()).toBe(2);
  expect(new Survey(build({ blocks, periodic: [['west', 'east']] })).bodies()).toBe(1);
});

import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { check } from '#src/index';
import { expectWithin, solve } from '../support/running.js';
import { temporaryFolder, testNeeding } from '../support/system.js';

const testWithGmsh = testNeeding('gmsh', ['gmsh', '--version']);

/** A bar of 20 × 10 × 10, in a file whose name a shell or Gmsh would take for commands. */
function bar(extension) {
  const folder = temporaryFolder();
  vi.stubEnv('XDG_CACHE_HOME', folder);
  onTestFinished(() => vi.unstubAllEnvs());
  writeFileSync(
    join(folder, 'bar.geo'),
    'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 20, 10, 10}; Mesh.MeshSizeMin = 5;\n',
  );
  execFileSync(
    'gmsh',
    [
      'bar.geo',
      extension === 'stl' ? '-2' : '-0',
      '-o',
      `bar.${extension === 'geo' ? 'step' : extension}`,
    ],
    { cwd: folder },
  );
  const geometry = join(folder, `-a "; $(b) é.${extension}`);
  writeFileSync(geometry, readFileSync(join(folder, `bar.${extension}`)));
  return { folder, geometry };
}
const caseOf = (mesh, boundaries = { '*': { temperature: 1 } }) => ({
  physics: 'conduction',
  mesh,
  material: { conductivity: 1 },
  boundaries,
});

testWithGmsh('a STEP file is meshed once, in millimetres, with names that stay text', async () => {
  const { folder, geometry } = bar('step');
  const hot = '"; Abort; // \\';
  const mesh = {
    geometry,
    size: 3,
    surfaces: { [hot]: [1], cold: [2] },
    volumes: { steel: [1] },
    refine: [{ near: [1], size: 1.5 }],
  };
  const settings = caseOf(mesh, {
    [hot]: { temperature: 2 },
    cold: { temperature: 1 },
    '*': 'insulated',
  });
  for (const threads of [1, 3]) {
    const { summary } = await solve(settings, { threads });
    expectWithin(1e-6, summary.heatFlow[hot], 0.005);
    expectWithin(1e-9, summary.zones.steel.volume, 2e-6);
  }
  expect(readdirSync(join(folder, 'haloflow'))).toHaveLength(1);
  await expect(check(caseOf({ geometry, size: 0.02 }))).rejects.toThrow(/about 1.2e\+?9 cells/);
  await expect(check(caseOf({ geometry, surfaces: { lost: [9] } }))).rejects.toThrow(
    /no surface 9/,
  );
});

testWithGmsh('an STL file is filled, with any prisms, unless it is open', async () => {
  const { geometry } = bar('stl');
  const plain = await check(caseOf({ geometry, size: 3 }));
  const layered = await check(caseOf({ geometry, size: 3, prisms: { firstCell: 0.1 } }));
  for (const { quality, patches } of [plain, layered])
    expect([quality.volume, patches.length]).toEqual([
      expect.closeTo(2000, 6),
      plain.patches.length,
    ]);
  expect(layered.cells).toBeGreaterThan(
    plain.cells + 2 * plain.patches.reduce((sum, { faces }) => sum + faces, 0),
  );
  writeFileSync(geometry, readFileSync(geometry, 'utf8').replace(/facet normal[^]*?endfacet/, ''));
  await expect(check(caseOf({ geometry }))).rejects.toThrow(/not closed: 3 edges/);
});

testWithGmsh('a .geo file is meshed, and a Gmsh that fails or is missing is named', async () => {
  const { folder, geometry } = bar('geo');
  expect((await check(caseOf({ geometry, size: 5 }))).quality.volume).toBeCloseTo(2000, 6);
  writeFileSync(geometry, 'Box(1) = {;');
  await expect(check(caseOf({ geometry }))).rejects.toThrow(/Gmsh failed: .*syntax error/);
  vi.stubEnv('PATH', folder);
  await expect(check(caseOf({ geometry }))).rejects.toThrow(/apt-get install gmsh/);
  writeFileSync(join(folder, 'gmsh'), '#!/bin/sh\nexit 7\n');
  chmodSync(join(folder, 'gmsh'), 0o755);
  await expect(check(caseOf({ geometry }))).rejects.toThrow(/ended with status 7/);
});

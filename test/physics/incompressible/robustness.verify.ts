import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { plural } from '#src/support/format';
import { flow, flowByCommand } from '../../support/flows.js';
import { temporaryFolder, testNeeding } from '../../support/system.js';
import { rowsOf } from '../../support/verification.js';
import { CASES, ELBOW } from './robustness/cases.js';
import { TUTORIALS } from './robustness/meshes.js';
import { solveInOpenFoam } from './robustness/peer.js';

const testWithPeers = testNeeding('gmsh, openfoam and openfoam-examples', [
  'sh',
  '-c',
  `command -v gmsh && command -v simpleFoam && test -d ${TUTORIALS}`,
]);

Object.entries(CASES).forEach(([name, { mesh, bounds = {}, nusselt, ...keys }], k) =>
  testWithPeers(`${name} converges with default settings`, async () => {
    const folder = temporaryFolder();
    const settings = { physics: 'incompressible', mesh: mesh(folder), ...keys };
    const file = join(folder, 'case.json');
    writeFileSync(file, JSON.stringify(settings));
    const { summary, cells } = await flowByCommand(file, {}, 1 + (k % 3));

    for (const [field, [low, high]] of Object.entries(bounds)) {
      const { min, max } = summary.fields[field];
      const excess = Math.max(0, low - min, max - high) / ((high < Infinity ? high : max) - low);
      rowsOf(name, 'Maximum principle').atMost(
        1e-3,
        `Overshoot of ${field}, over its range`,
        excess,
      );
    }

    if (settings.zones?.chip) {
      const { patches } = summary;
      const carried = -(
        patches.outlet.enthalpyFlow +
        patches.inlet.enthalpyFlow +
        patches.inlet.heatFlow
      );
      rowsOf(name, 'Exact').withinShare(
        1e-3,
        'Heat carried off, W',
        carried,
        4e5 * 0.01 * 0.005 * 0.01,
      );
    }
    if (nusselt)
      rowsOf(name, 'de Vahl Davis (1983)').withinShare(
        0.02,
        'Mean Nusselt number',
        summary.patches.left.nusselt,
        nusselt,
      );
    const { velocity } = cells();
    expect(velocity.every(Number.isFinite)).toBe(true);
    const isPorous = Object.values(settings.zones ?? {}).some(({ porous }) => porous);
    if (settings.gravity || isPorous) {
      rowsOf(name, '').atMost(200, 'Outer iterations', summary.iterations);
      return;
    }

    mkdirSync(join(folder, 'peer'));
    const peer = solveInOpenFoam(settings, join(folder, 'peer'));
    if (!peer) {
      rowsOf(name, '').atMost(200, 'Outer iterations; simpleFoam fails', summary.iterations);
      return;
    }
    const squares = velocity.reduce((sum, u, i) => sum + (u - peer.velocity[i]) ** 2, 0);
    const distance = Math.sqrt(squares / summary.cells);
    const rows = rowsOf(name, 'simpleFoam');
    rows.atMost(peer.iterations, 'Outer iterations', summary.iterations);
    // Each of the two answers may be off by the mesh's error.
    rows.atMost(2, "Difference in velocity, over the mesh's error", distance / peer.roughness);
  }),
);

testWithPeers("the elbow tutorial's top speed after 10 s is that of icoFoam", async () => {
  const settings = { ...ELBOW, mesh: ELBOW.mesh(temporaryFolder()), time: { end: 10, step: 0.05 } };
  for (const threads of [1, 3]) {
    const { max } = (await flow(settings, { threads })).summary.fields.velocity;
    const rows = rowsOf('Tutorial elbow, transient', 'icoFoam');
    rows.withinShare(0.05, `Top speed on ${plural(threads, 'thread')}, m/s`, max, 4.06);
  }
});

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { flowByCommand } from '../../support/flows.js';
import { temporaryFolder, testNeeding } from '../../support/system.js';
import { rowsOf } from '../../support/verification.js';
import { TUTORIALS } from '../incompressible/robustness/meshes.js';
import { TURBULENT_CASES } from '../incompressible/robustness/turbulent-cases.js';

const testWithMeshers = testNeeding('gmsh, openfoam and openfoam-examples', [
  'sh',
  '-c',
  `command -v gmsh && command -v snappyHexMesh && test -d ${TUTORIALS}`,
]);
const MODELS = ['kOmegaSST', 'kEpsilon', 'spalartAllmaras'];

for (const [name, { mesh, bounds = {}, models = MODELS, ...keys }] of Object.entries(
  TURBULENT_CASES,
))
  testWithMeshers(`${name} converges with default settings`, async () => {
    const folder = temporaryFolder();
    const file = join(folder, 'case.json');
    const settings = { physics: 'incompressible', mesh: mesh(folder), ...keys, nusselt: undefined };
    writeFileSync(file, JSON.stringify(settings));
    const solve = (model, threads) => flowByCommand(file, { turbulence: { model } }, threads);
    const rows = rowsOf(`${name}, turbulent`, '');

    for (const model of models) {
      const { fields, iterations } = (await solve(model, 1)).summary;
      rows.atMost(600, `Outer iterations of ${model}`, iterations);
      for (const [field, [low, high]] of Object.entries(bounds)) {
        const { min, max } = fields[field];
        const excess = Math.max(0, low - min, max - high) / ((high < Infinity ? high : max) - low);
        if (model === models[0])
          rows
            .from('Maximum principle')
            .atMost(1e-3, `Overshoot of ${field}, over its range`, excess);
      }
      if (model !== models[0]) continue;
      rows.atMost(600, 'The same on 3 threads', (await solve(model, 3)).summary.iterations);
    }
  });

// Runs the transport equation that docs/extending.md adds to a flow.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { expect, onTestFinished, test } from 'vitest';
import { schemaFor } from '#src/case/schema';
import { validate } from '#src/case/validate';
import { Subdomain } from '#src/mesh/subdomain';
import { pieceOf } from '../support/pieces.js';
import { soloCommunicator } from '#src/parallel/solo';
import { equationTable } from '#src/physics/models/equations';
import { loadPhysics } from '#src/physics/table';
import { build } from '../support/building.js';
import { ROOT } from '../support/running.js';
import { temporaryFolder } from '../support/system.js';

async function addExample() {
  const page = readFileSync(join(ROOT, 'docs/extending.md'), 'utf8');
  const [, source] = /## A transport equation[^]*?```ts\n([^]*?)```/.exec(page);
  const home = pathToFileURL(join(ROOT, 'dist/src/physics/models/'));
  const code = ts
    .transpile(source, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 })
    .replaceAll(/from '(.*)'/g, (_, path) => `from '${new URL(path, home)}'`);
  const file = join(temporaryFolder(), 'age.mjs');
  writeFileSync(file, code);
  const { age } = await import(pathToFileURL(file).href);
  equationTable.push(() => [age]);
  onTestFinished(() => equationTable.pop());
}

const FLUID = { density: 1, viscosity: 1 };

test.each([
  ['one phase', { physics: 'incompressible', material: FLUID, bodyForce: [4, 0] }],
  [
    'two phases',
    {
      physics: 'multiphase',
      phases: { fluid: FLUID, twin: FLUID },
      pairs: { 'twin in fluid': { drag: 'constant', coefficient: 10 } },
      initial: { fractions: { twin: 0.3 } },
      gravity: [4, 0],
    },
  ],
])('the age of fluid in a channel is exact, with %s', async (_, keys) => {
  await addExample();
  const mesh = { box: { size: [1, 1], cells: [3, 40] }, periodic: [['xmin', 'xmax']] };
  const boundaries = { ymin: 'symmetry', ymax: { velocity: [0, 0] } };
  const settings = validate(schemaFor(keys.physics), { ...keys, mesh, boundaries }, []);
  const physics = await loadPhysics(settings);
  const subdomain = new Subdomain(pieceOf(soloCommunicator(), await build(mesh)), {
    faceDetail: physics.faceDetail,
  });
  const model = physics.model(subdomain, settings);
  model.steady.solve(() => true);

  // With a strain rate of 4y, D = D₀ + k y, and −(D a′)′ = 1 gives the age on the centre line.
  const [D0, k] = [1e-3, 4 * 0.05 ** 2];
  const exact = 1 / k - (D0 / k ** 2) * Math.log(1 + k / D0);
  expect(physics.fields(settings).at(-1).name).toBe('age');
  expect(model.findings(0).fields.age.max / exact).toBeCloseTo(1, 2);
});

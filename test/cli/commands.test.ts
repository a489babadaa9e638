import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { testWithMetis } from '../partition/installation.js';
import { example, haloflow, start } from '../support/running.js';
import { longTest, temporaryFolder } from '../support/system.js';

const SMALL_SPHERE = ['run', example('sphere'), '--set', 'mesh.sphere.cells=3', '--threads', '2'];

testWithMetis('init, check and run get a result, and a second run keeps the first', async () => {
  const cwd = temporaryFolder();
  expect((await haloflow(['init'], { cwd })).stdout).toMatch(/sphere-large +\S/);
  expect((await haloflow(['init', 'square'], { cwd })).status).toBe(0);
  expect((await haloflow(['init', 'square'], { cwd })).stderr).toMatch(/already here/);
  expect((await haloflow(['check', 'square.yaml'], { cwd })).stdout).toMatch(/cells +400/);

  const first = await haloflow(['run', 'square.yaml', '--threads', '2'], { cwd });
  expect(first).toMatchObject({ status: 0, stderr: '' });
  expect(first.stdout).toMatch(/2 threads, partitioned by METIS[^]*100%[^]*error against exact/);
  expect(first.stdout).not.toContain('\u001b');
  const second = await haloflow(['run', 'square.yaml', '--quiet'], { cwd });
  expect(second).toMatchObject({ stdout: '', stderr: expect.stringMatching(/now in .*square\.1/) });
  expect(existsSync(join(cwd, 'results/square.1/summary.json'))).toBe(true);
});

test("init brings an example's mesh, and replaces no other", async () => {
  const cwd = temporaryFolder();
  expect((await haloflow(['init', 'stepped-force'], { cwd })).status).toBe(0);
  expect((await haloflow(['check', 'stepped-force.yaml'], { cwd })).status).toBe(0);
  writeFileSync(join(cwd, 'cavity-triangles.msh'), 'mine');
  expect((await haloflow(['init', 'cavity-triangles'], { cwd })).stderr).toMatch(
    /Another cavity-triangles\.msh/,
  );
  expect(existsSync(join(cwd, 'cavity-triangles.yaml'))).toBe(false);
});

test("init takes a folder in the way of an example's mesh for bad input", async () => {
  const cwd = temporaryFolder();
  mkdirSync(join(cwd, 'stepped-force.msh'));
  expect(await haloflow(['init', 'stepped-force'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Another stepped-force\.msh/),
  });
});

test.each([
  ['time.shceme=heun', 2, /time\.shceme: .*Did you mean "scheme"/],
  ['boundaries={surfce: insulated}', 2, /no patch "surfce"\. Did you mean "surface"/],
  ['boundaries={}', 2, /none for surface/],
  ['material.conductivity=-1', 2, /material\.conductivity: .*above 0/],
  ['material.conductivity=x', 2, /material\.conductivity: This comes to -.* at \(/],
  ['mesh.sphere.cells=5000', 2, /875,000,000,000 cells needs about .* of memory/],
  ['probes.far=[2, 0, 0]', 2, /probes\.far: .*outside the mesh/],
  ['heatSource=sqrt(0.0105 - t)', 2, /heatSource: This comes to NaN at .* t = 0\.011/],
  ['heatSource=1e308 * t', 3, /temperature is no longer finite at step \d+ .* in cell \d+ at \(/],
  ['heatSource=1e4 * exp(T)', 3, /temperature (is no longer finite|did not converge) at step \d/],
  ['output.every=#0.1', 2, /takes "#" for a comment/],
  ['heatSource=t > 1 ? 5 : 0', 2, /heatSource: Put an expression with "\? :" in quotes/],
  ['solver={tolerance: 1e-9, maxIterations: 2}', 3, /did not converge at step 1.*maxIterations/],
])('--set %s ends with status %i and one message', async (setting, status, message) => {
  const result = await haloflow([...SMALL_SPHERE, '--set', setting], { cwd: temporaryFolder() });
  expect(result).toMatchObject({ status, stderr: expect.stringMatching(message) });
  expect(result.stderr.trimEnd()).not.toContain('\n');
});

test.each([
  [['run'], /missing required argument/],
  [['run', 'absent.yaml'], /absent\.yaml/],
  [['run', example('square'), '--threads', '0'], /from 1 to 1024/],
  [['run', example('square'), '--threads', 'many'], /whole number/],
  [['run', example('square'), '--out', example('square')], /Cannot write/],
  [['init', 'spere'], /Did you mean "sphere"/],
])('%j is bad input', async (commandArguments, message) => {
  const result = await haloflow(commandArguments, { cwd: temporaryFolder() });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

longTest('an explicit step is refused just past h²/2κ, with the limit and the line', async () => {
  const withStep = (step) =>
    haloflow(['run', example('slab-symmetric'), '--set', `time.step=${step}`], {
      cwd: temporaryFolder(),
    });
  expect((await withStep(0.00125)).status).toBe(0);
  const refusal = await withStep(0.00126);
  expect(refusal).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/limit .* 0\.00125 s/),
  });
});

test('a crashed worker ends the run with status 1', async () => {
  const preload = fileURLToPath(new URL('crash-a-worker.cjs', import.meta.url));
  const env = { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(preload)}` };
  const result = await haloflow(SMALL_SPHERE, { cwd: temporaryFolder(), env });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/Worker 1 crashed/) });
  expect(result.stderr).not.toMatch(/\n +at /);
});

test('Ctrl-C ends the run with status 130', async () => {
  const out = temporaryFolder();
  const endless = ['--set', 'time.end=1e5', '--set', 'output=null', '--out', out];
  const { child, finished } = start([...SMALL_SPHERE, ...endless]);
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect((await finished).status).toBe(130);
  expect(JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')).status).toBe('interrupted');
});

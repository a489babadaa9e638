import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { expectExamplesToMeetLimits } from './support/programs.js';
import { expectWithin, ROOT } from './support/running.js';
import { quenchTime, trisoLayers } from './support/spheres.js';
import { temporaryFolder, testNeeding } from './support/system.js';

const inFolder =
  (cwd) =>
  (command, ...rest) =>
    execFileSync(command, rest, { cwd, encoding: 'utf8' });

function packed() {
  const folder = temporaryFolder();
  const output = inFolder(ROOT)('npm', 'pack', '--ignore-scripts', '--pack-destination', folder);
  return join(folder, output.trim().split('\n').at(-1));
}

test.each([
  ['a packed tarball', packed],
  ['a git URL', () => `git+${pathToFileURL(ROOT)}`],
])('installed from %s, the command and the library run on METIS', (_, source) => {
  const folder = temporaryFolder();
  const run = inFolder(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  run('npm', 'install', source());
  run('npx', 'haloflow', 'init', 'sphere');
  run('npx', 'haloflow', 'run', 'sphere.yaml', '--threads', '2');
  const summary = JSON.parse(readFileSync(join(folder, 'results/sphere/summary.json'), 'utf8'));
  expect(summary).toMatchObject({ status: 'completed', threads: 2, partitioner: 'metis' });

  expect(readFileSync(join(folder, 'results/sphere/report.html'), 'utf8')).toContain('</svg>');

  const program =
    "import { check } from 'haloflow'; console.log((await check('sphere.yaml')).cells)";
  expect(run('node', '--input-type=module', '--eval', program).trim()).toBe('56000');

  cpSync(join(folder, 'node_modules/haloflow/examples'), folder, { recursive: true });
  expectExamplesToMeetLimits((name) => run('node', name));
});

testNeeding('gmsh', ['gmsh', '--version'])(
  'the tutorials do their jobs from the installed package',
  () => {
    const folder = temporaryFolder();
    const run = inFolder(folder);
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    run('npm', 'install', packed());
    for (const page of ['spheres', 'scaling', 'gate', 'cad']) {
      const text = readFileSync(join(ROOT, `docs/tutorial-${page}.md`), 'utf8');
      for (const [, contents, name] of text.matchAll(
        /```\w*\n((?:#|\/\/) (cold-plate\.\w+)\n[^]*?)```/g,
      ))
        writeFileSync(join(folder, name), contents);
      const commands = [...text.matchAll(/```sh\n([^]*?)```/g)].map(([, lines]) => lines).join('');
      run('bash', '-ec', `PATH="$PWD/node_modules/.bin:$PATH"\n${commands}`);
    }
    const stored = (name) => JSON.parse(readFileSync(join(folder, name), 'utf8'));
    expect(stored('results/triso/summary.json').zones.kernel.temperature.max).toBeCloseTo(
      trisoLayers()[0].max,
      0,
    );
    for (const { values, results } of stored('results/quenched-ball-sweep/sweep.json').members)
      expectWithin(0.005, results['events.cooled'], quenchTime(Number(values[0])));
    const [cholesky, multigrid] = stored('preconditioners/variants.json').variants.map(
      ({ study }) => study.points[0].linearIterations,
    );
    expect(multigrid).toBeLessThan(cholesky);
    expect(stored('verdict.json').passed).toBe(true);
    const { inlet, outlet } = stored('results/cold-plate/summary.json').patches;
    expectWithin(
      1e-3,
      998 * 4182 * inlet.flowRate * (outlet.bulkTemperature - inlet.bulkTemperature),
      20 + inlet.heatFlow,
    );
    expect(readFileSync(join(folder, 'results/cold-plate/report.html'), 'utf8')).toMatch(
      /Pressure drop, inlet to outlet[^]*Hottest cell[^]*surface-view/,
    );
  },
);

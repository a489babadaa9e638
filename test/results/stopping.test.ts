import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readVtu } from '#bench/support/read-vtu';
import { run } from '#src/index';
import { HALOFLOW, launch, MPICH, testWithMpich } from '../support/mpi.js';
import { haloflow, maxDifference, readTable, solve, start } from '../support/running.js';
import { longTest, temporaryFolder } from '../support/system.js';
import { contentsOf, PLATE, summaryIn } from './folders.js';

function caseIn(settings) {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, 'case.yaml'), JSON.stringify(settings));
  return cwd;
}

test('SIGHUP leaves a checkpoint, the totals and a report, and no litter', async () => {
  const cwd = caseIn({ ...PLATE, time: { end: 1e6, step: 0.01 }, output: {} });
  const { child, finished } = start(['run', 'case.yaml', '--out', 'out'], { cwd });
  await once(child.stdout, 'data');
  child.kill('SIGHUP');
  expect((await finished).status).toBe(130);
  const out = join(cwd, 'out');
  expect(summaryIn(out)).toMatchObject({ status: 'interrupted', heatFlow: { xmax: 0 } });
  expect(readdirSync(out).sort().join(' ')).toBe(
    '.haloflow-files checkpoint.bin probes.csv report.html residuals.csv run-context.json summary.json surfaces.vtp',
  );
});

const CAVITY = {
  physics: 'incompressible',
  mesh: { box: { size: [1, 1], cells: [32, 32] } },
  material: { density: 1, viscosity: 0.01 },
  boundaries: { ymax: { velocity: [1, 0] }, '*': 'wall' },
};

const STEADY = {
  conduction: [
    {
      physics: 'conduction',
      mesh: { sphere: { radius: 1, cells: 12 } },
      material: { conductivity: '1 + T' },
      heatSource: 6,
      boundaries: { surface: { temperature: 0 } },
      solver: { preconditioner: 'jacobi' },
    },
    'temperature',
  ],
  'a heated flow': [
    {
      ...CAVITY,
      material: { ...CAVITY.material, conductivity: 0.01, specificHeat: 1 },
      boundaries: { ymax: { velocity: [1, 0], temperature: 1 }, '*': { temperature: 0 } },
    },
    'temperature',
  ],
  'a staggered flow': [
    { ...CAVITY, physics: 'staggered', solver: { tolerance: 1e-8 } },
    'velocity',
  ],
};

test.each(Object.entries(STEADY))(
  'a steady run of %s stops, and goes on from there',
  async (_, [settings, field]) => {
    const fieldIn = (out) => readVtu(join(out, 'result-0000.vtu')).cellData[field];
    const whole = await solve(settings, { threads: 1 });
    const out = temporaryFolder();
    const stop = new AbortController();
    const onProgress = ({ type }) => type === 'progress' && stop.abort();
    const options = { out, threads: 2, onProgress, signal: stop.signal };
    await expect(run({ ...settings, checkpoint: { interval: 0 } }, options)).rejects.toThrow(
      /abort/,
    );
    const stopped = summaryIn(out);
    expect(stopped).toMatchObject({ status: 'interrupted', result: 'result-0000.vtu' });
    expect(stopped.linearIterations).toBeLessThan(whole.summary.linearIterations);

    await run(settings, { out, threads: 3, resume: true });
    expect(maxDifference(fieldIn(out), fieldIn(whole.out))).toBeLessThan(1e-4);
    const counts = readTable(join(out, 'residuals.csv')).rows.map((row) => row[2]);
    expect(counts).toEqual(counts.toSorted((a, b) => a - b));

    // From its own answer, a case with another probe has next to nothing to do.
    const again = await run(settings, {
      out,
      threads: 1,
      resume: true,
      set: ['probes.p=[0.1, 0.1, 0]'],
    });
    expect(again.linearIterations).toBeLessThan(0.2 * whole.summary.linearIterations);
    expect(summaryIn(join(out, 'earlier.1')).status).toBe('completed');
  },
);

test('a steady run that fails has its totals and report, and goes on with a higher limit', async () => {
  const cwd = caseIn(CAVITY);
  const command = ['run', 'case.yaml', '--out', 'out', '--resume'];
  expect((await haloflow([...command, '--set', 'solver.maxIterations=4'], { cwd })).status).toBe(3);
  const out = join(cwd, 'out');
  expect(summaryIn(out).status).toBe('failed');
  expect(summaryIn(out).patches.ymax.force[0]).toBeLessThan(0);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toMatch(/did not converge/);
  expect((await haloflow([...command, '--no-report'], { cwd })).status).toBe(0);
});

test.each(['implicitEuler', 'boundedBdf2'])(
  'a failed step of %s leaves the last one that stood',
  async (scheme) => {
    // dT/dt = T² from 1 blows up at t = 1.
    const settings = {
      ...PLATE,
      heatSource: 'T^2',
      initial: { temperature: 1 },
      boundaries: { '*': 'insulated' },
      time: { end: 2, step: 0.01, scheme },
      output: {},
    };
    const out = temporaryFolder();
    await expect(run(settings, { out })).rejects.toMatchObject({ exitStatus: 3 });
    const { status, time, probes } = summaryIn(out);
    expect(status).toBe('failed');
    expect(Math.abs(time - 1)).toBeLessThan(0.1);
    expect(readTable(join(out, 'probes.csv')).rows.at(-1)).toEqual([time, probes.a.temperature]);
  },
);

testWithMpich('a failure over MPI is told once, and has its report', async () => {
  const cwd = caseIn({ ...CAVITY, solver: { maxIterations: 3 } });
  const { status, stderr } = await launch([...MPICH, 2, ...HALOFLOW, 'run', 'case.yaml', '--mpi'], {
    cwd,
  }).finished;
  expect([status, stderr.match(/did not converge/g).length]).toEqual([3, 1]);
  expect(existsSync(join(cwd, 'results/case/report.html'))).toBe(true);
});

async function expectToResume(command, runs, folder) {
  const cwd = caseIn({ ...PLATE, time: { end: 0.1, step: 0.01 }, output: {} });
  const journal = join(cwd, 'results', folder, 'runs.jsonl');
  const { child, finished } = start([...command, 'case.yaml'], { cwd });
  await expect.poll(() => existsSync(journal), { timeout: 60_000, interval: 10 }).toBe(true);
  child.kill('SIGTERM');
  expect(await finished).toMatchObject({ status: 130, stderr: expect.stringMatching(/--resume/) });
  const kept = readFileSync(journal, 'utf8');
  const resume = () => haloflow([...command, 'case.yaml', '--resume'], { cwd });
  const resumed = await resume();
  expect(resumed.status, resumed.stderr).toBe(0);
  if (!runs) return { cwd, kept };
  expect(readFileSync(journal, 'utf8').startsWith(kept)).toBe(true);
  expect(readFileSync(journal, 'utf8').match(/\n/g)).toHaveLength(runs);
  const done = contentsOf(cwd);
  expect((await resume()).status).toBe(0);
  expect(contentsOf(cwd)).toEqual(done);
}

test('converge keeps its finished runs, and goes on', () =>
  expectToResume(['converge'], 3, 'case-convergence'));

// A warm-up, and for each count a run and the machine's limits.
longTest('scale keeps its finished runs, and goes on', () =>
  expectToResume(['scale', '--threads', '1,2', '--repeats', '1'], 5, 'case-strong'),
);

longTest('bench keeps its finished rounds, and goes on', async () => {
  const { cwd, kept } = await expectToResume(
    ['bench', '--repeats', '3', '--save', 'base.json'],
    0,
    'case-bench',
  );
  const [{ seconds }] = JSON.parse(readFileSync(join(cwd, 'base.json'), 'utf8')).benchmarks;
  expect(seconds).toEqual([
    JSON.parse(kept.split('\n')[0]).result[0].bursts[0],
    expect.any(Number),
    expect.any(Number),
  ]);
  expect(Object.keys(contentsOf(cwd))).toEqual(['base.json', 'case.yaml']);
});

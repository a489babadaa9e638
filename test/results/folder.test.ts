import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '#src/index';
import { HALOFLOW, launch } from '../support/mpi.js';
import { haloflow, interrupted, readTable, ROOT, solve } from '../support/running.js';
import { temporaryFolder, testNeeding } from '../support/system.js';
import { contentsOf, PLATE, summaryIn } from './folders.js';

const SLOW = { ...PLATE, checkpoint: { interval: 0 } };

test("a case's own table outlasts any run in its folder", async () => {
  const out = temporaryFolder();
  const [file, table] = ['case.yaml', 'heat-flow.csv'].map((name) => join(out, name));
  const boundaries = { xmin: { heatFlux: { table: 'heat-flow.csv' } }, '*': 'insulated' };
  writeFileSync(file, JSON.stringify({ ...PLATE, boundaries }));
  writeFileSync(table, 'time,flux\n0,1\n1,2\n');
  await run(file, { out, resume: true });
  // Without its list, the folder is as release 0.1 left one.
  rmSync(join(out, '.haloflow-files'));
  await run(file, { out, overwrite: true });
  const before = contentsOf(out);
  await expect(run(file, { out, overwrite: true, set: ['output.heatFlow=true'] })).rejects.toThrow(
    /heat-flow.csv is not one of Haloflow's results/,
  );
  expect(contentsOf(out)).toEqual(before);
  expect(readFileSync(table, 'utf8')).toBe('time,flux\n0,1\n1,2\n');
});

test("a user's file with a state's name is passed over", async () => {
  const out = temporaryFolder();
  writeFileSync(join(out, 'result-0001.vtu'), 'mine');
  expect((await run(PLATE, { out })).result).toBe('result-0005.vtu');
  expect(
    readFileSync(join(out, 'result.pvd'), 'utf8')
      .match(/\d+(?=\.vtu)/g)
      .map(Number),
  ).toEqual([0, 2, 3, 4, 5]);
  expect(readFileSync(join(out, 'result-0001.vtu'), 'utf8')).toBe('mine');
});

test('--resume removes nothing when it cannot go on', async () => {
  const { out } = await solve(PLATE);
  const first = contentsOf(out);
  await expect(
    run(PLATE, { out, resume: true, set: ['time=null', 'output=null'] }),
  ).rejects.toThrow(/from a transient case/);
  expect(contentsOf(out)).toEqual(first);

  const unsaved = { ...PLATE, checkpoint: false };
  const { out: other } = await solve(unsaved);
  const kept = contentsOf(other);
  await run(unsaved, { out: other, resume: true });
  expect(contentsOf(other)).toEqual(kept);
  await run(unsaved, { out: other, resume: true, set: ['initial.temperature=5'] });
  expect(contentsOf(join(other, 'earlier.1'))).toMatchObject({
    ...kept,
    '.haloflow-files': expect.any(String),
  });
});

test('a finished mixture is resumed to the same summary, with or without its stored one', async () => {
  const settling = {
    physics: 'multiphase',
    mesh: { box: { size: [0.05, 0.1], cells: [2, 10] } },
    phases: {
      gas: { density: 1.2, viscosity: 1.8e-5 },
      solids: { density: 2000, diameter: 4e-4, granular: true },
    },
    pairs: { 'solids in gas': { drag: 'gidaspow' } },
    granular: { packingLimit: 0.62, restitution: 0.6, friction: { law: 'schaeffer' } },
    gravity: [0, -9.81],
    initial: { fractions: { solids: 0.3 } },
    boundaries: { ymax: { pressure: 0 }, '*': { phases: { solids: 'slip' } } },
    time: { end: 0.4, courant: 0.25, maxStep: 0.001 },
  };
  const { out, summary } = await solve(settling);
  const before = contentsOf(out);
  expect((await run(settling, { out, resume: true })).patches).toEqual(summaryIn(out).patches);
  expect(contentsOf(out)).toEqual(before);
  rmSync(join(out, 'summary.json'));
  const { patches } = await run(settling, { out, resume: true });
  expect(patches.ymin.force[1] / summary.patches.ymin.force[1]).toBeCloseTo(1, 2);
});

test('a folder that is in use is refused, whatever the options', async () => {
  const out = temporaryFolder();
  const stop = new AbortController();
  let resolve;
  const started = new Promise((given) => (resolve = given));
  const onProgress = ({ type }) => type === 'started' && resolve();
  const endless = { ...PLATE, time: { end: 1e6, step: 0.01 }, output: {} };
  const first = run(endless, { out, threads: 1, onProgress, signal: stop.signal });
  await started;
  for (const options of [{}, { resume: true }, { overwrite: true }])
    await expect(run(PLATE, { out, ...options })).rejects.toThrow(/Another run is using/);
  stop.abort();
  await expect(first).rejects.toThrow(/abort/);
});

test('five library calls at once get a default folder each', () => {
  const cwd = temporaryFolder();
  const script = `import { run } from '${join(ROOT, 'dist/src/index.js')}';
    await Promise.all([1, 2, 3, 4, 5].map((T) => run(${JSON.stringify(PLATE)}, { set: ['boundaries.xmin.temperature=' + T] })));`;
  execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd });
  const folders = ['', '.1', '.2', '.3', '.4'].map((end) => join(cwd, 'results', `case${end}`));
  const hottest = folders.map((folder) => Math.round(summaryIn(folder).temperature.max));
  expect(hottest.sort()).toEqual([1, 2, 3, 4, 5]);
});

test('a history that would be mixed or broken is refused, and nothing is touched', async () => {
  const out = await interrupted(SLOW);
  const path = join(out, 'probes.csv');
  const whole = readFileSync(path);
  const expectRefusal = async (message, set = []) => {
    const before = contentsOf(out);
    await expect(run(PLATE, { out, resume: true, set })).rejects.toThrow(message);
    expect(contentsOf(out)).toEqual(before);
  };
  await expectRefusal(/probes.a: This probe was at \[0.1, 0.5\]/, ['probes.a=[0.9, 0.5]']);
  await expectRefusal(/columns of .*probes.csv have changed/, ['probes.b=[0.9, 0.5]']);
  truncateSync(path, whole.length - 30);
  await expectRefusal(/probes.csv has been cut short or edited/);
  writeFileSync(path, whole.toString().replace('\n0,0', '\n0,1'));
  await expectRefusal(/probes.csv has been cut short or edited/);

  writeFileSync(path, whole);
  appendFileSync(path, '0.99,half a ro');
  const { steps } = await run(PLATE, { out, resume: true });
  expect(readTable(path).rows.map((row) => row.length)).toEqual(Array(steps + 1).fill(2));
});

test('states from after the checkpoint are set aside when the case changes', async () => {
  const { out } = await solve(PLATE, { set: ['time.end=0.5'] });
  await run(PLATE, { out, resume: true, set: ['checkpoint=false'] });
  const later = contentsOf(out)['result-0004.vtu'];
  await run(PLATE, { out, resume: true, set: ['time.end=0.75'] });
  expect(contentsOf(out)['earlier.1/result-0004.vtu']).toBe(later);
  expect(existsSync(join(out, 'result-0004.vtu'))).toBe(false);
});

const testWithMounts = testNeeding('unshare, and the right to mount', ['unshare', '-rm', 'true']);

/** Runs a shell command with a file system of its own on `$1`, and Haloflow as `$2 $3`. */
function withMount(options, command) {
  const cwd = temporaryFolder();
  mkdirSync(join(cwd, 'disk'));
  writeFileSync(join(cwd, 'plate.yaml'), JSON.stringify(PLATE));
  const script = `mount -t tmpfs -o ${options} none "$1" && ${command}`;
  return launch(['unshare', '-rm', 'sh', '-c', script, 'sh', 'disk', ...HALOFLOW], { cwd })
    .finished;
}

testWithMounts('a read-only mount is named as the cause', async () => {
  const { status, stderr } = await withMount('ro', '"$2" "$3" run plate.yaml --out "$1/a/b"');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/file system is read-only/)]);
});

testWithMounts('output that a full disk cuts short is an error', async () => {
  const { status, stderr } = await withMount('size=8k', '"$2" "$3" schema > "$1/schema.json"');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/standard output: the disk is full/)]);
});

test("a report does not replace a user's page", async () => {
  const { out } = await solve(PLATE);
  writeFileSync(join(out, 'report.html'), 'mine');
  expect((await haloflow(['report', out])).status).toBe(2);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toBe('mine');
});

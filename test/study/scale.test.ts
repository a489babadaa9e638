import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { studyScaling } from '#src/study/scaling/measure';
import { Subject } from '#src/study/subject';
import { example, solve, start } from '../support/running.js';
import { longTest, temporaryFolder } from '../support/system.js';
import { study } from './studies.js';

const square = example('square');

test('a strong study gives its tables, files and a projection', async () => {
  const flags = ['--threads', '3,1', '--repeats', '1', '--project', '4'];
  const set = ['--set', 'partitioner=bisection'];
  const { stored, stdout, out, read } = await study('scale', square, [...flags, ...set]);
  expect(stored.points.map(({ threads }) => threads)).toEqual([1, 3]);
  expect(stored.points[1].oversubscribed).toBe(stored.machine.usableCores < 3);
  const [alone, team] = stored.points.map(({ limits }) => limits.idleShare);
  expect([alone, team > 0 && team < 1]).toEqual([0, true]);
  expect(stored.agreement).toMatchObject({ faults: [], cleared: [] });
  // A quarter of 20 × 20 cells.
  expect(stored.projection.forecasts[0].slowest).toEqual({
    cells: 100,
    haloCells: 20,
    neighbours: 2,
  });
  expect(stdout).toMatch(/Karp-Flatt[^]*Edge cut[^]*Triad[^]*a model, not a measurement/);
  const [one, three] = stored.points;
  expect(one.bound).toBe(1);
  expect(three.slowestBytes).toBeGreaterThanOrEqual(three.busiestBytes);
  expect(three.bound).toBeCloseTo(one.counts.kernelBytes / three.slowestBytes, 2);
  expect(stdout).toContain('Bound on speed-up');
  expect(read('scaling.csv').trimEnd().split('\n')).toHaveLength(3);
  expect(readdirSync(out)).toEqual(expect.arrayContaining(['report.html', 'speed-up.svg']));
});

longTest('a weak study grows the mesh, and interleaves its repeats', async () => {
  const order = [];
  const options = { threads: [1, 2], repeats: 2, weak: true };
  const subject = new Subject(square, { onRun: (_, { threads }) => order.push(threads) });
  const { points, agreement } = await studyScaling(subject, options);
  expect(order).toEqual([2, 1, 2, 2, 1]);
  expect(points.map(({ cells }) => cells)).toEqual([20 ** 2, 28 ** 2]);
  expect(agreement.faults).toEqual([]);
});

test("the projection's partitions are those of a run", async () => {
  const { divisions } = await new Subject(example('pipe-bend'), {}).survey([], [3]);
  const { summary } = await solve(example('pipe-bend'), { threads: 3 });
  expect(summary.ranks).toMatchObject(divisions[0].parts);
});

test.each([
  [{ threads: [2, 2] }, /two thread counts or more/],
  [{ threads: [0, 1] }, /from 1 to 1024, not 0/],
  [{ repeats: 0 }, /--repeats/],
  [{ weak: true, project: [64] }, /needs a strong study/],
  [{ bandwidth: 100 }, /Add --project/],
  [{ weak: true, set: ['mesh={file: a.msh}'] }, /cannot be done to a mesh file/],
])('%j is refused', async (options, message) => {
  const scaling = studyScaling(new Subject(square, options), { repeats: 1, ...options });
  await expect(scaling).rejects.toThrow(message);
});

longTest('Ctrl-C exits 130 and leaves no file', async () => {
  const [cwd, scratch] = [temporaryFolder(), temporaryFolder()];
  const env = { ...process.env, TMPDIR: scratch };
  const flags = ['--threads', '1,2', '--out', 'study'];
  const { child, finished } = start(['scale', square, ...flags], { cwd, env });
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect(await finished).toMatchObject({ status: 130, stderr: 'Interrupted.\n' });
  expect([...readdirSync(cwd), ...readdirSync(scratch)]).toEqual([]);
});

import { expect, onTestFinished, test, vi } from 'vitest';
import { allowedCores, usableCores } from '#src/parallel/machine';
import { runTeam } from '#src/parallel/team';
import { testNeeding } from '../support/system.js';

const team = (size, input, options) =>
  runTeam(new URL('programs.js', import.meta.url), input, { size, ...options });

test.each([
  [1, 1],
  [2, 1],
  [2, 50],
  [5, 50],
  [11, 1],
])('%i ranks that reduce every %i rounds see no stale value', async (size, reduceEvery) => {
  for (const tally of await team(size, { name: 'stress', rounds: 600, reduceEvery })) {
    expect(tally.checked).toBeGreaterThan(20_000);
    expect(tally.wrong).toBe(0);
  }
});

test('a sum has the same bits on every rank, whatever the timing', async () => {
  const first = await team(11, { name: 'illConditionedSums', seed: 1 });
  const second = await team(11, { name: 'illConditionedSums', seed: 500 });
  for (const sums of [...first, ...second]) expect(sums).toEqual(first[0]);
});

test.each([1, 11])('%i ranks each get the sum of those before them', async (size) => {
  const sumBelow = (n, round) => n * round + ((n - 1) * n * (2 * n - 1)) / 6 + 0;
  (await team(size, { name: 'prefixSums' })).forEach((sums, rank) => {
    const expected = (_, round) => ({
      before: sumBelow(rank, round),
      total: sumBelow(size, round),
    });
    expect(sums).toEqual(Array.from({ length: 50 }, expected));
  });
});

test('a closed halo leaves its memory to the next', async () => {
  const [taken] = await team(2, { name: 'closedHalos' });
  expect(taken).toEqual(Array(5).fill(taken[0]));
});

test('parcels of any size arrive in the order of their senders', async () => {
  const [first, , third, last] = await team(4, { name: 'parcels' });
  expect(first[1]).toEqual([1, 2, 3].map((sender) => [sender, 500_000, 10 * sender]));
  expect(third).toEqual([[[3, 3, 32]], [[3, 500_000, 32]], [[3, 0, undefined]]]);
  expect(last).toEqual([[], [], []]);
});

test.each([
  ['throw', 'Worker 1 crashed: boom'],
  ['exit', 'Worker 1 crashed: it exited early, with code 7.'],
])('a rank that fails by %s ends the others at their barrier', async (how, message) => {
  await expect(team(3, { name: 'fail', how })).rejects.toMatchObject({ message, exitStatus: 1 });
});

test('a signal ends ranks that would never finish', async () => {
  const controller = new AbortController();
  const options = { signal: controller.signal, onEvent: (event) => controller.abort(event) };
  await expect(team(3, { name: 'fail' }, options)).rejects.toBe('waiting');
});

const testPinning = testNeeding('taskset', ['taskset', '--version']);

async function affinities(size, pin) {
  const notices = [];
  const onNotice = (message) => notices.push(message);
  return { cores: await team(size, { name: 'affinity' }, { pin, onNotice }), notices };
}

testPinning('pinned ranks may each run on one core only, and no two on the same', async () => {
  const size = Math.min(3, usableCores());
  const cores = allowedCores().slice(0, size).map(String);
  expect(await affinities(size, true)).toEqual({ cores, notices: [] });
  expect(new Set(cores).size).toBe(size);
});

testPinning('a team that cannot be pinned says why, and goes on', async () => {
  const [free] = (await affinities(1, false)).cores;
  const crowded = await affinities(usableCores() + 1, true);
  expect(new Set(crowded.cores)).toEqual(new Set([free]));
  expect(crowded.notices).toEqual([expect.stringMatching(/not pinned: there are \d+ of them/)]);

  vi.stubEnv('PATH', '/nowhere');
  onTestFinished(() => vi.unstubAllEnvs());
  const notices = [expect.stringMatching(/not pinned: taskset/)];
  expect(await affinities(1, true)).toEqual({ cores: [free], notices });
});

test.each([1, 2, 5])('%i ranks are timed together though their clocks differ', async (size) => {
  expect(await team(size, { name: 'timedApart' })).toEqual(Array(size).fill(size));
});

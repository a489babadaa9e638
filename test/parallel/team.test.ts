import { expect, test } from 'vitest';
import { runTeam } from '#src/parallel/team';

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

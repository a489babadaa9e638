import { expect, test } from 'vitest';
import { flow } from '../../support/flows.js';
import { settingsOf } from '../../support/phases.js';
import { longTest } from '../../support/system.js';

async function bothOn(threads, name, cells, changes) {
  const settings = { ...settingsOf(name), ...changes };
  const mesh = { ...settings.mesh, box: { ...settings.mesh.box, cells } };
  const by = async (algorithm) =>
    (await flow({ ...settings, mesh, averages: {}, solver: { algorithm } }, { threads })).summary;
  return { coupled: await by('coupled'), newton: await by('newton') };
}

const channel = (threads, time) =>
  bothOn(threads, 'channel-hc1', [500, 4], { gravity: [0, -9.8], time });

test('newton takes a sudden start as coupled does', async () => {
  const { coupled, newton } = await channel(3, { end: 0.02, step: 0.02 });
  expect(newton.retries).toBe(0);
  expect(newton.iterations).toBeLessThanOrEqual(coupled.iterations + 1);
  expect(newton.ranks[0].kernelCalls).toBeLessThan(5 * coupled.ranks[0].kernelCalls);
});

longTest('newton converges at a Courant number of 20', async () => {
  const { newton } = await channel(1, { end: 5, courant: 20 });
  expect(newton.retries).toBe(0);
});

longTest('newton follows a sharp interface to the end', async () => {
  const time = { end: 0.5, step: 2e-3 };
  const { coupled, newton } = await bothOn(1, 'steam-water', [100], { time });
  expect(newton.iterations).toBeLessThan(2 * coupled.iterations);
});

longTest('newton takes fewer iterations than coupled in a riser', async () => {
  const { coupled, newton } = await bothOn(2, 'riser', [120, 4], { time: { end: 1, courant: 2 } });
  expect(newton.iterations).toBeLessThan(0.85 * coupled.iterations);
});

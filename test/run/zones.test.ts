import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCellData } from '#bench/support/read-vtu';
import { check } from '#src/index';
import { example, expectWithin, solve, UNIT_MATERIAL } from '../support/running.js';
import { trisoLayers, quenchTime } from '../support/spheres.js';

test.each([1, 3])(
  'each layer of a fuel particle has its exact mean and peak, on %i threads',
  async (threads) => {
    const { summary, out } = await solve(example('triso'), { threads });
    const range = trisoLayers()[0].max - 1300;
    Object.values(summary.zones).forEach(({ temperature }, k) => {
      for (const kind of ['min', 'mean', 'max'])
        expect(Math.abs(temperature[kind] - trisoLayers()[k][kind]), `${k} ${kind}`).toBeLessThan(
          0.005 * range,
        );
    });
    expectWithin(1e-9, summary.zones.kernel.power, 0.1 / 8);
    expectWithin(1e-5, summary.zones.innerCarbon.heatFlow.buffer, 0.1 / 8);
    expect(new Set(readCellData(join(out, summary.result)).zone)).toEqual(new Set([1, 2, 3, 4, 5]));
  },
);

test.each([false, true])(
  'a hollow sphere has its exact heat flow, and its profile to second order (octant: %s)',
  async (octant) => {
    const boundaries = { inner: { temperature: 400 }, surface: { temperature: 300 } };
    async function errorsAt(size) {
      const sphere = {
        radius: 1,
        innerRadius: 0.5,
        octant,
        cells: (octant ? 4 : 8) * size,
        radialCells: 6 * size,
        grading: { firstCell: 0.05 / size },
      };
      const { summary, out } = await solve(
        { mesh: { sphere }, material: { conductivity: 2 }, boundaries, output: { shells: 30 } },
        { threads: 2 },
      );
      const rows = readFileSync(join(out, 'lines.csv'), 'utf8')
        .trim()
        .split('\n')
        .slice(1)
        .map((row) => row.split(',').map(Number));
      const profile = Math.max(
        ...rows.map(([, , radius, , , , T]) => Math.abs(T / (200 + 100 / radius) - 1)),
      );
      return {
        profile,
        flow: Math.abs((summary.heatFlow.inner * (octant ? 8 : 1)) / (800 * Math.PI) - 1),
      };
    }
    const [coarse, fine] = [await errorsAt(1), await errorsAt(2)];
    expect(Math.max(fine.flow, fine.profile)).toBeLessThan(0.005);
    expect(Math.log2(coarse.profile / fine.profile)).toBeGreaterThan(1.8);
  },
);

test('a vacuum gap passes a source by radiation alone', async () => {
  const { summary } = await solve({
    mesh: {
      box: { size: [0.02], cells: [20] },
      zones: { hot: { where: 'x < 0.01' }, cold: { where: 'x > 0.01' } },
    },
    material: { conductivity: 20 },
    zones: { hot: { power: 1e5 } },
    contacts: [{ between: ['hot', 'cold'], emissivities: [0.5, 0.8] }],
    boundaries: { xmin: 'insulated', xmax: { temperature: 300 } },
  });
  expectWithin(
    1e-3,
    summary.zones.hot.temperature.min,
    (350 ** 4 + (1e5 * 2.25) / 5.670374419e-8) ** 0.25,
  );
});

test.each([1, 3])(
  'an event has its exact time, and stops the run, on %i threads',
  async (threads) => {
    const { summary } = await solve(example('quenched-ball'), { threads });
    expectWithin(0.005, summary.events.cooled, quenchTime(1000));
    expect(summary.time).toBeLessThan(1.2 * summary.events.cooled);
  },
);

const HEATED = {
  physics: 'conduction',
  parameters: { q: 2 },
  mesh: { box: { size: [1], cells: [4] }, zones: { all: { where: 1 } } },
  material: UNIT_MATERIAL,
  zones: { all: { power: 'q' } },
  initial: { temperature: 0 },
  boundaries: { '*': 'insulated' },
  time: { end: 1, step: 0.25 },
  probes: { middle: [0.5] },
  output: { zones: true },
  events: {
    warm: { when: 'all.temperature.mean > 0.3 * q' },
    never: { when: 'middle.temperature > 9' },
  },
};

test('events and the history of zones go on through a resume', async () => {
  const { out } = await solve(HEATED, { set: ['time.end=0.5'] });
  const { summary } = await solve(HEATED, { out, resume: true });
  expect(summary.events).toEqual({ warm: expect.closeTo(0.3, 6), never: null });
  expect(
    readFileSync(join(out, 'zones.csv'), 'utf8').trim().split('\n').at(-1).split(',').map(Number),
  ).toEqual([1, ...Array(4).fill(expect.closeTo(2, 6))]);
  expect(summary.settings).toMatchObject({
    time: { scheme: 'boundedBdf2' },
    solver: { tolerance: expect.any(Number) },
  });
});

test.each([
  ['parameters.Q=1', /no parameter "Q"/],
  ['parameters={q: 1, pi: 3}', /hide the built-in name "pi"/],
  ['zones.all.power=2 * w', /Unknown name "w"/],
  ['events.warm.when=midle.temperature > 1', /no probe or zone "midle". Did you mean "middle"/],
  ['events.warm.when=all.temperature > 1', /Read one of all.temperature.min/],
  ['events.warm.when=x > 1', /no single value/],
  ['zones.all.heatSource=1', /exclude each other/],
  ['zones.all.power={table: [[1, 0], [0, 1]]}', /Inputs must rise/],
])('%s is refused with its cause', async (change, message) => {
  await expect(check(HEATED, { set: [change] })).rejects.toThrow(message);
});

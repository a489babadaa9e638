import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { open } from '#src/index';
import { example, maxDifference, solve, UNIT_MATERIAL } from '../support/running.js';
import { temporaryFolder } from '../support/system.js';

const SLAB = {
  physics: 'conduction',
  parameters: { wall: 0, length: 1 },
  mesh: { box: { size: ['length'], cells: [12] } },
  material: UNIT_MATERIAL,
  initial: { temperature: 0 },
  boundaries: { xmin: { temperature: 'wall' }, xmax: 'insulated' },
  time: { end: 0.2, step: 0.01, scheme: 'bdf2' },
  solver: { tolerance: 1e-11 },
};

async function opened(source, options) {
  const simulation = await open(source, options);
  onTestFinished(() => simulation.close());
  return simulation;
}
const byTable = async (table) =>
  (
    await solve({ ...SLAB, boundaries: { ...SLAB.boundaries, xmin: { temperature: { table } } } })
  ).state().temperature;

test.each([1, 3])(
  'a value that is set at each step acts as a table of them, on %i threads',
  async (threads) => {
    const rows = Array.from({ length: 21 }, (_, n) => [n / 100, Math.sin(n / 3)]);
    const simulation = await opened(SLAB, { threads });
    for (const [time, wall] of rows.slice(1)) {
      await simulation.set({ wall });
      await simulation.advance(time);
    }
    expect(maxDifference(await simulation.field('temperature'), await byTable(rows))).toBeLessThan(
      1e-9,
    );
    expect(await simulation.summary()).toMatchObject({ steps: 20, time: 0.2, threads });
  },
);

test('a lone change between two steps is a jump there', async () => {
  const simulation = await opened(SLAB, { threads: 2 });
  await simulation.advance(0.055);
  await simulation.set({ wall: 1 });
  await simulation.advance();
  expect(
    maxDifference(
      await simulation.field('temperature'),
      await byTable([
        [0.055, 0],
        [0.055, 1],
      ]),
    ),
  ).toBeLessThan(1e-9);
});

test('a field that is set is read back, and the run goes on from it', async () => {
  const simulation = await opened({ ...SLAB, boundaries: { '*': 'insulated' } }, { threads: 3 });
  await simulation.advance(0.1);
  const mode = Float64Array.from({ length: 12 }, (_, k) => Math.cos((Math.PI * (k + 0.5)) / 12));
  await simulation.setField('temperature', mode);
  expect(await simulation.field('temperature')).toEqual(mode);
  await simulation.advance();
  expect(
    maxDifference(
      await simulation.field('temperature'),
      mode.map((value) => value * Math.exp(-0.1 * Math.PI ** 2)),
    ),
  ).toBeLessThan(0.006);
});

test('a steady case takes any parameter, and a flow gives and takes vectors', async () => {
  const slab = await opened({
    ...SLAB,
    time: undefined,
    boundaries: { xmin: { temperature: 1 }, xmax: { temperature: 0 } },
  });
  await slab.set({ length: 4 });
  await slab.advance();
  expect((await slab.summary()).heatFlow.xmin).toBeCloseTo(0.25, 8);

  const cavity = await opened(example('cavity'), {
    set: ['mesh.box.cells=[6, 6]', 'time={end: 1, step: 0.1}'],
  });
  await cavity.advance(0.2);
  const halved = (await cavity.field('velocity')).map((part) => part / 2);
  await cavity.setField('velocity', halved);
  expect([halved.length, await cavity.field('velocity')]).toEqual([108, halved]);
});

test('faulty calls are refused, and lose nothing', async () => {
  const out = join(temporaryFolder(), 'out');
  const simulation = await open(SLAB, { out });
  await simulation.advance(0.1);
  await expect(simulation.set({ wal: 1 })).rejects.toThrow(
    /no parameter "wal". Did you mean "wall"/,
  );
  await expect(simulation.set({ length: 2 })).rejects.toThrow(
    /mesh.box.size.0, which cannot change/,
  );
  await expect(simulation.advance(0.05)).rejects.toThrow(/Cannot advance/);
  await expect(simulation.field('T')).rejects.toThrow(/The fields are temperature/);
  await expect(simulation.setField('temperature', [1])).rejects.toThrow(/takes 12 finite numbers/);
  await simulation.close();
  await expect(simulation.advance(0.2)).rejects.toThrow(/is closed/);
  expect(JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')).time).toBe(0.1);
  expect(existsSync(join(out, 'checkpoint.bin'))).toBe(true);
});

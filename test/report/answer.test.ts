import { readFileSync, rmSync, truncateSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCellData } from '#bench/support/read-vtu';
import { check } from '#src/index';
import { writePage } from '#src/report/html';
import { pageOfRun } from '#src/report/run/page';
import { example, solve } from '../support/running.js';
import { temporaryFolder } from '../support/system.js';
import { browserTest, useBrowser } from './browser.js';

const open = useBrowser();
const SPHERE = ['mesh.sphere.cells=4', 'time={end: 0.1, step: 0.02}', 'output.every=0.04'];

async function pageOf(out) {
  const notices = [];
  return { ...(await pageOfRun(out, undefined, (notice) => notices.push(notice))), notices };
}

test('a channel opens with its error, and has its parabola against the exact one', async () => {
  const { out, summary } = await solve(example('poiseuille'));
  const { blocks } = await pageOf(out);
  expect(blocks[0].title).toBe('The answer');
  const rows = Object.fromEntries(blocks[0].rows);
  expect(
    Number(rows['Error against exact: Velocity (m/s)'].split(/[ ,]/)[1].replace('−', '-')),
  ).toBeCloseTo(summary.errors.velocity.l2, 4);
  expect(blocks.map(({ title }) => title)).toContain('Velocity, x along y');
});

test('each file that is lost or cut short is named', async () => {
  const { out } = await solve(example('sphere'), { set: SPHERE });
  for (const name of ['result-0001.vtu', 'residuals.csv']) rmSync(join(out, name));
  for (const name of ['result-0002.vtu', 'probes.csv', 'result.pvd'])
    truncateSync(
      join(out, name),
      statSync(join(out, name)).size - (name.endsWith('vtu') ? 400 : 5),
    );
  const { notices, blocks } = await pageOf(out);
  for (const name of [
    'result-0001.vtu',
    'residuals.csv',
    'result-0002.vtu',
    'probes.csv',
    'result.pvd',
  ])
    expect(notices.join()).toContain(name);
  expect(blocks.find(({ title }) => title === 'Temperature at the probes').series[0].x.at(-1)).toBe(
    0.08,
  );
});

test('a reference to a quantity that the case lacks is refused by check', async () => {
  const table = join(temporaryFolder(), 'measured.csv');
  writeFileSync(table, 'distance,u\n0,0\n1,1\n');
  const set = [
    `lines={across: {from: [0.5, 0], to: [0.5, 1], reference: {table: ${table}, of: u}}}`,
  ];
  await expect(check(example('cavity'), { set })).rejects.toThrow(
    /no "u". Choose one of velocity.x/,
  );
});

test('means over time are absent before they start', async () => {
  const set = [
    'mesh.box.cells=[3, 12]',
    'time={end: 0.016, step: 0.004}',
    'output.every=0.004',
    'averages.from=0.008',
  ];
  const { out, summary } = await solve(example('settling'), { set });
  expect(Object.keys(readCellData(join(out, 'result-0001.vtu')))).not.toContain('meanPressure');
  expect(Object.keys(readCellData(join(out, summary.result)))).toContain('meanPressure');
  expect((await pageOf(out)).notices).toEqual([]);
});

browserTest(
  'a 3D page has three slices that zoom and give values, and a surface that turns',
  async () => {
    const { out } = await solve(example('sphere'), { set: SPHERE });
    await writePage(join(out, 'report.html'), await pageOf(out));
    const page = await open(join(out, 'report.html'));
    await page.locator('#bar-y text').first().waitFor();
    await page.locator('#field-x').hover({ force: true });
    const [, value] = /About ([\d.]+)/.exec(await page.locator('#pointer-x').textContent());
    const centre = Number(
      readFileSync(join(out, 'probes.csv'), 'utf8').trim().split('\n').at(-1).split(',')[1],
    );
    expect(Math.abs(Number(value) - centre)).toBeLessThan(0.4);
    const width = async () => (await page.locator('#field-y').boundingBox()).width;
    const before = await width();
    await page.locator('#zoom-y').fill('1');
    expect((await width()) / before).toBeCloseTo(2, 1);

    const view = page.locator('#surface-view');
    const picture = () => view.evaluate((canvas) => canvas.toDataURL());
    await page.locator('#surface-high:not(:empty)').waitFor();
    const first = await picture();
    await view.dragTo(view, {
      sourcePosition: { x: 100, y: 100 },
      targetPosition: { x: 150, y: 130 },
    });
    expect(await picture()).not.toBe(first);

    await page.setViewportSize({ width: 375, height: 700 });
    const heights = await page
      .locator('svg text')
      .evaluateAll((texts) =>
        texts
          .filter((text) => text.textContent)
          .map((text) => 14 * text.ownerSVGElement.getScreenCTM().a),
      );
    expect(Math.min(...heights)).toBeGreaterThan(8);
  },
);

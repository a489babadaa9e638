import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { writePage } from '#src/report/html';
import { pageOfRun } from '#src/report/run/page';
import { example, haloflow, UNIT_MATERIAL } from '../support/running.js';
import { temporaryFolder } from '../support/system.js';
import { browserTest, save, useBrowser, wordsOf } from './browser.js';
import { resultsOf } from './synthetic.js';
import { boxMesh } from '../support/pieces.js';

const open = useBrowser();
const [OPENING, CLOSING] = ['<script>', '</script>'];
/** The ends of viridis. */
const [LOWEST, HIGHEST] = ['68,1,84', '253,231,37'];

/** The colour at a share of a picture's width and of its height from the top. */
const colourAt = (page, id, x, y) =>
  page.evaluate(
    async ([id, x, y]) => {
      const image = Object.assign(new Image(), { src: document.getElementById(id).href.baseVal });
      await image.decode();
      const context = new OffscreenCanvas(1, 1).getContext('2d');
      context.drawImage(image, -Math.round(x * image.width), -Math.round(y * image.height));
      return context.getImageData(0, 0, 1, 1).data.slice(0, 3).join();
    },
    [id, x, y],
  );

browserTest("a run's report follows the slider, and keeps names as text", async () => {
  const cwd = temporaryFolder();
  const vertices = { a: [0, 0], b: [2, 0], c: [2, 1], d: [0, 1] };
  const blocks = [{ corners: ['a', 'b', 'c', 'd'], cells: [4, 2] }];
  const patches = { [OPENING]: [['a', 'd']], [CLOSING]: [['b', 'c']] };
  const settings = {
    physics: 'conduction',
    mesh: { blocks: { vertices, blocks, patches } },
    material: UNIT_MATERIAL,
    initial: { temperature: '1 + x + y' },
    boundaries: {
      [OPENING]: { temperature: 9 },
      [CLOSING]: { temperature: 1 },
      unnamed: 'insulated',
    },
    time: { end: 20, step: 1 },
    output: { every: 10, heatFlow: true },
    probes: { [OPENING]: [0.5, 0.5], [CLOSING]: [1.5, 0.5] },
    lines: { [CLOSING]: { from: [0, 0.5], to: [2, 0.5] } },
  };
  writeFileSync(join(cwd, `${OPENING}.yaml`), JSON.stringify(settings));
  const ran = await haloflow(['run', `${OPENING}.yaml`, '--threads', '2'], { cwd });
  expect(ran).toMatchObject({ status: 0, stdout: expect.stringContaining('report.html') });

  const page = await open(join(cwd, 'results', OPENING, 'report.html'));
  await page.locator('#moment', { hasText: 't = 20 s' }).waitFor();
  expect(await page.locator('h1').textContent()).toBe(OPENING);
  expect(await page.locator('script').count()).toBe(3);
  expect(await colourAt(page, 'field', 0.1, 0.9)).toBe(HIGHEST);
  expect(await colourAt(page, 'partition', 0.1, 0.9)).not.toBe(
    await colourAt(page, 'partition', 0.9, 0.1),
  );

  await page.locator('#time').fill('0');
  await page.locator('#moment', { hasText: 't = 0 s' }).waitFor();
  expect(await colourAt(page, 'field', 0.1, 0.9)).toBe(LOWEST);
  expect(await colourAt(page, 'field', 0.9, 0.1)).toBe(HIGHEST);
  await page.locator('#fixed').check();
  await expect.poll(() => colourAt(page, 'field', 0.9, 0.1)).not.toBe(HIGHEST);

  const saved = (title) => save(page, page.locator('section', { hasText: title }).locator('.save'));
  const field = await saved('without smoothing');
  expect(field).toContain('xlink:href="data:image/png');
  expect(await wordsOf(page, field)).toEqual(
    expect.arrayContaining(['t = 0 s', 'Temperature (K)']),
  );
  for (const title of ['at the probes', 'into the body']) {
    expect(await wordsOf(page, await saved(title))).toEqual(
      expect.arrayContaining([OPENING, CLOSING]),
    );
  }
});

browserTest('a vortex has components to choose from, and circular streamlines', async () => {
  const centre = (c) => [(c % 16) + 0.5, Math.floor(c / 16) + 0.5].map((k) => k / 16 - 0.5);
  const folder = resultsOf(boxMesh({ size: [1, 1], cells: [16, 16] }), {
    velocity: (c) => [-centre(c)[1], centre(c)[0], 0],
    [CLOSING]: (c) => [c === 0 ? NaN : c],
  });
  await writePage(join(folder, 'report.html'), await pageOfRun(folder, undefined, () => {}));
  const page = await open(join(folder, 'report.html'));
  const parts = ['magnitude', 'x', 'y', 'z'].map((part) => `Velocity, ${part}`);
  expect(await page.locator('option').allTextContents()).toEqual([...parts, CLOSING]);

  await page.locator('#quantity').selectOption('Velocity, x');
  await page.locator('#bar', { hasText: 'Velocity, x (m/s)' }).waitFor();
  expect(await colourAt(page, 'field', 0.5, 0.01)).toBe(LOWEST);
  await page.locator('#quantity').selectOption(CLOSING);
  await page.locator('#bar', { hasText: CLOSING }).waitFor();
  expect(await colourAt(page, 'field', 0.01, 0.99)).toBe('187,187,187');

  const middle = Number(await page.locator('#field').getAttribute('width')) / 2;
  const strokes = (await page.locator('#streamlines').getAttribute('d')).split('M').slice(1);
  expect(strokes.length).toBeGreaterThan(10);
  // Every second stroke is an arrowhead.
  for (const stroke of strokes.filter((_, k) => k % 2 === 0)) {
    const points = stroke.split(' ').map((pair) => pair.split(',').map((x) => x - middle));
    const radii = points.map((point) => Math.hypot(...point));
    expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(1);
    const [[x0, y0], [x1, y1]] = points;
    expect(x0 * y1 - y0 * x1, 'anticlockwise, with y down').toBeLessThan(0);
  }
});

browserTest('a mixture of many fields shows each at every time', async () => {
  const cwd = temporaryFolder();
  const set = [
    'mesh.box.cells=[2, 8]',
    'time={end: 0.04, step: 0.002}',
    'output.every=0.002',
    'averages.from=0',
  ];
  await haloflow(['run', example('settling'), ...set.flatMap((change) => ['--set', change])], {
    cwd,
  });
  const page = await open(join(cwd, 'results/settling/report.html'));
  await page.locator('#time').fill('1');
  await page.locator('#moment', { hasText: 't = 0.002 s' }).waitFor();
  await page.locator('#quantity').selectOption({ label: 'Solids pressure' });
  await page.locator('#bar', { hasText: 'Solids pressure' }).waitFor();
  expect(await page.textContent('#moment')).toBe('t = 0.002 s');
  expect(await page.textContent('body')).toContain('Inventory of solids');
});

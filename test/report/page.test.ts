import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writePage } from '#src/report/html';
import { writeChart } from '#src/report/svg';
import { ticksOf } from '#src/report/axes';
import { temporaryFolder } from '../support/system.js';
import { browserTest, save, useBrowser, wordsOf } from './browser.js';

const open = useBrowser();
const TEXT = '</script><script>alert("&amp;")</script>';

const lines = {
  kind: 'lines',
  title: TEXT,
  x: { label: TEXT, scale: 'log2' },
  y: { label: 'Error', scale: 'log' },
  series: [
    { name: TEXT, x: [1, 2, 4, 8], y: [1e-2, 0, NaN, 1e-6], style: 'points' },
    { name: 'bell\u0007', x: [], y: [] },
  ],
};
const bars = {
  kind: 'bars',
  title: 'Bars',
  categoryLabel: 'Rank',
  valueLabel: 'Time (s)',
  categories: ['0', TEXT],
  parts: [{ name: TEXT, values: [1, 2] }],
};

test.each([
  ['linear', [-0.01, 0.31], 3, false, '0.0 0.1 0.2 0.3'],
  ['linear', [-2, 0], 8, true, '−2 −1 0'],
  ['linear', [0, 4e-7], 2, false, '0 2×10⁻⁷ 4×10⁻⁷'],
  ['log', [1e-12, 1e-10], 5, false, '10⁻¹² 10⁻¹¹ 10⁻¹⁰'],
  ['log', [0.009, 0.06], 5, false, '0.01 0.02 0.05'],
  ['log2', [1, 8], 5, true, '1 2 4 8'],
])('a %s axis over %j has round labels', (scale, range, count, areWhole, expected) => {
  expect(ticksOf(scale, range, count, areWhole).labels.join(' ')).toBe(expected);
});

browserTest('every string stays text, on the page and in saved pictures', async () => {
  const folder = temporaryFolder();
  const table = { kind: 'table', title: 'Table', caption: TEXT, header: [TEXT], rows: [[TEXT]] };
  const facts = { kind: 'facts', title: 'Facts', rows: [[TEXT, TEXT]] };
  await writePage(join(folder, 'page.html'), { title: TEXT, blocks: [lines, bars, table, facts] });
  await writeChart(join(folder, 'lines.svg'), lines);

  const page = await open(join(folder, 'page.html'));
  expect(await page.title()).toBe(TEXT);
  expect(await page.locator('h1, th, td, p').allTextContents()).toEqual(Array(6).fill(TEXT));
  expect(await page.locator('script').count()).toBe(1);

  const saved = await wordsOf(page, await save(page, page.locator('.lines .save')));
  expect(saved).toEqual(expect.arrayContaining([TEXT, '8', '10⁻⁴']));
  expect(await wordsOf(page, readFileSync(join(folder, 'lines.svg'), 'utf8'))).toEqual(saved);
  expect(await wordsOf(page, await save(page, page.locator('.bars .save')))).toContain(TEXT);
});

import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { haloflow } from '../support/running.js';
import { resultsOf } from './synthetic.js';
import { boxMesh } from '../support/pieces.js';

const noise = (k) => Math.abs(43758.5453 * Math.sin(k)) % 1;

test('noise in every field, column and row still leaves a report under 10 MB', async () => {
  const columns = Array.from({ length: 100 }, (_, k) => `c${k}.dye`);
  const row = (k) => columns.map((_, column) => noise(100 * k + column).toFixed(4));
  const table = (counters) =>
    [
      [...counters, ...columns],
      ...Array.from({ length: 2000 }, (_, k) => [...counters.map(() => k), ...row(k)]),
    ].join('\n');
  const folder = resultsOf(
    boxMesh({ size: [1, 1], cells: [700, 700] }),
    {
      velocity: (c, t) => [noise(c + t), noise(2 * c + t), noise(3 * c + t)],
      pressure: (c, t) => [noise(5 * c + t)],
    },
    Array.from({ length: 10 }, (_, k) => k),
    { 'probes.csv': table(['time']), 'residuals.csv': table(['step', 'time']) },
  );
  expect(await haloflow(['report', folder])).toMatchObject({ status: 0 });
  expect(statSync(join(folder, 'report.html')).size).toBeLessThan(10e6);
});

test('a state of over 512 MiB is read', async () => {
  const mesh = boxMesh({ size: [1, 1, 1], cells: [100, 100, 100] });
  const wide = new Float64Array(64);
  const folder = resultsOf(mesh, { wide: () => wide, last: (cell) => [cell % 100] });
  expect(statSync(join(folder, 'result-0.vtu')).size).toBeGreaterThan(2 ** 29);
  expect(await haloflow(['report', folder])).toMatchObject({ status: 0, stderr: '' });
  expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('"range":[0,99]');
});

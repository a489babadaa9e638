import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reportIfCheap } from '#src/cli/report';
import { check } from '#src/index';
import { pageOfRun } from '#src/report/run/page';
import { haloflow, solve, UNIT_MATERIAL } from '../support/running.js';
import { temporaryFolder } from '../support/system.js';
import { resultsOf } from './synthetic.js';
import { boxMesh } from '../support/pieces.js';

const pageOf = (folder, slice?) => pageOfRun(folder, slice, () => {});
const titlesOf = ({ blocks }) => blocks.map(({ title }) => title);
const blockOf = ({ blocks }, wanted) => blocks.find(({ title }) => title === wanted);
const square = (n) => boxMesh({ size: [1, 1], cells: [n, n] });

const ROD = {
  mesh: { box: { size: [2], cells: [4] } },
  material: UNIT_MATERIAL,
  boundaries: { xmin: { temperature: 1 }, xmax: { temperature: 7 } },
  exact: '1 + 3*x',
};

test.each([1, 2, 3])(
  'a 1D run on %i threads is a profile against the exact one',
  async (threads) => {
    const page = await pageOf((await solve(ROD, { threads })).out);
    const close = (values) => values.map((value) => expect.closeTo(value, 6));
    const points = { x: close([0.25, 0.75, 1.25, 1.75]), y: close([1.75, 3.25, 4.75, 6.25]) };
    expect(blockOf(page, 'Temperature along x').series).toMatchObject([
      points,
      points,
      { name: 'exact' },
    ]);
    expect(titlesOf(page).includes('Partition')).toBe(threads > 1);
    expect(blockOf(page, 'Time per rank').categories).toHaveLength(threads);
  },
);

test('reference data outlive their file, which the case is checked for', async () => {
  const table = join(temporaryFolder(), 'measured.csv');
  writeFileSync(table, 'x;a;b\r\n0,5;9;2,4\r\n1,5;9;5,6\r\n');
  const lines = { rod: { from: [0], to: [2], reference: { table, column: 'b' } } };
  const { out } = await solve({ ...ROD, lines });
  rmSync(table);
  const { series } = blockOf(await pageOf(out), 'Temperature along rod');
  expect(series.at(-1)).toMatchObject({ name: 'measured.csv', x: [0.5, 1.5], y: [2.4, 5.6] });
  await expect(check({ physics: 'conduction', ...ROD, lines })).rejects.toThrow(
    /lines\.rod\.reference: .*no such file/,
  );
});

test('a profile breaks where its line leaves the mesh', async () => {
  const vertices = {
    a: [0, 0],
    b: [1, 0],
    c: [1, 1],
    d: [0, 1],
    e: [4, 0],
    f: [5, 0],
    g: [5, 1],
    h: [4, 1],
  };
  const blocks = ['abcd', 'efgh'].map((corners) => ({ corners: [...corners], cells: [2, 2] }));
  const boundaries = { unnamed: { temperature: 5 } };
  const lines = { across: { from: [0, 0.5], to: [5, 0.5], points: 6 } };
  const { out } = await solve({
    ...ROD,
    mesh: { blocks: { vertices, blocks } },
    boundaries,
    lines,
  });
  const gapsIn = async (title) => blockOf(await pageOf(out), title).series[0].y.map(Number.isNaN);
  expect(await gapsIn('Temperature along across')).toEqual([false, false, true, false, false]);
  rmSync(join(out, 'lines.csv'));
  expect(await gapsIn('Temperature along x')).toEqual([false, false, true, false, false]);
});

test('a failed run reports its cause and what it wrote', async () => {
  const out = temporaryFolder();
  const boundaries = { ...ROD.boundaries, xmin: { temperature: '1 + sqrt(0.25 - t)' } };
  const transient = { initial: { temperature: 1 }, time: { end: 1, step: 0.1 } };
  await expect(
    solve({ ...ROD, ...transient, boundaries, output: { every: 0.1 } }, { out }),
  ).rejects.toThrow();
  const page = await pageOf(out);
  expect(page.blocks[0].rows.slice(0, 2)).toEqual([
    ['Status', 'failed'],
    ['Cause', expect.stringContaining('NaN')],
  ]);
  expect(titlesOf(page)).toEqual(expect.arrayContaining(['Temperature along x', 'Residuals']));
});

test('a folder with no context, no ranks and damaged states shows the rest', async () => {
  const summary = JSON.stringify({ version: 1, status: 'completed', cells: 4, threads: 2 });
  const folder = resultsOf(square(2), { temperature: (c) => [c] }, [0, 1, 2], {
    'summary.json': summary,
    'result-0.vtu': '<?xml',
    'probes.csv': 'time,a.b.temperature\n0,1\n1,2\n2',
  });
  rmSync(join(folder, 'result-2.vtu'));
  const page = await pageOf(folder);
  expect(titlesOf(page)).toEqual([
    'Temperature',
    'Temperature at the probes',
    'The run',
    'Left out',
  ]);
  expect(page.blocks[1].series).toEqual([{ name: 'a.b', x: [0, 1], y: [1, 2] }]);
  expect(page.blocks[3].rows.join()).toMatch(/lacks result-2\.vtu.*result-0\.vtu/);
});

test('format 1 of the context is read, and a later one refused', async () => {
  const folder = resultsOf(square(2), { temperature: (c) => [c] });
  const path = join(folder, 'run-context.json');
  copyFileSync(new URL('run-context-format-1.json', import.meta.url), path);
  const page = await pageOf(folder);
  expect(page.title).toBe('plate');
  expect(titlesOf(page)).toEqual(['The run', 'Temperature', 'Temperature along x', 'Partition']);
  writeFileSync(path, readFileSync(path, 'utf8').replace('1 + x', '1 +'));
  expect((await pageOf(folder)).blocks.at(-1).rows.join()).toMatch(/run-context.json is damaged/);
  writeFileSync(path, readFileSync(path, 'utf8').replace(/"version": ?1/, '"version":2'));
  await expect(pageOf(folder)).rejects.toThrow(/is in format 2.*Upgrade Haloflow/);
});

test('the columns of a flow are charted by quantity', async () => {
  const folder = resultsOf(square(2), { pressure: (c) => [c] }, [0], {
    'probes.csv': 'time,a.velocity.x,a.pressure,b.velocity.x\n0,1,2,3\n1,4,5,6\n',
    'lines.csv': 'time,line,distance,x,y,z,velocity.x,dye\n0,mid,0,0,0,0,1,2\n',
    'residuals.csv': 'step,time,linearIterations,u,p\n1,0,3,0.1,0.2\n2,0,3,0.01,0.02\n',
    'forces.csv': 'time,wall.force.x\n0,1\n1,2\n',
  });
  const page = await pageOf(folder);
  expect(blockOf(page, 'Velocity, x at the probes')).toMatchObject({
    y: { label: 'Velocity, x (m/s)' },
    series: [
      { name: 'a', y: [1, 4] },
      { name: 'b', y: [3, 6] },
    ],
  });
  expect(blockOf(page, 'Residuals').series).toMatchObject([
    { name: 'u', x: [1, 2] },
    { name: 'p' },
  ]);
  expect(titlesOf(page)).toEqual(
    expect.arrayContaining(['Pressure at the probes', 'dye along mid', 'Force, x']),
  );
});

test('many states and rows are thinned, but peaks stay', async () => {
  const noise = (k) => Math.abs(43758.5453 * Math.sin(k)) % 1;
  const rows = Array.from({ length: 5000 }, (_, k) => `${k},${k === 1234 ? 9 : noise(k)}\n`);
  const times = Array.from({ length: 110 }, (_, k) => k);
  const folder = resultsOf(square(3), { dye: (c, t) => [noise(c + t)] }, times, {
    'probes.csv': `time,a.dye\n${rows.join('')}`,
  });
  const page = await pageOf(folder);
  expect(blockOf(page, 'dye').caption).toContain('Of 110 states, 101 are shown.');
  const [{ y }] = blockOf(page, 'dye at the probes').series;
  expect(y.length).toBeLessThan(510);
  expect(y).toContain(9);
});

test('a large run gets a command in place of a report', async () => {
  expect(await reportIfCheap({ path: "it's $big", names: [] }, { cells: 984_256, steps: 80 })).toBe(
    "make it with: haloflow report 'it'\\''s $big'",
  );
});

test('bad folders and planes are refused', async () => {
  const folder = resultsOf(square(2), { temperature: (c) => [c] });
  await expect(pageOf(temporaryFolder())).rejects.toThrow(/holds no results/);
  await expect(pageOf(join(folder, 'none'))).rejects.toThrow(/does not exist/);
  await expect(pageOf(folder, 'w=1')).rejects.toThrow(/not a plane/);
  const { status, stderr } = await haloflow(['report', folder, '--slice', 'x=3']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/cuts no cell.*from 0 to 1 m/)]);
  expect(existsSync(join(folder, 'report.html'))).toBe(false);
});

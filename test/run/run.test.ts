import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '#src/index';
import { example, readTable, solve } from '../support/running.js';
import { temporaryFolder } from '../support/system.js';
import { readWithVtk, testWithVtk } from '../support/vtk.js';

const { check, run } = library;

test('the library exports little', () => {
  const errors = ['HaloflowError', 'InputError', 'SolutionError'];
  const names = [...errors, 'check', 'compareSolvers', 'open', 'run', 'runProgram', 'solve'];
  expect(Object.keys(library).sort()).toEqual(names);
});

test('a run leaves its states, index, histories and summary', async () => {
  const set = ['mesh.sphere.cells=3', 'time.end=0.05', 'probes={"=a,b": [0, 0, 1]}'];
  const { summary, out } = await solve(example('sphere'), { threads: 2, set });
  const states = [0, 1, 2, 3].map((k) => `result-000${k}.vtu`);
  const others = ['probes.csv', 'residuals.csv', 'result.pvd', 'summary.json'];
  expect(readdirSync(out).sort()).toEqual(expect.arrayContaining([...states, ...others]));
  expect(readdirSync(out).filter((name) => name.startsWith('.'))).toEqual(['.haloflow-files']);
  expect(JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8'))).toEqual(summary);
  expect(summary).toMatchObject({ status: 'completed', cells: 189, threads: 2, steps: 50 });
  expect(summary.result).toBe(states[3]);
  const index = readFileSync(join(out, 'result.pvd'), 'utf8');
  expect(index.match(/(?<=timestep=")[^"]+/g)).toEqual(['0', '0.02', '0.04', '0.05']);

  const probes = readTable(join(out, 'probes.csv'));
  expect(probes.header).toBe(`time,"'=a,b.temperature"`);
  expect(probes.rows).toHaveLength(51);
  const iterations = readTable(join(out, 'residuals.csv')).rows.map((row) => row[2]);
  expect(iterations.reduce((a, b) => a + b)).toBe(summary.linearIterations);
});

testWithVtk('VTK reads a run, with positive volumes and cells in the right places', async () => {
  const linear = {
    mesh: { box: { size: [2, 3, 1], cells: [5, 4, 3], grading: [4, 1, { parabolic: 1 }] } },
    material: { conductivity: 1 },
    boundaries: Object.fromEntries(
      ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'].map((name) => [
        name,
        { temperature: 'x + 10*y' },
      ]),
    ),
  };
  const { summary, out } = await solve(linear, { threads: 3 });
  const { volumes, vertexMeans, cellData } = readWithVtk(join(out, summary.result));
  expect(Math.min(...volumes)).toBeGreaterThan(0);
  expect(volumes.reduce((a, b) => a + b)).toBeCloseTo(6, 12);
  vertexMeans.forEach(([x, y], cell) =>
    expect(cellData.temperature.flat()[cell]).toBeCloseTo(x + 10 * y, 5),
  );
});

test('progress arrives during the run, and a signal stops it', async () => {
  const controller = new AbortController();
  const out = temporaryFolder();
  const running = run(example('sphere'), {
    out,
    set: ['mesh.sphere.cells=4', 'time.end=1e5', 'output=null'],
    threads: 2,
    signal: controller.signal,
    onProgress: (event) => event.type === 'progress' && controller.abort(),
  });
  await expect(running).rejects.toMatchObject({ name: 'AbortError' });
  expect(JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')).status).toBe('interrupted');
});

test('a faulty case leaves no folder behind and spares earlier results', async () => {
  const out = join(temporaryFolder(), 'new');
  const faulty = { out, overwrite: true, set: ['boundaries.xmin=null'] };
  await expect(run(example('square'), faulty)).rejects.toThrow(/none for xmin/);
  expect(existsSync(out)).toBe(false);

  await run(example('square'), { out });
  const earlier = readdirSync(out);
  await expect(run(example('square'), faulty)).rejects.toThrow(/none for xmin/);
  await expect(run(example('square'), { out })).rejects.toThrow(/already holds results/);
  expect(readdirSync(out)).toEqual(earlier);
});

test('a check describes the mesh, whatever the thread count', async () => {
  const report = await check(example('sphere'), { threads: 3 });
  expect(report).toMatchObject({ cells: 56_000, faces: 169_200 });
  expect(report.patches).toMatchObject([{ name: 'surface', faces: 2400 }]);
  expect(report.quality.volume).toBeCloseTo(4.17749, 5); // As OpenFOAM's blockMesh gives.
  const serial = await check(example('sphere'), { threads: 1 });
  expect(report.quality.nonOrthogonality.mean).toBeCloseTo(serial.quality.nonOrthogonality.mean, 9);
});

import { cpSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadCase } from '#src/case/load';
import { planLevels, refineTime } from '#src/study/convergence/levels';
import { StudyFolder } from '#src/study/folder';
import { pageOf } from '#src/study/presentation';
import { presentStored } from '#src/study/page';
import { Subject } from '#src/study/subject';
import { example, haloflow, ROOT } from '../support/running.js';
import { temporaryFolder } from '../support/system.js';
import { expectSecondOrderSphere, writeSquare } from './studies.js';

test('converge finds order 2 on a small sphere, with the exact values in its intervals', async () => {
  const flags = ['--set', 'mesh.sphere.cells=8', '--set', 'time.step=0.0025', '--threads', '1'];
  const { stored, stdout, read } = await expectSecondOrderSphere(flags, 0.35);
  expect(stored.meshes.map(({ steps }) => steps)).toEqual([52, 104, 208]);
  expect(stdout).toMatch(/time step goes as the cell size[^]*centre.temperature +8\.6176 .* yes/);
  expect(read('convergence.csv')).toMatch(/^quantity,cells=448,cells=3584,cells=28672,behaviour/);
  expect(read('report.html')).toContain('Mesh convergence of sphere');
});

test('mesh files are sorted and sized', async () => {
  const folder = temporaryFolder();
  const meshes = [3, 8, 2].map((n) => writeSquare(join(folder, `carré #${n}.xyz`), n));
  const { levels } = await planLevels(new Subject(example('square'), {}), { meshes });
  expect(levels.map(({ cells }) => cells)).toEqual([4, 9, 64]);
  expect(levels[2].size).toBe(0.25);
});

async function meshesOf(name, options, set = []) {
  const { levels, notes } = await planLevels(new Subject(example(name), { set }), options);
  const meshes = levels.map(({ changes }) => loadCase(example(name), [...set, ...changes]));
  return { meshes: meshes.map(({ settings }) => settings.mesh), levels, notes };
}

test('every generator is refined in proportion', async () => {
  const box = await meshesOf('square-graded', { ratio: 1.5, coarser: 0 });
  expect(box.meshes.map((mesh) => mesh.box.cells[0])).toEqual([20, 30, 46]);
  expect(box.meshes[2].box.grading[0].firstCell).toBeCloseTo((0.1 * 20) / 46, 12);

  const bend = await meshesOf('pipe-bend', { levels: 4 });
  const counts = bend.meshes.map((mesh) => String(mesh.blocks.blocks[1].cells));
  expect(counts).toEqual(['6,12', '12,24', '24,48', '48,96']);
  expect(bend.levels.map(({ size }) => size)).toEqual([2, 1, 0.5, 0.25]);

  // Its coating is too thin to coarsen.
  const layered = await meshesOf('quench', {});
  expect(layered.meshes.map(({ sphere }) => sphere.layers[1].cells)).toEqual([3, 6, 12]);
  expect(layered.notes).toEqual([]);
  expect((await meshesOf('quench', { coarser: 1 })).notes[0]).toMatch(/out of proportion/);

  const thin = await meshesOf('cube', {}, ['mesh.box.cells=[4, 4, 1]']);
  expect(thin.meshes[2].box.cells).toEqual([8, 8, 1]);
  expect(thin.levels[2].size).toBe(0.5);
});

test('the step shrinks so that its error keeps pace', () => {
  expect(refineTime({ scheme: 'bdf2', step: [1, 2] }, 0.5)).toEqual(['time.step=[0.5,1]']);
  expect(refineTime({ scheme: 'heun', step: 1 }, 0.5)).toEqual(['time.step=0.25']);
  const adaptive = { scheme: 'bdf2', adaptive: true, tolerance: 0.008, maxStep: 2 };
  expect(refineTime(adaptive, 0.5)).toEqual(['time.maxStep=1', 'time.tolerance=0.001']);
});

test.each([
  [{ levels: 2 }, [], /--levels must be from 3/],
  [{ ratio: 1 }, [], /--ratio must be from 1.1/],
  [{ coarser: 3 }, [], /--coarser must be below/],
  [{ levels: 12 }, [], /cells.* Lower --levels/],
  [{ ratio: 1.1 }, ['mesh.sphere.cells=2'], /Two of the meshes have 56 cells/],
  [{ meshes: ['a', 'b'] }, [], /three meshes or more/],
  [{ meshes: ['a', 'b', 'c'], ratio: 2 }, [], /Leave out --levels/],
  [{}, ['mesh={file: a.msh}'], /cannot be refined.*--meshes/],
])('%j with %j is refused', async (options, set, message) => {
  await expect(meshesOf('sphere', options, set)).rejects.toThrow(message);
});

test('an earlier study is never lost silently', async () => {
  const out = temporaryFolder();
  cpSync(join(ROOT, 'test/study/format-1/scaling'), out, { recursive: true });
  writeFileSync(join(out, 'scaling.csv'), 'earlier');
  writeFileSync(join(out, 'notes.txt'), 'mine');
  const refusal = await haloflow(['converge', example('square'), '--out', out]);
  expect(refusal).toMatchObject({ status: 2, stderr: expect.stringMatching(/--overwrite/) });

  const folder = new StudyFolder('', [], { out, overwrite: true });
  expect(existsSync(join(out, 'scaling.csv'))).toBe(true);
  const blank = { title: '', tables: [], charts: {}, sheets: {} };
  await folder.during([], () => folder.save('convergence.json', {}, blank));
  expect(readdirSync(out).sort()).toEqual([
    '.haloflow-files',
    'convergence.json',
    'notes.txt',
    'report.html',
  ]);
});

test('studies of format 1 open; later and damaged ones are refused', () => {
  const stored = (name) => pageOf(presentStored(join(ROOT, 'test/study/format-1', name)));
  expect(stored('convergence').title).toBe('Mesh convergence of sphere');
  expect(stored('scaling').blocks.map(({ title }) => title)).toContain('Projected efficiency');
  expect(JSON.stringify(stored('scaling').blocks)).not.toContain('NaN');

  const folder = temporaryFolder();
  expect(presentStored(folder)).toBeUndefined();
  for (const [text, message] of [
    ['{"version": 2}', /format 2.*Upgrade/],
    ['{"version": 1}', /damaged/],
    ['{"vers', /damaged/],
  ]) {
    writeFileSync(join(folder, 'scaling.json'), text);
    expect(() => presentStored(folder)).toThrow(message);
  }
});

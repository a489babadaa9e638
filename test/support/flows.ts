import { readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { expect } from 'vitest';
import { readCellData } from '#bench/support/read-vtu';
import { run } from '#src/index';
import { example, haloflow, interrupted } from './running.js';
import { temporaryFolder } from './system.js';

export const FLUID = { density: 1, viscosity: 1 };

export const cavity = (n, viscosity = 0.01) => ({
  mesh: { box: { size: [1, 1], cells: [n, n] } },
  material: { density: 1, viscosity },
  boundaries: { ymax: { velocity: [1, 0] }, '*': 'wall' },
});

function results(summary, out) {
  /** A CSV file's rows, as maps. */
  const table = (name) => {
    const [header, ...rows] = readFileSync(join(out, `${name}.csv`), 'utf8')
      .trimEnd()
      .split('\n')
      .map((row) => row.split(','));
    return rows.map((row) =>
      Object.fromEntries(row.map((cell, k) => [header[k], isNaN(cell) ? cell : Number(cell)])),
    );
  };
  return { summary, out, table, cells: () => readCellData(join(out, summary.result)) };
}

/** Runs an incompressible case, or an example with some changes, in a temporary folder. */
export async function flow(source, { set = {}, ...options } = {}) {
  const out = options.out ?? temporaryFolder();
  const input =
    typeof source === 'string' ? example(source) : { physics: 'incompressible', ...source };
  return results(await run(input, { threads: 1, out, set: overrides(set), ...options }), out);
}

/** Stops a run soon after it has written its first step, and returns its folder. */
export const stoppedFlow = (settings, options) =>
  interrupted(
    { physics: 'incompressible', ...settings, checkpoint: { interval: 0 } },
    { threads: 1, ...options },
  );

/** As `flow`, through the real command, for an example or a case file. */
export async function flowByCommand(name, set = {}, threads = 2) {
  const out = temporaryFolder();
  const changes = overrides(set).flatMap((change) => ['--set', change]);
  const { status, stderr } = await haloflow([
    'run',
    isAbsolute(name) ? name : example(name),
    '--threads',
    String(threads),
    '--out',
    out,
    '--no-report',
    ...changes,
  ]);
  expect(status, stderr).toBe(0);
  return results(JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')), out);
}

const overrides = (set) =>
  Object.entries(set).map(([key, value]) => `${key}=${JSON.stringify(value)}`);

export const orderOf = (coarse, fine, ratio = 2) => Math.log(coarse / fine) / Math.log(ratio);

/** The places along a line at which one of its columns changes sign. */
export const zerosOf = (rows, column) =>
  rows.slice(1).flatMap((row, k) => {
    const [before, after] = [rows[k][column], row[column]];
    return before * after < 0 ? rows[k].x + ((row.x - rows[k].x) * before) / (before - after) : [];
  });

/** The turbulent half channel at a given Re_τ, whose cells grow by 1.15 from a first centre at `yPlus`. */
export function channelAt(reynolds, yPlus) {
  const firstCell = (2 * yPlus) / reynolds;
  const cells = Math.round(Math.log(1 + 0.15 / firstCell) / Math.log(1.15));
  return {
    'material.viscosity': 1 / reynolds,
    'mesh.box.cells': [2, cells],
    'mesh.box.grading': [1, { firstCell }],
  };
}

import { findExamples } from '#src/case/examples';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { readVtu } from '#bench/support/read-vtu';
import { run } from '#src/index';
import { temporaryFolder } from './system.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const example = (name) => findExamples().get(name);

export const UNIT_MATERIAL = { density: 1, specificHeat: 1, conductivity: 1 };

/** Cell volumes, centres and temperatures in a result of hexahedra. */
export function readState(path) {
  const { cellData, volumes, centres } = readVtu(path);
  return { temperature: cellData.temperature, volumes, centres };
}

export function readTable(path) {
  const [header, ...rows] = readFileSync(path, 'utf8').trimEnd().split('\n');
  return { header, rows: rows.map((row) => row.split(',').map(Number)) };
}

/** Runs an example or a case object in a temporary folder. `state(time)` reads a result back. */
export async function solve(source, options = {}) {
  const out = temporaryFolder();
  const files = new Map();
  const onProgress = (event) => event.type === 'written' && files.set(event.time, event.file);
  const input = typeof source === 'string' ? source : { physics: 'conduction', ...source };
  const summary = await run(input, { out, onProgress, ...options });
  const state = (time = summary.time) => readState(join(out, files.get(time)));
  return { summary, out, state };
}

/** The errors of a state against `exact(x, y, z)`: absolute, and the largest in per cent. */
export function errorsOf({ temperature, volumes, centres }, exact) {
  let max = 0;
  let percent = 0;
  let squares = 0;
  temperature.forEach((value, cell) => {
    const expected = exact(...centres.subarray(3 * cell, 3 * cell + 3));
    max = Math.max(max, Math.abs(value - expected));
    percent = Math.max(percent, 100 * Math.abs(value / expected - 1));
    squares += volumes[cell] * (value - expected) ** 2;
  });
  return { max, percent, rms: Math.sqrt(squares / volumes.reduce((a, b) => a + b)) };
}

export const maxDifference = (a, b) =>
  a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

/** Starts the real command. `finished` gives its exit status and output. */
export function start(commandArguments, options = {}) {
  const main = join(ROOT, 'dist/src/cli/main.js');
  const child = spawn(process.execPath, [main, ...commandArguments], options);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  const finished = once(child, 'close').then(([status]) => ({ status, ...output }));
  return { child, finished };
}

export const haloflow = (commandArguments, options) => start(commandArguments, options).finished;

/** Stops a run as soon as it has written a step, and returns its folder. */
export async function interrupted(settings, options) {
  const out = temporaryFolder();
  const controller = new AbortController();
  const onProgress = ({ type, time }) => type === 'written' && time > 0 && controller.abort();
  await expect(
    run(settings, { out, signal: controller.signal, onProgress, ...options }),
  ).rejects.toThrow(/abort/);
  return out;
}

/** Expects `value` to differ from `exact` by less than this share of it. */
export const expectWithin = (share, value, exact) =>
  expect(Math.abs(value / exact - 1)).toBeLessThan(share);

/** The root of a function that changes sign once between `low` and `high`. */
export function rootOf(f, low, high) {
  const rises = f(high) > 0;
  for (let halving = 0; halving < 100; halving++) {
    const middle = (low + high) / 2;
    [low, high] = f(middle) < 0 === rises ? [middle, high] : [low, middle];
  }
  return low;
}

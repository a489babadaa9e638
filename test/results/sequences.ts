// Random sequences of commands in a folder that also holds a user's files.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { expect } from 'vitest';
import { readTable, start } from '../support/running.js';
import { temporaryFolder } from '../support/system.js';
import { contentsOf, PLATE, summaryIn } from './folders.js';

const STEP = 2 ** -11;
const CASE = {
  ...PLATE,
  boundaries: { xmin: { temperature: { table: 'heat-flow.csv' } }, '*': 'insulated' },
  time: { end: 1, step: STEP, scheme: 'implicitEuler' },
  output: { every: 2 ** -4 },
  checkpoint: { interval: 0.04 },
};
const USERS = {
  'case.yaml': JSON.stringify(CASE),
  'heat-flow.csv': 'time,T\n0,100\n1,200\n',
  'forces.csv': 'mine',
  'result-0003.vtu': 'mine',
  'report.html': 'mine',
  'notes.partial': 'mine',
};

const command = fc.record({
  flag: fc.constantFrom('--resume', '--resume', '--resume', '--overwrite', '--quiet'),
  signal: fc.constantFrom('SIGKILL', 'SIGKILL', 'SIGINT', 'SIGTERM', 'SIGHUP', undefined),
  delay: fc.nat(150),
  threads: fc.constantFrom(1, 2, 3),
  source: fc.constantFrom(0, 0, 0, 1),
  rival: fc.constantFrom(undefined, undefined, '--resume'),
});

function begin(cwd, flag, { threads, source }) {
  const words = ['--threads', threads, '--set', `heatSource=${source}`].map(String);
  return start(['run', 'case.yaml', '--out', '.', '--no-report', flag, ...words], { cwd });
}

async function carryOut(cwd, { flag, signal, delay, rival, ...rest }) {
  const runs = [flag, rival].filter(Boolean).map((own) => begin(cwd, own, rest));
  const stop = async ({ child, finished }) => {
    const hasBegun = new Promise((resolve) => child.stdout.once('data', resolve));
    await Promise.race([finished, hasBegun.then(() => setTimeout(delay))]);
    if (signal) child.kill(signal);
    return finished;
  };
  for (const { status, stderr } of await Promise.all(runs.map(stop))) {
    if (status === 2) expect(stderr).toMatch(/already holds results|Another run is using/);
    else expect([0, 130, null], stderr).toContain(status);
  }
}

/** The names of the states, with those that have been set aside. */
function statesIn(cwd) {
  const files = Object.keys(contentsOf(cwd)).filter(
    (name) => /\.vtu$/.test(name) && !(name in USERS),
  );
  return files.map((name) => name.replace(/.*\//, ''));
}

function expectWholeHistories(cwd, isFinished) {
  for (const [name, first] of [
    ['probes.csv', 0],
    ['residuals.csv', 1],
  ]) {
    if (!existsSync(join(cwd, name))) continue;
    const { header, rows } = readTable(join(cwd, name));
    const column = header.split(',').indexOf('time');
    expect(rows.map((row) => row[column])).toEqual(rows.map((_, k) => (k + first) * STEP));
    expect(rows.every((row) => row.length === header.split(',').length)).toBe(true);
    if (isFinished) expect(rows.at(-1)[column]).toBe(1);
  }
}

async function play(commands) {
  const cwd = temporaryFolder();
  for (const [name, text] of Object.entries(USERS)) writeFileSync(join(cwd, name), text);
  const last = { flag: '--resume', threads: 1, source: 0, delay: 0 };
  let before = { states: [], contents: {} };
  for (const [k, next] of [...commands, last].entries()) {
    await carryOut(cwd, next);
    for (const [name, text] of Object.entries(USERS))
      expect(readFileSync(join(cwd, name), 'utf8')).toBe(text);
    expectWholeHistories(cwd, next === last);

    const now = { states: statesIn(cwd), contents: contentsOf(cwd) };
    const count = (names, name) => names.filter((other) => other === name).length;
    const digests = Object.values(now.contents);
    for (const [path, digest] of next.flag === '--overwrite'
      ? []
      : Object.entries(before.contents)) {
      const name = path.replace(/.*\//, '');
      if (!name.endsWith('.vtu') || digests.includes(digest)) continue;
      // Only a run of the same case may have written it again.
      expect(
        commands.slice(0, k).some(({ source }) => source === next.source),
        path,
      ).toBe(true);
      expect(count(now.states, name), path).toBeGreaterThanOrEqual(count(before.states, name));
    }
    before = now;
  }
  expect(summaryIn(cwd).status).toBe('completed');
  const index = readFileSync(join(cwd, 'result.pvd'), 'utf8');
  const entries = [...index.matchAll(/timestep="(.*)" file="(.*)"/g)];
  expect(entries.map(([, time]) => 16 * time)).toEqual([...Array(17).keys()]);
  expect(entries.every(([, , file]) => file in before.contents && !(file in USERS))).toBe(true);
}

export function playSequences(seed, numRuns) {
  const commands = fc.array(command, { minLength: 3, maxLength: 5 });
  return fc.assert(fc.asyncProperty(commands, play), { seed, numRuns, endOnFailure: true });
}

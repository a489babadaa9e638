import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { example, haloflow, maxDifference, readState, start } from '../support/running.js';
import { temporaryFolder, testNeeding } from '../support/system.js';

const command = (out, threads, ...more) => [
  ...['run', example('sphere'), '--out', out, '--threads', String(threads), '--resume'],
  ...[
    'mesh.sphere.cells=8',
    'time.step=5e-5',
    'output.every=0.01',
    'checkpoint.interval=0.02',
    ...more,
  ].flatMap((change) => ['--set', change]),
];
const last = (out) => join(out, 'result-0026.vtu');

const savedAt = (out) => statSync(join(out, 'checkpoint.bin'), { throwIfNoEntry: false })?.mtimeMs;

async function finish(out, threads) {
  expect((await haloflow(command(out, threads))).status).toBe(0);
  return out;
}

function expectSameBits(out, reference) {
  expect(readFileSync(last(out)).equals(readFileSync(last(reference)))).toBe(true);
  for (const name of ['probes.csv', 'residuals.csv', 'result.pvd']) {
    expect(readFileSync(join(out, name), 'utf8')).toBe(readFileSync(join(reference, name), 'utf8'));
  }
}

test('after SIGKILL at 20 random moments, a run ends with the uninterrupted answer', async () => {
  const reference = await finish(temporaryFolder(), 2);
  const out = temporaryFolder();
  for (const [k, wait] of fc.sample(fc.nat(50), { seed: 7, numRuns: 20 }).entries()) {
    const { child, finished } = start(command(out, 2));
    // Every fifth dies while it sets up, and the others once they have made some headway.
    const before = savedAt(out);
    while (k % 5 !== 0 && savedAt(out) === before) await delay(5);
    await delay(k % 5 === 0 ? 10 * wait : wait);
    child.kill('SIGKILL');
    expect((await finished).status).toBeNull();
  }
  const elsewhere = temporaryFolder();
  writeFileSync(join(elsewhere, 'checkpoint.bin'), readFileSync(join(out, 'checkpoint.bin')));
  expectSameBits(await finish(out, 2), reference);

  const [expected, found] = [reference, await finish(elsewhere, 3)].map(
    (folder) => readState(last(folder)).temperature,
  );
  expect(maxDifference(expected, found)).toBeLessThan(1e-5);
});

testNeeding('the right to mount a small disk', ['unshare', '--mount', 'true'])(
  'a run survives a full disk',
  async () => {
    const reference = await finish(temporaryFolder(), 2);
    const disk = temporaryFolder();
    execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=12m', 'tmpfs', disk]);
    onTestFinished(() => void execFileSync('umount', [disk]));
    const out = join(disk, 'results');
    writeFileSync(join(disk, 'ballast'), new Uint8Array(7e6));

    const full = await haloflow(command(out, 2));
    expect(full).toMatchObject({ status: 2, stderr: expect.stringMatching(/the disk is full/) });
    rmSync(join(disk, 'ballast'));
    expect((await haloflow(command(out, 2))).stderr).toMatch(/Resuming at t = /);
    expectSameBits(out, reference);
  },
);

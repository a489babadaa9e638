// The checkpoints in format-1/ were written on 2 threads by commit 9e29c01. Never write them again.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { run } from '#src/index';
import { example } from '../support/running.js';
import { temporaryFolder } from '../support/system.js';

const fixture = (name) => fileURLToPath(new URL(`format-1/${name}`, import.meta.url));

async function resume(name, options, file = fixture(`${name}.yaml`)) {
  const out = temporaryFolder();
  cpSync(fixture(`${name}.bin`), join(out, 'checkpoint.bin'));
  let notices = '';
  const onProgress = ({ type, message }) => type === 'notice' && (notices += `${message}\n`);
  const summary = await run(file, { out, resume: true, report: false, onProgress, ...options });
  return { summary, notices };
}

test('conduction resumes', async () => {
  // It holds this case at t = 0.1. Had it been ignored, the start of 0 would show.
  const set = ['time.scheme=bdf2', 'initial.temperature=0'];
  const { summary } = await resume('conduction', { threads: 2, set }, example('slab-asymmetric'));
  expect(summary.steps).toBe(96);
  expect(summary.error.l2).toBeLessThan(1e-3);
});

describe.each([2, 3])('on %i threads', (threads) => {
  async function resumeAfter(step, name) {
    const { summary, notices } = await resume(name, { threads });
    expect(notices).toContain(`after step ${step}.`);
    expect(notices).not.toContain('The case has changed');
    return summary;
  }

  test('a block with a spherical side resumes', async () => {
    // The default tolerance allows 0.1% of the 20 K by which it warms.
    expect((await resumeAfter(10, 'shell')).temperature.mean).toBeCloseTo(320, 2);
  });

  test('transport resumes', async () => {
    expect((await resumeAfter(21, 'transport')).errors.scalar.l2).toBeLessThan(0.01);
  });

  test('a flow with heat and a scalar resumes', async () => {
    const { errors, fields } = await resumeAfter(20, 'flow');
    expect(errors.velocity.l2).toBeLessThan(0.01);
    expect(errors.temperature.l2).toBeLessThan(0.01);
    expect(fields.dye.mean).toBeCloseTo((4 / Math.PI ** 2) * Math.exp(-0.05 * Math.PI ** 2), 2);
  });

  test('a multiphase flow resumes', async () => {
    const { outlet } = (await resumeAfter(33, 'multiphase')).probes;
    expect(outlet['velocity.particles'][0]).toBeCloseTo(0.95, 4);
  });

  test('a granular flow resumes', async () => {
    const { mass, peakFraction } = (await resumeAfter(56, 'grains')).phases.solids;
    expect(mass).toBeCloseTo(0.3 * 2000 * 0.05 * 0.3, 10);
    expect(peakFraction).toBeGreaterThan(0.6);
    expect(peakFraction).toBeLessThan(0.62);
  });
});

// Each script has a process to itself, since V8's flags hold for all of one.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ROOT } from '../support/running.js';
import { temporaryFolder } from '../support/system.js';

/** What a module prints, if it ends well and V8 complains of no flag. */
function outputOf(script) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--expose-gc', '--input-type=module', '--eval', script],
    { cwd: ROOT, encoding: 'utf8', timeout: 100_000 },
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

test.each([1, 2, 33])("a run on %i threads leaves V8's flags as they were", (threads) => {
  // The tag is a hash of the flags. Only --expose-gc stays set, so it is set from the start.
  const script = `
    import { cachedDataVersionTag } from 'node:v8';
    import { run } from './dist/src/index.js';
    const before = cachedDataVersionTag();
    const { probes } = await run(
      {
        physics: 'conduction',
        mesh: { box: { size: [1], cells: [330] } },
        material: { conductivity: 1 },
        boundaries: { '*': { temperature: '1 + x' } },
        probes: { middle: [0.5] },
      },
      ${JSON.stringify({ threads, out: temporaryFolder(), overwrite: true })},
    );
    console.log(JSON.stringify({ probes, before, after: cachedDataVersionTag() }));`;
  const { probes, before, after } = outputOf(script);
  expect(probes.middle.temperature).toBeCloseTo(1.5, 6);
  expect(after).toBe(before);
});

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { example, expectWithin, haloflow } from '../support/running.js';
import { quenchTime } from '../support/spheres.js';
import { temporaryFolder } from '../support/system.js';

function inNewFolder() {
  const cwd = temporaryFolder();
  return {
    cwd,
    command: (...words) => haloflow(words, { cwd }),
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
  };
}

test('a sweep keeps the results of its other members when one fails, and resumes', async () => {
  const { command, read } = inNewFolder();
  const words = ['sweep', example('quenched-ball'), '--vary', 'h=500,-1,4000', '--out', 'out'];
  const { status, stderr } = await command(...words);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/coefficient: Expected a value[^]*1 of 3 members failed/),
  ]);
  const { members } = JSON.parse(read('out/sweep.json'));
  expectWithin(0.005, members[0].results['events.cooled'], quenchTime(500));
  expectWithin(0.005, members[2].results['events.cooled'], quenchTime(4000));
  expect(read('out/sweep.csv')).toMatch(/^h,status,events.cooled,[^]*\n-1,failed,/);
  await command(...words, '--resume');
  expect(read('out/runs.jsonl').trim().split('\n')).toHaveLength(2);

  await command('report', 'out', '--size', '85x60');
  expect(read('out/sweep-1.svg')).toContain('width="85mm" height="60mm"');
  expect((await command('sweep', example('quenched-ball'), '--vary', 'H=1')).stderr).toMatch(
    /no parameter "H"/,
  );
});

test('the gate fails on another processor, mesh or answer, unless it is asked for less', async () => {
  const { cwd, command, read } = inNewFolder();
  const bench = (...more) =>
    command(
      'bench',
      example('triso'),
      '--threads',
      '1',
      '--set',
      'mesh.sphere.cells=3',
      '--counts-only',
      ...more,
    );
  await bench('--save', 'base.json');
  writeFileSync(join(cwd, 'summary.md'), 'Earlier steps');
  const changed = await bench(
    '--baseline',
    'base.json',
    '--set',
    'parameters.surface=1310',
    '--json',
    'verdict.json',
    '--junit',
    'verdict.xml',
    '--markdown',
    'summary.md',
    '--append',
  );
  expect([changed.status, changed.stdout]).toEqual([
    4,
    expect.stringMatching(/The answer of .* has changed/),
  ]);
  expect(JSON.parse(read('verdict.json')).passed).toBe(false);
  expect(read('verdict.xml')).toMatch(/<failure message="The answer/);
  expect(read('summary.md')).toMatch(/^Earlier steps[^]*FAILED/);

  const base = JSON.parse(read('base.json'));
  const against = (change, ...more) => {
    const other = structuredClone(base);
    change(other);
    writeFileSync(join(cwd, 'other.json'), JSON.stringify(other));
    return command('compare', 'other.json', 'base.json', ...more);
  };
  const moved = (other) => (other.machine.processor = 'Z80');
  const finer = (other) => other.benchmarks[0].counts.cells++;
  expect(await against(moved)).toMatchObject({
    status: 4,
    stdout: expect.stringMatching(/FAILED: .*another machine/),
  });
  expect(await against(moved, '--counts-only')).toMatchObject({ status: 0 });
  expect(await against(finer, '--counts-only')).toMatchObject({
    status: 4,
    stdout: expect.stringMatching(/FAILED: The mesh/),
  });
  expect(await against(finer, '--counts-only', '--allow', 'mesh')).toMatchObject({ status: 0 });

  await command('history', 'base.json', 'other.json', '--out', 'history');
  expect(read('history/history.csv').trim().split('\n')).toHaveLength(3);
  expect(await bench('--time-limit', '0.01', '--baseline', 'base.json')).toMatchObject({
    status: 4,
    stdout: expect.stringMatching(/time limit of 0.01 s/),
  });
});

// Times commands on inputs of two sizes, ten times apart: npm run bench:growth
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median } from '../../src/study/medians.js';
import { formatTable } from '../../src/support/columns.js';
import { countOption, runBenchmark } from '../support/command.js';
import { INPUTS } from './growth-inputs.js';
import { atMost } from '../support/report.js';

const MAIN = fileURLToPath(new URL('../../src/cli/main.js', import.meta.url));
const RUN = ['run', '--threads', '2', '--no-report'];

/** What grows, its smaller count, and the command. */
const TRIALS: readonly [keyof typeof INPUTS, number, string[]][] = [
  ['patches', 2000, ['mesh']],
  ['patches', 2000, RUN],
  ['zones', 3000, ['check']],
  ['zones', 3000, RUN],
  ['columns', 40, ['check']],
  ['states', 1000, RUN],
];

function timeCommand(kind: keyof typeof INPUTS, count: number, words: readonly string[]): number {
  const cwd = mkdtempSync(join(tmpdir(), 'haloflow-growth-'));
  try {
    const file = INPUTS[kind](cwd, count);
    const start = performance.now();
    execFileSync(process.execPath, [MAIN, ...words, file], {
      cwd,
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    return (performance.now() - start) / 1000;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

await runBenchmark({
  name: 'growth',
  description: 'Times commands on ten times the patches, zones, table columns and written states.',
  size: countOption('repeats', 'runs of each command', 3),
  measure({ repeats }: { repeats: number }) {
    const trials = TRIALS.map(([kind, count, words]) => {
      const [startUp, small, large] = [5, count, 10 * count].map((size) =>
        median(Array.from({ length: repeats }, () => timeCommand(kind, size, words))),
      );
      const name = `${words[0]}, ${count} ${kind}`;
      return {
        name,
        seconds: [startUp, small, large],
        growth: (large - startUp) / (small - startUp),
      };
    });
    const rows = trials.map(({ name, seconds }) => [
      name,
      ...seconds.map((time) => time.toFixed(2)),
    ]);
    return {
      text: formatTable([['', 'Start-up, s', 'So many, s', 'Ten times, s'], ...rows]),
      targets: trials.map(({ name, growth }) => atMost(12, `${name}: growth`, growth)),
    };
  },
});

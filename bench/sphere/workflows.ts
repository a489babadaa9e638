// Times open() against a table, and a sweep against separate commands: npm run bench:workflows
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { open, run, type CaseInput } from '#src/index';
import { medians } from '#src/study/medians';
import { formatTable } from '#src/support/columns';
import {
  comparisonOptions,
  countOption,
  runBenchmark,
  type ComparisonOptions,
} from '../support/command.js';
import { runTimed } from '../support/measure.js';
import { atLeast, atMost } from '../support/report.js';
import { exampleFile } from '../support/run-haloflow.js';
import { inTemporaryFolder } from '../support/system.js';

const [STEPS, MEMBERS] = [1000, 20];
const CLI = fileURLToPath(new URL('../../src/cli/main.js', import.meta.url));
const HISTORY = Array.from({ length: STEPS + 1 }, (_, n) => [
  n / (4 * STEPS),
  1 + Math.sin(n / 100),
]);

const sphereWith = (cells: number, temperature: string | { table: number[][] }): CaseInput => ({
  physics: 'conduction',
  parameters: { wall: 1 },
  mesh: { sphere: { radius: 1, cells } },
  material: { density: 1, specificHeat: 1, conductivity: 1 },
  initial: { temperature: 1 },
  boundaries: { surface: { temperature } },
  time: { end: 0.25, step: 0.25 / STEPS },
  checkpoint: false,
});

async function drive({
  cells,
  threads,
}: ComparisonOptions): Promise<Record<'table' | 'driven' | 'difference', number>> {
  const out = mkdtempSync(join(tmpdir(), 'haloflow-bench-'));
  const start = performance.now();
  const tabled = await run(sphereWith(cells, { table: HISTORY }), { threads, out }).finally(() =>
    rmSync(out, { recursive: true }),
  );
  const middle = performance.now();
  const simulation = await open(sphereWith(cells, 'wall'), { threads });
  for (const [time, wall] of HISTORY.slice(1)) {
    await simulation.set({ wall });
    await simulation.advance(time);
  }
  const { temperature } = await simulation.summary();
  await simulation.close();
  const difference = Math.abs((temperature?.mean ?? NaN) / tabled.temperature.mean - 1);
  return {
    table: (middle - start) / 1000,
    driven: (performance.now() - middle) / 1000,
    difference,
  };
}

function sweep(): Record<'commands' | 'sweep', number> {
  const values = Array.from({ length: MEMBERS }, (_, k) => 500 + 200 * k);
  return inTemporaryFolder((cwd) => {
    const time = (command: string, ...words: string[]): number =>
      runTimed(
        [process.execPath, CLI, command, exampleFile('quenched-ball'), '--quiet', ...words],
        { cwd },
      ).seconds;
    const commands = values.reduce((sum, h) => sum + time('run', '--set', `parameters.h=${h}`), 0);
    return { commands, sweep: time('sweep', '--vary', `h=${values.join()}`) };
  });
}

await runBenchmark({
  name: 'workflows',
  description: 'Times open() against a table, and a sweep against separate commands.',
  size: countOption('cells', 'cells along an edge of each block', 20),
  options: comparisonOptions,
  async measure(options: ComparisonOptions) {
    const rounds = [];
    for (let round = 0; round < options.repeats; round++)
      rounds.push({ ...(await drive(options)), ...sweep() });
    const { table, driven, difference, commands, sweep: swept } = medians(rounds);
    const rows = [
      [`${STEPS} steps by a table`, table],
      ['The same through open()', driven],
      [`${MEMBERS} commands`, commands],
      ['One sweep', swept],
    ] as const;
    return {
      text: formatTable([
        ['', 'Seconds'],
        ...rows.map(([label, seconds]) => [label, seconds.toFixed(2)]),
      ]),
      targets: [
        atMost(1, 'Difference in mean temperature, parts in a million', 1e6 * difference),
        atMost(1.3, 'open(), times as long', driven / table),
        atLeast(3, 'Sweep, times faster', commands / swept),
      ],
    };
  },
});

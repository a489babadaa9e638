// Gives the hot kernels' shares of the time and of a triad's bandwidth: npm run bench:kernels
import { sum } from 'd3-array';
import { loadCase } from '../../src/case/load.js';
import { runTeam } from '../../src/parallel/team.js';
import { formatTable } from '../../src/support/columns.js';
import { countOption, runBenchmark } from '../support/command.js';
import type { Profile } from './kernels-program.js';
import { exampleFile } from '../support/run-haloflow.js';
import { rate, type Traffic } from './traffic.js';

const program = new URL('kernels-program.js', import.meta.url);

const CASES: Readonly<Record<string, string[]>> = {
  'sphere-large': [],
  'sphere-steady': ['mesh.sphere.cells=52'],
  cavity: ['mesh.box.cells=[256, 256]'],
  'fluidised-bed': ['time.end=0.3', 'averages=null'],
};

const percent = (share: number): string => (100 * share).toFixed(0);
const total = (parts: readonly Traffic[]): Traffic => ({
  bytes: sum(parts.map(({ bytes }) => bytes)),
  seconds: sum(parts.map(({ seconds }) => seconds)),
});

async function profileOf(name: string, threads: number, shown: number): Promise<string> {
  const { settings, directory } = loadCase(exampleFile(name), CASES[name]);
  const order = { settings: settings.mesh, directory, partitioner: 'metis', threads };
  const ranks = await runTeam<unknown, Profile>(program, { settings, order }, { size: threads });

  const triad = rate(total(ranks.map((rank) => rank.triad)));
  const seconds = sum(ranks.map((rank) => rank.seconds));
  const kernels = [...ranks[0].kernels.keys()]
    .map((kernel) => ({
      kernel,
      ...total(ranks.map((rank) => rank.kernels.get(kernel) as Traffic)),
    }))
    .sort((a, b) => b.seconds - a.seconds);
  const rows = [...kernels.slice(0, shown), { kernel: 'All kernels', ...total(kernels) }].map(
    (row) => [row.kernel, percent(row.seconds / seconds), percent(rate(row) / triad)],
  );
  const heading = `${name}: ${ranks[0].seconds.toFixed(2)} s; a triad moves ${((threads * triad) / 1e9).toFixed(0)} GB/s.`;
  return `${heading}\n${formatTable([['Kernel', 'Time, %', "Triad's bandwidth, %"], ...rows])}`;
}

await runBenchmark({
  name: 'kernels',
  description: "Gives the hot kernels' shares of the time and of a triad's bandwidth.",
  size: countOption('kernels', 'kernels to list for each case', 6),
  options: [countOption('threads', 'worker threads', 2)],
  async measure({ kernels, threads }: { kernels: number; threads: number }) {
    const tables: string[] = [];
    for (const name of Object.keys(CASES)) tables.push(await profileOf(name, threads, kernels));
    const method = 'Every array that a kernel is given counts once, whether read or written.';
    return { text: [...tables, method].join('\n\n'), targets: [] };
  },
});

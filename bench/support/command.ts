// What the benchmarks' command lines have in common.
import { Command, InvalidArgumentError, Option } from 'commander';
import { HaloflowError } from '../../src/support/errors.js';
import { formatTargets, type Target } from './report.js';

export interface SphereOptions {
  /** Along an edge of each of the seven blocks. */
  cells: number;
  threads: number;
}

export interface ComparisonOptions extends SphereOptions {
  repeats: number;
}

export interface Findings {
  /** The table, and what it counts. */
  text: string;
  targets: readonly Target[];
}

export interface Benchmark<Options> {
  name: string;
  description: string;
  /** Targets are set for its default. On small meshes, starting up hides everything else. */
  size: Option;
  options?: readonly Option[];
  measure(options: Options): Findings | Promise<Findings>;
}

export function countOption(name: string, description: string, byDefault: number): Option {
  return new Option(`--${name} <count>`, description).argParser(parseCount).default(byDefault);
}

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(text);
}

export const sphereSize = countOption('cells', 'cells along an edge of each block', 52);

export const comparisonOptions = [
  countOption('threads', "Haloflow's threads and the peer's ranks", 2),
  countOption('repeats', 'runs of each solver', 3),
];

export function describeComparison({ cells, threads, repeats }: ComparisonOptions): string {
  return `Cells: ${7 * cells ** 3}. Threads or ranks: ${threads}. Median of ${repeats}.`;
}

/** Reads the command line, measures, prints the findings and sets the exit status. */
export async function runBenchmark<Options extends object>(
  benchmark: Benchmark<Options>,
): Promise<void> {
  const { name, description, size, options = [] } = benchmark;
  const command = new Command(`npm run bench:${name} --`).description(description);
  for (const option of [size, ...options]) command.addOption(option);
  const chosen = command.parse().opts<Options>();

  // Ctrl-C stops the running program. A handler defers our own exit until its folder is removed.
  process.on('SIGINT', () => process.exit(130));

  try {
    const { text, targets } = await benchmark.measure(chosen);
    console.log(targets.length > 0 ? `\n${text}\n\n${formatTargets(targets)}` : `\n${text}`);
    if (targets.length === 0) return;
    if (Reflect.get(chosen, size.attributeName()) !== size.defaultValue) {
      console.log(`\nThe targets apply only at --${size.name()} ${size.defaultValue}.`);
    } else if (!targets.every((target) => target.met)) process.exitCode = 1;
  } catch (error) {
    if (!(error instanceof HaloflowError)) throw error;
    console.error(error.message);
    process.exitCode = error.exitStatus;
  }
}

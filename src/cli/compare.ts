import { Command } from 'commander';
import { compareStored, samplesOf } from '../study/regression/comparison.js';
import { readResults } from '../study/regression/results.js';
import {
  type SessionOptions,
  checkOutputs,
  conclude,
  withVerdictOptions,
  DEFAULT_EFFORT,
} from './bench-session.js';

function compare(baseline: string, current: string, options: SessionOptions): void {
  const [then, now] = [baseline, current].map(readResults);
  checkOutputs(options);
  const rules = { ...options, limit: 1 + options.threshold / 100, tests: now.benchmarks.length };
  conclude(
    { results: now, comparison: compareStored(samplesOf(now), [now, then], rules) },
    options,
  );
}

export function compareCommand(): Command {
  const command = new Command('compare')
    .description('judge the stored results of "bench --save" against others')
    .argument('<baseline>', 'the earlier results')
    .argument('<current>', 'the later ones');
  return withVerdictOptions(command, DEFAULT_EFFORT.threshold).action(compare);
}

// Measures how often a comparison cries wolf, and how often it catches a real slowdown:
// npm run bench:sensitivity
import { appendFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { interruptionSignal } from '../../src/cli/interruption.js';
import { runCampaign, type Campaign } from '../../src/study/regression/campaign.js';
import { regressionsOf, type Comparison } from '../../src/study/regression/comparison.js';
import { formatDuration } from '../../src/support/format.js';
import { countOption } from '../support/command.js';
import { atLeast, atMost, formatTargets } from '../support/report.js';
import { withRevision, type Revision } from './revision.js';
import { runScript } from './script.js';
import { suite, SUITE_EFFORT } from './suite.js';

/** Makes each call last `factor` times as long. Repeating some rows would find them in cache. */
const slowedBy = (factor: number): string => `
for (const { kernels } of [DOUBLE, SINGLE]) {
  const product = kernels.sparseProduct;
  kernels.sparseProduct = (...values) => {
    const start = performance.now();
    const result = product(...values);
    const end = start + ${factor} * (performance.now() - start);
    while (performance.now() < end);
    return result;
  };
}
`;

const isProduct = (name: string): boolean => name.startsWith('sparse product');

/** Beside the original, and so removed with it. */
function copyOf({ installation }: Revision, name: string, patch = ''): string {
  const copy = `${installation}-${name}`;
  cpSync(installation, copy, { recursive: true });
  appendFileSync(join(copy, 'dist', 'src', 'kernels', 'kernels.js'), patch);
  return copy;
}

/** Makes one comparison and tells of it in a line. */
async function fails(campaign: Campaign): Promise<boolean> {
  const start = performance.now();
  const comparison = (await runCampaign(campaign)).comparison as Comparison;
  const duration = formatDuration((performance.now() - start) / 1000);
  const regressions = regressionsOf(comparison);
  const products = comparison.findings
    .filter(({ name }) => isProduct(name))
    .map(({ against, rounds }) => `${against?.ratio.toFixed(3)} in ${rounds} rounds`);
  const ending = regressions.length > 0 ? `fails on ${regressions.join('; ')}` : 'passes';
  console.log(`${campaign.label}, ${duration}: products ${products.join(', ')}; ${ending}`);
  return regressions.length > 0;
}

async function experiment(head: Revision, comparisons: number, signal: AbortSignal): Promise<void> {
  const common = { ...SUITE_EFFORT, groups: suite, signal };
  const same = {
    ...common,
    label: 'Unchanged',
    installation: copyOf(head, 'same'),
    baseline: head,
  };
  const slowed = {
    ...common,
    label: 'Slowed',
    installation: copyOf(head, 'slow', slowedBy(1.15)),
    // It reads the clock too, or that cost would add to the 15%.
    baseline: { ...head, installation: copyOf(head, 'control', slowedBy(1)) },
  };
  let [alarms, catches] = [0, 0];
  for (let k = 0; k < comparisons; k++) {
    // The products alone, and without the spare time that the rest of the suite might use up.
    if (await fails({ ...slowed, filter: isProduct, seconds: 0 })) catches++;
    if (await fails(same)) alarms++;
  }

  const targets = [
    atMost(0, `Failures in ${comparisons} comparisons of HEAD with itself`, alarms),
    atLeast(
      Math.ceil((9 * comparisons) / 10),
      `Catches of a 15% slower product in ${comparisons}`,
      catches,
    ),
  ];
  console.log(`\n${formatTargets(targets)}`);
  if (!targets.every(({ met }) => met)) process.exitCode = 1;
}

await runScript(
  new Command('npm run bench:sensitivity --')
    .description('Compares HEAD with itself, and with a copy whose sparse product is 15% slower.')
    .addOption(countOption('comparisons', 'comparisons of each kind', 10))
    .action(({ comparisons }: { comparisons: number }) => {
      const signal = interruptionSignal();
      return withRevision('HEAD', (head) => experiment(head, comparisons, signal), signal);
    }),
);

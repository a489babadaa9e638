import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { loadCase } from '../case/load.js';
import { checkThreads } from '../run/threads.js';
import { StudyFolder } from '../study/folder.js';
import type { Baseline } from '../study/regression/campaign.js';
import { caseGroup } from '../study/regression/cases.js';
import { readResults } from '../study/regression/results.js';
import { InputError } from '../support/errors.js';
import { manifest } from '../support/manifest.js';
import {
  checkOutputs,
  DEFAULT_EFFORT,
  runSession,
  withSessionOptions,
  type SessionOptions,
} from './bench-session.js';
import { append, threadCount } from './case-command.js';
import { interruptionSignal } from './interruption.js';

interface BenchOptions extends SessionOptions {
  readonly out?: string;
  readonly resume?: boolean;
  readonly threads?: number;
  readonly set?: readonly string[];
}

function findBaseline({ baseline, against }: SessionOptions): Baseline | undefined {
  if (baseline !== undefined) return readResults(baseline);
  if (against === undefined) return undefined;
  const installation = [resolve(against, 'node_modules', 'haloflow'), resolve(against)].find(
    (folder) => existsSync(join(folder, 'dist', 'src', 'index.js')),
  );
  if (installation) return { label: `the one in ${against}`, installation };
  throw new InputError(
    `${against} holds no Haloflow. Name a folder where "npm install" put one, or a built checkout.`,
  );
}

async function benchCases(files: readonly string[], options: BenchOptions): Promise<void> {
  const { threads, set } = options;
  checkThreads(threads);
  const loaded = files.map((file) => loadCase(file, set));
  const cases = files.map((file, k) => ({ name: loaded[k].name, file, threads, set }));
  const twin = cases.find(({ name }, k) => cases.findIndex((other) => other.name === name) < k);
  if (twin) {
    throw new InputError(`Two cases are named "${twin.name}". Rename one, or time them apart.`);
  }
  const baseline = findBaseline(options);
  checkOutputs(options);

  const told = new Set<string>();
  const tellOnce = (notice: string): void => {
    if (!told.has(notice)) console.error(notice);
    told.add(notice);
  };
  const groups = cases.map((benchCase) => caseGroup(benchCase, tellOnce));
  const label = `Haloflow ${manifest.version}`;
  const campaign = { label, groups, baseline, set, signal: interruptionSignal() };
  const inputs = loaded.flatMap((each) => each.inputs);
  const folder = journalFolder(`${cases[0].name}-bench`, inputs, options);
  if (!folder) return runSession(campaign, options);
  await folder.during([], async () => {
    await runSession({ ...campaign, journal: folder.journal }, options);
    folder.discard();
  });
}

/** A benchmark may run from a checkout that cannot be written to, and then keeps no rounds. */
function journalFolder(
  name: string,
  inputs: string[],
  { out, resume, overwrite }: BenchOptions,
): StudyFolder | undefined {
  try {
    return new StudyFolder(name, inputs, {
      out,
      resume,
      overwrite: overwrite && !resume,
      onNotice: console.error,
    });
  } catch (error) {
    if (out !== undefined || resume || !(error instanceof InputError)) throw error;
    console.error(`The rounds will not be kept for --resume. ${error.message}`);
    return undefined;
  }
}

export function benchCommand(): Command {
  const command = new Command('bench')
    .description('time cases, and compare them with a baseline')
    .argument('<cases...>', 'YAML case files')
    .addOption(threadCount())
    .option('--set <key=value>', 'change a value of every case, as in time.end=0.1', append)
    .option('--out <folder>', 'where rounds are kept until the end (default: results/NAME-bench)')
    .option('--resume', 'keep the rounds that are finished in that folder, and do the rest');
  const against = new Option('--against <folder>', 'take turns with the Haloflow installed there');
  return withSessionOptions(command, against, DEFAULT_EFFORT).action(benchCases);
}

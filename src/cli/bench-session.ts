// What `haloflow bench` shares with the project's own `npm run bench`.
import { accessSync, constants, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { runCampaign, type Campaign } from '../study/regression/campaign.js';
import { regressionsOf } from '../study/regression/comparison.js';
import { asMarkdown, asText, describeOutcome } from '../study/regression/report.js';
import { InputError } from '../support/errors.js';
import {
  makeFolder,
  writeFileAtomically,
  writeJsonAtomically,
  writingTo,
} from '../support/files.js';
import { plural } from '../support/format.js';
import { wholeNumber } from './case-command.js';

export const REGRESSION_STATUS = 4;

export type Effort = Pick<Campaign, 'repeats' | 'threshold' | 'seconds'>;
export const DEFAULT_EFFORT: Effort = { repeats: 5, threshold: 5, seconds: 30 };

export interface SessionOptions extends Effort {
  readonly baseline?: string;
  readonly against?: string;
  readonly save?: string;
  readonly markdown?: string;
  readonly overwrite?: boolean;
}

function parseRepeats(text: string): number {
  const count = wholeNumber(text);
  if (count >= 2 && count <= 1000) return count;
  throw new InvalidArgumentError('Give a number from 2 to 1000.');
}

function parsePercentage(text: string): number {
  if (/^\d{1,6}(\.\d+)?%?$/.test(text)) return parseFloat(text);
  throw new InvalidArgumentError('Give a percentage, such as 5.');
}

/** `against` is the command's own way to name another Haloflow. */
export function withSessionOptions(command: Command, against: Option, effort: Effort): Command {
  const { repeats, threshold, seconds } = effort;
  return command
    .option('--baseline <file>', 'compare with stored results')
    .addOption(against.conflicts('baseline'))
    .option('--repeats <count>', 'the rounds that every benchmark gets', parseRepeats, repeats)
    .option('--threshold <percent>', 'the slowdown to tolerate', parsePercentage, threshold)
    .option('--seconds <count>', 'how long to go on with undecided ones', wholeNumber, seconds)
    .option('--save <file>', 'store the results as JSON')
    .option('--markdown <file>', 'write the tables in Markdown')
    .option('--overwrite', 'replace those files if they exist');
}

/** Finds, before any time is spent, whatever would keep the files from being written. */
export function checkOutputs({ save, markdown, overwrite }: SessionOptions): void {
  if (save && markdown && resolve(save) === resolve(markdown)) {
    throw new InputError('--save and --markdown name the same file. Give each its own.');
  }
  for (const path of [save, markdown].filter((given) => given !== undefined)) {
    const existing = writingTo(path, () => {
      makeFolder(dirname(path));
      accessSync(dirname(path), constants.W_OK);
      return statSync(path, { throwIfNoEntry: false });
    });
    if (path === '' || (existing && !existing.isFile())) {
      throw new InputError(`"${path}" is not an ordinary file. Name one.`);
    }
    // CI services hand out an empty file for a job's summary.
    if (existing?.size && !overwrite) {
      throw new InputError(`${path} already exists. Choose another name, or give --overwrite.`);
    }
  }
}

/** Measures, prints, writes the files and sets the exit status. */
export async function runSession(
  campaign: Omit<Campaign, keyof Effort>,
  { repeats, threshold, seconds, save, markdown }: SessionOptions,
): Promise<void> {
  const onRound = (index: number, names: readonly string[]): void =>
    console.error(
      index < repeats
        ? `Round ${index + 1} of ${repeats}`
        : `Round ${index + 1}, for ${plural(names.length, 'undecided benchmark')}`,
    );
  const outcome = await runCampaign({ ...campaign, repeats, threshold, seconds, onRound });
  const blocks = describeOutcome(outcome);
  console.log(asText(blocks));
  if (markdown) writeFileAtomically(markdown, asMarkdown(blocks));
  if (save) {
    writeJsonAtomically(save, outcome.results);
    console.log(`\nSaved ${save}.`);
  }

  const { comparison } = outcome;
  if (!comparison) return;
  if (!comparison.findings.some(({ against }) => against)) {
    throw new InputError('The baseline has none of these benchmarks, so nothing was compared.');
  }
  if (regressionsOf(comparison).length > 0) process.exitCode = REGRESSION_STATUS;
}

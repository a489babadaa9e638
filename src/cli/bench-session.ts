// What `haloflow bench` shares with the project's own `npm run bench`.
import { accessSync, appendFileSync, constants, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InvalidArgumentError, type Option, type Command } from 'commander';
import { runCampaign, type Campaign, type Outcome } from '../study/regression/campaign.js';
import { ANSWER_TOLERANCE, MISMATCHES, type Mismatch } from '../study/regression/comparison.js';
import { asMarkdown, asText, describeOutcome } from '../study/regression/report.js';
import { verdictOf, asJUnit } from '../study/regression/verdict.js';
import { InputError } from '../support/errors.js';
import {
  makeFolder,
  writeFileAtomically,
  writeJsonAtomically,
  writingTo,
} from '../support/files.js';
import { plural } from '../support/format.js';
import { wholeNumber } from './case-command.js';
import { positiveNumber } from './study-command.js';

export const REGRESSION_STATUS = 4;

export type Effort = Pick<Campaign, 'repeats' | 'threshold' | 'seconds'>;
export const DEFAULT_EFFORT: Effort = { repeats: 5, threshold: 5, seconds: 30 };

export interface SessionOptions
  extends Effort, Pick<Campaign, 'allow' | 'countsOnly' | 'answerTolerance' | 'timeLimit'> {
  readonly json?: string;
  readonly junit?: string;
  readonly append?: boolean;
  readonly label?: string;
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

function parseAllowed(text: string): Mismatch[] {
  const words = text.split(',').map((word) => word.trim()) as Mismatch[];
  if (words.every((word) => MISMATCHES.includes(word))) return words;
  throw new InvalidArgumentError(
    `Give some of ${MISMATCHES.join(', ')}, with commas between them.`,
  );
}

/** Those that say how results are judged, and where the verdict goes. */
export function withVerdictOptions(command: Command, threshold: number): Command {
  return command
    .option('--threshold <percent>', 'the slowdown to tolerate', parsePercentage, threshold)
    .option('--counts-only', 'judge no times, which takes one round and suits any machine')
    .option(
      '--allow <mismatches>',
      `what may differ from the baseline: ${MISMATCHES.join(', ')}`,
      parseAllowed,
    )
    .option(
      '--answer-tolerance <share>',
      `how far a result may move (default: ${ANSWER_TOLERANCE})`,
      positiveNumber,
    )
    .option('--markdown <file>', 'write the tables in Markdown')
    .option('--append', 'add to the end of that file, as a step summary needs')
    .option('--json <file>', 'write the verdict as JSON')
    .option('--junit <file>', 'write the verdict as JUnit XML')
    .option('--overwrite', 'replace the files if they exist');
}

/** `against` is the command's own way to name another Haloflow. */
export function withSessionOptions(command: Command, against: Option, effort: Effort): Command {
  const { repeats, threshold, seconds } = effort;
  command
    .option('--baseline <file>', 'compare with stored results')
    .addOption(against.conflicts('baseline'))
    .option('--repeats <count>', 'the rounds that every benchmark gets', parseRepeats, repeats)
    .option('--seconds <count>', 'how long to go on with undecided ones', wholeNumber, seconds)
    .option('--time-limit <seconds>', 'end whatever is running then, and report', positiveNumber)
    .option('--save <file>', 'store the results as JSON')
    .option('--label <text>', 'what they are results of, such as a commit');
  return withVerdictOptions(command, threshold);
}

/** Finds, before any time is spent, whatever would keep the files from being written. */
export function checkOutputs(options: Partial<SessionOptions>): void {
  const { markdown, append, overwrite } = options;
  const outputs = (['save', 'markdown', 'json', 'junit'] as const).flatMap((name) =>
    options[name] === undefined ? [] : [{ name, path: options[name] }],
  );
  for (const { name, path } of outputs) {
    const twin = outputs.find(
      (other) => other.name !== name && resolve(other.path) === resolve(path),
    );
    if (twin)
      throw new InputError(`--${name} and --${twin.name} name the same file. Give each its own.`);
    const existing = writingTo(path, () => {
      makeFolder(dirname(path));
      accessSync(dirname(path), constants.W_OK);
      return statSync(path, { throwIfNoEntry: false });
    });
    if (path === '' || (existing && !existing.isFile())) {
      throw new InputError(`"${path}" is not an ordinary file. Name one.`);
    }
    // CI services hand out an empty file for a job's summary.
    if (existing?.size && !overwrite && !(append && path === markdown)) {
      throw new InputError(`${path} already exists. Choose another name, or give --overwrite.`);
    }
  }
}

/** Measures, prints, writes the files and sets the exit status. */
export async function runSession(
  campaign: Omit<Campaign, keyof Effort>,
  options: SessionOptions,
): Promise<void> {
  const {
    threshold,
    seconds,
    allow,
    countsOnly,
    answerTolerance,
    timeLimit,
    label = campaign.label,
  } = options;
  const repeats = countsOnly ? 1 : options.repeats;
  const onRound = (index: number, names: readonly string[]): void =>
    console.error(
      index < repeats
        ? `Round ${index + 1} of ${repeats}`
        : `Round ${index + 1}, for ${plural(names.length, 'undecided benchmark')}`,
    );
  const rules = { allow, countsOnly, answerTolerance, timeLimit };
  conclude(
    await runCampaign({ ...campaign, ...rules, label, repeats, threshold, seconds, onRound }),
    options,
  );
}

/** Prints, writes the files and sets the exit status. */
export function conclude(
  outcome: Outcome,
  { save, markdown, append, json, junit }: Partial<SessionOptions>,
): void {
  const [blocks, verdict] = [describeOutcome(outcome), verdictOf(outcome)];
  console.log(asText(blocks));
  if (markdown && append)
    writingTo(markdown, () => appendFileSync(markdown, `\n${asMarkdown(blocks)}`));
  else if (markdown) writeFileAtomically(markdown, asMarkdown(blocks));
  if (json) writeJsonAtomically(json, verdict);
  if (junit) writeFileAtomically(junit, asJUnit(verdict));
  if (save && !outcome.shortfall) {
    writeJsonAtomically(save, outcome.results);
    console.log(`\nSaved ${save}.`);
  }
  if (!outcome.shortfall && outcome.comparison?.findings.every(({ against }) => !against))
    throw new InputError('The baseline has none of these benchmarks, so nothing was compared.');
  if (!verdict.passed) process.exitCode = REGRESSION_STATUS;
}

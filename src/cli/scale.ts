import { InvalidArgumentError, Option, type Command } from 'commander';
import { usableCores } from '../parallel/machine.js';
import { STUDY_FILES } from '../results/files.js';
import {
  studyScaling,
  type ScalingOptions,
  usualThreads,
  studyInTurns,
} from '../study/scaling/measure.js';
import { presentScaling } from '../study/scaling/present.js';
import { type Variants, presentVariants } from '../study/scaling/variants.js';
import { Subject } from '../study/subject.js';
import { InputError, SolutionError } from '../support/errors.js';
import { shorten } from '../support/text.js';
import { caseCommand, wholeNumber, append } from './case-command.js';
import {
  carryOutStudy,
  onTerminal,
  positiveNumber,
  withStudyFlags,
  type StudyFlags,
} from './study-command.js';

const USUAL_LAUNCHER = 'mpirun --bind-to none -np';

function countList(text: string): number[] {
  if (/^\s*\d+\s*(,\s*\d+\s*)*$/.test(text)) return text.split(',').map(Number);
  throw new InvalidArgumentError('Give whole numbers with commas between them, such as 1,2,4.');
}

type Flags = ScalingOptions &
  StudyFlags & {
    readonly ranks?: readonly number[];
    readonly launcher?: string;
    readonly variant?: readonly string[];
  };

/** With --ranks, the study counts the threads of all of them. */
function overRanks(flags: Flags): Flags {
  const { ranks, launcher, threads: [threads, other] = [1] } = flags;
  if (!ranks && launcher)
    throw new InputError('--launcher starts MPI ranks. Add --ranks, as in --ranks 1,2.');
  if (!ranks) return flags;
  if (other !== undefined)
    throw new InputError('With --ranks, --threads is the one count that every rank has.');
  const cluster = { launcher: launcher ?? USUAL_LAUNCHER, threads };
  return { ...flags, cluster, threads: ranks.map((count) => count * threads) };
}

/** Each is `NAME`, `NAME:key=value`, or `NAME:ranks` for MPI ranks in place of the threads. A name may come several times. */
function variantsOf(flags: Flags): Map<string, Flags> {
  const variants = new Map<string, Flags>();
  for (const text of flags.variant ?? []) {
    const [, name, change] = /^\s*([^:=]*[^:=\s])\s*(?::\s*(.+))?$/s.exec(text) ?? [];
    if (!name)
      throw new InputError(
        `--variant ${shorten(text)}: Write NAME:key=value, as in mg:solver.preconditioner=multigrid.`,
      );
    const own = variants.get(name) ?? { ...flags, launcher: flags.ranks && flags.launcher };
    const ranks = flags.threads ?? usualThreads(usableCores());
    if (change === 'ranks')
      variants.set(
        name,
        flags.ranks ? own : { ...own, ranks, threads: [1], launcher: flags.launcher },
      );
    else variants.set(name, { ...own, set: [...(own.set ?? []), ...(change ? [change] : [])] });
  }
  if (variants.size === 1)
    throw new InputError(
      'One variant has nothing to be compared with. Add another, such as --variant default.',
    );
  return variants;
}

async function scale(file: string, flags: Flags): Promise<void> {
  const variants = variantsOf(flags);
  const options = onTerminal(variants.size > 0 ? flags : overRanks(flags));
  const subject = new Subject(file, options);
  const name = flags.weak ? 'weak' : 'strong';
  async function measureVariants(): Promise<Variants> {
    const studies = await studyInTurns(
      [...variants].map(([label, given]) => {
        const onRun: typeof options.onRun = (run, summary) =>
          options.onRun?.(`${label}, ${run}`, summary);
        const own = { ...options, ...overRanks(given), onRun };
        return [Object.assign(new Subject(file, own), { journal: subject.journal }), own];
      }),
    );
    return {
      ...subject.heading,
      variants: [...variants.keys()].map((label, k) => ({ name: label, study: studies[k] })),
    };
  }
  const studies =
    variants.size > 0
      ? (
          await carryOutStudy(subject, options, {
            name,
            file: STUDY_FILES.variants,
            measure: measureVariants,
            present: presentVariants,
          })
        ).variants.map(({ study }) => study)
      : [
          await carryOutStudy(subject, options, {
            name,
            file: STUDY_FILES.scaling,
            measure: () => studyScaling(subject, options),
            present: presentScaling,
          }),
        ];
  const faults = studies.flatMap(({ agreement }) => agreement.faults);
  if (faults.length === 0) return;
  throw new SolutionError(`The runs did not all give the same answer.\n${faults.join('\n')}`);
}

export function scaleCommand(): Command {
  const threads = new Option(
    '--threads <counts>',
    'the thread counts, as in 1,2,4 (default: doubling up to the cores)',
  ).argParser(countList);
  const project = new Option('--project [counts]', 'project the efficiency to these core counts')
    .argParser(countList)
    .preset('64,128,256');
  const command = caseCommand('scale', 'measure how a case speeds up with threads', threads)
    .option(
      '--ranks <counts>',
      'vary the MPI ranks instead, each with --threads (default: 1)',
      countList,
    )
    .option(
      '--launcher <words>',
      `what starts them, up to their number (default: "${USUAL_LAUNCHER}")`,
    )
    .option(
      '--variant <name:change>',
      'one of several that take turns, as in mg:solver.preconditioner=multigrid or mpi:ranks',
      append,
    )
    .option('--weak', 'grow the mesh in proportion to the threads')
    .option('--repeats <count>', 'timed runs at each thread count', wholeNumber, 3)
    .option('--pin', 'keep each thread on one core')
    .addOption(project)
    .option(
      '--bandwidth <GB/s>',
      'the memory bandwidth of the machine projected to',
      positiveNumber,
    );
  return withStudyFlags(command, 'NAME-strong or NAME-weak').action(scale);
}

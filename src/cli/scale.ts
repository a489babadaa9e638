import { InvalidArgumentError, Option, type Command } from 'commander';
import { STUDY_FILES } from '../results/files.js';
import { studyScaling, type ScalingOptions } from '../study/scaling/measure.js';
import { presentScaling } from '../study/scaling/present.js';
import { Subject } from '../study/subject.js';
import { InputError, SolutionError } from '../support/errors.js';
import { caseCommand, wholeNumber } from './case-command.js';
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
  StudyFlags & { readonly ranks?: readonly number[]; readonly launcher?: string };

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

async function scale(file: string, flags: Flags): Promise<void> {
  const options = onTerminal(overRanks(flags));
  const subject = new Subject(file, options);
  const study = await carryOutStudy(subject, options, {
    name: flags.weak ? 'weak' : 'strong',
    file: STUDY_FILES.scaling,
    measure: () => studyScaling(subject, options),
    present: presentScaling,
  });

  const { faults } = study.agreement;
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

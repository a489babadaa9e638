import { Option, type Command } from 'commander';
import { STUDY_FILES } from '../results/files.js';
import { Subject } from '../study/subject.js';
import { type SweepOptions, studySweep } from '../study/sweep/measure.js';
import { plain, presentSweep } from '../study/sweep/present.js';
import { InputError, SolutionError } from '../support/errors.js';
import { plural } from '../support/format.js';
import { wholeNumber, caseCommand, append } from './case-command.js';
import { type StudyFlags, onTerminal, carryOutStudy, withStudyFlags } from './study-command.js';

async function sweep(file: string, flags: SweepOptions & StudyFlags): Promise<void> {
  const onMember: SweepOptions['onMember'] = ({ values, failure }, done, count) => {
    const label = `${done} of ${count} (${values.map(plain).join(', ')})`;
    if (failure) console.error(`${label} failed: ${failure.message}`);
    else if (!flags.quiet) console.log(label);
  };
  const options = { ...onTerminal(flags), onMember };
  const subject = new Subject(file, options);
  const { members } = await carryOutStudy(subject, options, {
    name: 'sweep',
    file: STUDY_FILES.sweep,
    measure: () => studySweep(subject, options),
    present: presentSweep,
  });
  const failures = members.flatMap(({ failure }) => failure ?? []);
  if (failures.length === 0) return;
  const Failure = failures.every(({ status }) => status === 2) ? InputError : SolutionError;
  throw new Failure(
    `${failures.length} of ${plural(members.length, 'member')} failed. The table has the results of the others.`,
  );
}

export function sweepCommand(): Command {
  const threads = new Option(
    '--threads <count>',
    'those of each member (default: 1, with a member on each core)',
  ).argParser(wholeNumber);
  const command = caseCommand(
    'sweep',
    'solve a case for several values, and tabulate the results',
    threads,
  ).requiredOption(
    '--vary <name=values>',
    'a parameter or a key with its values, as in h=100,200; may be repeated',
    append,
  );
  return withStudyFlags(command, 'NAME-sweep').action(sweep);
}

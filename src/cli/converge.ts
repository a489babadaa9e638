import type { Command } from 'commander';
import { STUDY_FILES } from '../results/files.js';
import { studyConvergence, type ConvergenceOptions } from '../study/convergence/measure.js';
import { presentConvergence } from '../study/convergence/present.js';
import { Subject } from '../study/subject.js';
import { caseCommand, wholeNumber } from './case-command.js';
import {
  carryOutStudy,
  onTerminal,
  positiveNumber,
  withStudyFlags,
  type StudyFlags,
} from './study-command.js';

async function converge(file: string, flags: ConvergenceOptions & StudyFlags): Promise<void> {
  const options = onTerminal(flags);
  const subject = new Subject(file, options);
  await carryOutStudy(subject, options, {
    name: 'convergence',
    file: STUDY_FILES.convergence,
    measure: () => studyConvergence(subject, options),
    present: presentConvergence,
  });
}

export function convergeCommand(): Command {
  const command = caseCommand('converge', 'estimate the error that the mesh leaves in the results')
    .option('--levels <count>', 'the number of meshes (default: 3)', wholeNumber)
    .option('--ratio <factor>', 'the ratio of their cell sizes (default: 2)', positiveNumber)
    .option('--coarser <count>', "how many are coarser than the case's (default: 1)", wholeNumber)
    .option('--meshes <files...>', 'use these mesh files instead')
    .option('--keep-step', 'do not refine the time step with the mesh');
  return withStudyFlags(command, 'NAME-convergence').action(converge);
}

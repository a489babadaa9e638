// Reads a stored study back.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '../report/page.js';
import { STUDY_FILES } from '../results/files.js';
import { InputError } from '../support/errors.js';
import { explainFileError } from '../support/files.js';
import { presentConvergence } from './convergence/present.js';
import { pageOf, type Presentation } from './presentation.js';
import { presentScaling } from './scaling/present.js';
import type { StudyHeading } from './subject.js';

const VERSION: StudyHeading['version'] = 1;

function readPage<Study extends StudyHeading>(
  path: string,
  present: (study: Study) => Presentation,
): Page | undefined {
  if (!existsSync(path)) return undefined;
  try {
    const study = JSON.parse(readFileSync(path, 'utf8')) as Study;
    if (!(study.version > VERSION)) return pageOf(present(study));
    const problem = `is in format ${study.version}, and this Haloflow reads format ${VERSION}`;
    throw new InputError(`${path} ${problem}. Upgrade Haloflow.`);
  } catch (error) {
    const isDamage = [SyntaxError, TypeError, RangeError].some((Kind) => error instanceof Kind);
    if (!isDamage) throw explainFileError(error, 'read', path);
    throw new InputError(`${path} is damaged. Run the study again.`, { cause: error });
  }
}

/** The report of the study in a folder, if it holds one. */
export function pageOfStudy(folder: string): Page | undefined {
  return (
    readPage(join(folder, STUDY_FILES.scaling), presentScaling) ??
    readPage(join(folder, STUDY_FILES.convergence), presentConvergence)
  );
}

// Reads a stored study back.
import { existsSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { STUDY_FILES } from '../results/files.js';
import { InputError } from '../support/errors.js';
import { explainFileError } from '../support/files.js';
import { presentConvergence } from './convergence/present.js';
import type { Presentation } from './presentation.js';
import type { ScalingStudy } from './scaling/measure.js';
import { presentScaling } from './scaling/present.js';
import { presentVariants, type Variants } from './scaling/variants.js';
import type { StudyHeading } from './subject.js';
import { presentSweep } from './sweep/present.js';

const VERSION: StudyHeading['version'] = 1;

function readStudy<Study extends StudyHeading, Result>(
  path: string,
  present: (study: Study) => Result,
): Result | undefined {
  if (!existsSync(path)) return undefined;
  try {
    const study = JSON.parse(readFileSync(path, 'utf8')) as Study;
    if (!(study.version > VERSION)) return present(study);
    const problem = `is in format ${study.version}, and this Haloflow reads format ${VERSION}`;
    throw new InputError(`${path} ${problem}. Upgrade Haloflow.`);
  } catch (error) {
    const isDamage = [SyntaxError, TypeError, RangeError].some((Kind) => error instanceof Kind);
    if (!isDamage) throw explainFileError(error, 'read', path);
    throw new InputError(`${path} is damaged. Run the study again.`, { cause: error });
  }
}

/** What is shown of the study in a folder, if it holds one. */
export function presentStored(folder: string): Presentation | undefined {
  return (
    readStudy(join(folder, STUDY_FILES.scaling), presentScaling) ??
    readStudy(join(folder, STUDY_FILES.variants), presentVariants) ??
    readStudy(join(folder, STUDY_FILES.sweep), presentSweep) ??
    readStudy(join(folder, STUDY_FILES.convergence), presentConvergence)
  );
}

/** The scaling studies in some folders as the variants of one, named after those. */
export function joinStored(folders: readonly string[]): Variants {
  const names = folders.map((folder) => basename(resolve(folder)));
  const variants = folders.flatMap((folder, k) => {
    const name = names.indexOf(names[k]) === names.lastIndexOf(names[k]) ? names[k] : folder;
    const sound = (study: ScalingStudy): ScalingStudy => (presentScaling(study), study);
    const found =
      readStudy(join(folder, STUDY_FILES.scaling), (study: ScalingStudy) => [
        { name, study: sound(study) },
      ]) ??
      readStudy(join(folder, STUDY_FILES.variants), (stored: Variants) =>
        stored.variants.map((own) => ({ name: `${name}, ${own.name}`, study: sound(own.study) })),
      );
    if (found) return found;
    throw new InputError(
      `${folder} holds no scaling study. Name folders that "haloflow scale" wrote.`,
    );
  });
  const { version, machine } = variants[0].study;
  return {
    version,
    machine,
    set: [],
    case: [...new Set(variants.map(({ study }) => study.case))].join(', '),
    variants,
  };
}

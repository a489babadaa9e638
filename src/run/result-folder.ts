import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../support/errors.js';
import { writingTo } from '../support/files.js';

export const FILES = {
  summary: 'summary.json',
  index: 'result.pvd',
  probes: 'probes.csv',
  residuals: 'residuals.csv',
  /** The mesh, encoded once for all states. It is gone when the run ends. */
  template: '.geometry',
  state: (number: number): string => `result-${String(number).padStart(4, '0')}.vtu`,
};

const RESULT_FILE = /^(summary\.json|result\.pvd|result-\d+\.vtu|(probes|residuals)\.csv)$/;

/** A folder for results, and what is to become of those already in it. */
export interface ResultFolder {
  readonly path: string;
  readonly earlier: 'refuse' | 'replace' | 'set aside';
}

function resultsIn(path: string): string[] {
  return readdirSync(path).filter((name) => RESULT_FILE.test(name));
}

/** Makes the folder, and returns a function that tidies up after the run. Earlier results stay. */
export function claimFolder({ path, earlier }: ResultFolder): () => void {
  const firstMade = writingTo(path, () => mkdirSync(path, { recursive: true }));
  if (earlier === 'refuse' && writingTo(path, () => resultsIn(path)).length > 0) {
    throw new InputError(
      `${path} already holds results. Choose another folder, or pass --overwrite to replace them.`,
    );
  }
  return () => {
    rmSync(join(path, FILES.template), { force: true });
    if (firstMade && readdirSync(path).length === 0) rmdirSync(path);
  };
}

/** Called only once the case has proved sound. Returns the folder that earlier results moved to. */
export function clearFolder({ path, earlier }: ResultFolder): string | undefined {
  return writingTo(path, () => {
    const names = resultsIn(path);
    if (earlier !== 'set aside' || names.length === 0) {
      for (const name of names) rmSync(join(path, name));
      return undefined;
    }
    let number = 1;
    while (existsSync(`${path}.${number}`)) number++;
    const aside = `${path}.${number}`;
    mkdirSync(aside);
    for (const name of names) renameSync(join(path, name), join(aside, name));
    return aside;
  });
}

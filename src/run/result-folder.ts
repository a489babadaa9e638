import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../support/errors.js';
import { writingTo } from '../support/files.js';

export const FILES = {
  summary: 'summary.json',
  index: 'result.pvd',
  probes: 'probes.csv',
  residuals: 'residuals.csv',
  heatFlow: 'heat-flow.csv',
  forces: 'forces.csv',
  inventory: 'inventory.csv',
  lines: 'lines.csv',
  trace: 'trace.json',
  context: 'run-context.json',
  report: 'report.html',
  checkpoint: 'checkpoint.bin',
  /** The mesh, encoded once for all states. It is gone when the run ends. */
  template: '.geometry',
  state: (number: number): string => `result-${String(number).padStart(4, '0')}.vtu`,
};

const STATE_FILE = /^result-(\d+)\.vtu$/;
const isResult = (name: string): boolean =>
  STATE_FILE.test(name) || (name !== FILES.template && Object.values(FILES).includes(name));

/** A folder for results, and what is to become of those already in it. */
export interface ResultFolder {
  readonly path: string;
  readonly earlier: 'refuse' | 'replace' | 'set aside' | 'resume';
}

function resultsIn(path: string): string[] {
  return readdirSync(path).filter(isResult);
}

/** Makes the folder, and returns a function that tidies up after the run. Earlier results stay. */
export function claimFolder({ path, earlier }: ResultFolder): () => void {
  const firstMade = writingTo(path, () => mkdirSync(path, { recursive: true }));
  if (earlier === 'refuse' && writingTo(path, () => resultsIn(path)).length > 0) {
    throw new InputError(
      `${path} already holds results. Choose another folder, or pass --resume to go on from them or --overwrite to replace them.`,
    );
  }
  return () => {
    if (!existsSync(path)) return;
    const isLitter = (name: string): boolean =>
      name === FILES.template ||
      (name.endsWith('.partial') && isResult(name.replace(/\.partial$/, '')));
    for (const name of readdirSync(path).filter(isLitter)) rmSync(join(path, name));
    if (firstMade && readdirSync(path).length === 0) rmdirSync(path);
  };
}

/** Called only once the case has proved sound. Returns the folder that earlier results moved to. */
export function clearFolder({ path, earlier }: ResultFolder): string | undefined {
  return writingTo(path, () => {
    // The checkpoint goes first, so that it never outlives the results that it refers to.
    const names = resultsIn(path).sort();
    if (earlier !== 'set aside' || names.length === 0) {
      for (const name of names) rmSync(join(path, name));
      return undefined;
    }
    return setAside(path, names);
  });
}

/** Moves the named files to the first free folder of `path.1`, `path.2`, …, and returns that. */
export function setAside(path: string, names: readonly string[]): string {
  let number = 1;
  while (existsSync(`${path}.${number}`)) number++;
  const aside = `${path}.${number}`;
  mkdirSync(aside);
  for (const name of names) renameSync(join(path, name), join(aside, name));
  return aside;
}

/** Removes what a resumed run is about to make again: summary, report and later states. */
export function trimFolder({ path }: ResultFolder, keptStates: number): void {
  const isStale = (name: string): boolean =>
    name === FILES.summary ||
    name === FILES.report ||
    Number(STATE_FILE.exec(name)?.[1]) >= keptStates;
  writingTo(path, () =>
    resultsIn(path)
      .filter(isStale)
      .forEach((name) => rmSync(join(path, name))),
  );
}

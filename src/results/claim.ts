// Chooses a folder for results, and keeps other runs out of it.
import { existsSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../support/errors.js';
import { makeFolder, makeNumberedFolder, writingTo } from '../support/files.js';
import { removeDrafts } from './file-list.js';
import { FILES, HIDDEN_FILES, STUDY_FILES } from './files.js';
import { ResultFolder, type FolderPlace } from './folder.js';
import { lockFile } from './lock.js';

export interface FolderOptions {
  readonly out?: string;
  readonly overwrite?: boolean;
  readonly resume?: boolean;
}

/** A folder, and what is to become of the results that are in it. */
export interface Destination extends FolderPlace {
  readonly earlier: 'refuse' | 'replace' | 'set aside' | 'resume';
}

export interface Claim {
  readonly destination: Destination;
  /** Unlocks the folder, and removes it if it was made for nothing. */
  release(): void;
}

/** A folder that holds any of these files is one of that kind. */
const SIGNS = {
  run: [FILES.summary, FILES.context, FILES.checkpoint],
  study: Object.values(STUDY_FILES),
};

/** The default folder is `results/NAME`. */
export function destinationOf(
  { out, overwrite, resume }: FolderOptions,
  name: string,
  inputs: readonly string[],
): Destination {
  if (resume && overwrite)
    throw new InputError('--resume and --overwrite exclude each other. Give one of them.');
  if (out === '') throw new InputError('--out is empty. Name a folder.');
  const place = { path: out ?? join('results', name), isDefault: out === undefined, inputs };
  if (resume) return { ...place, earlier: 'resume' };
  if (overwrite) return { ...place, earlier: 'replace' };
  return { ...place, earlier: place.isDefault ? 'set aside' : 'refuse' };
}

/** Makes and locks the folder, or another beside it if that is allowed. Earlier results stay. */
export function claimFolder(
  wanted: Destination,
  kind: keyof typeof SIGNS,
  notice: (message: string) => void,
): Claim {
  let { path } = wanted;
  let made = makeFolder(path);
  let unlock = lockFolder(path, notice);
  if (!unlock && wanted.earlier === 'set aside') {
    path = makeNumberedFolder(path);
    [made, unlock] = [[path], lockFolder(path, notice)];
    notice(`Another run is using ${wanted.path}, so these results go to ${path}.`);
  }
  if (!unlock) {
    throw new InputError(
      `Another run is using ${path}. Wait for it to end, or choose another folder with --out.`,
    );
  }
  const leave = (): void => {
    unlock();
    for (const folder of made.toReversed()) removeIfEmpty(folder);
  };
  const destination = { ...wanted, path };
  try {
    checkEarlier(destination, kind);
    removeDrafts(path);
  } catch (error) {
    leave();
    throw error;
  }
  return {
    destination,
    release() {
      if (existsSync(path)) removeDrafts(path);
      leave();
    },
  };
}

/** Empties the folder of results for a new start. Returns the folder that they moved to, if any. */
export function clearResults(folder: ResultFolder, { earlier }: Destination): string | undefined {
  const { names } = folder;
  if (earlier !== 'replace' && names.length > 0) return folder.setAside(names);
  folder.remove(names);
  return undefined;
}

function lockFolder(path: string, notice: (message: string) => void): (() => void) | undefined {
  return writingTo(path, () => lockFile(join(path, HIDDEN_FILES.lock), notice));
}

function checkEarlier(destination: Destination, kind: keyof typeof SIGNS): void {
  const { path, earlier } = destination;
  const folder = new ResultFolder(destination);
  const other = kind === 'run' ? 'study' : 'run';
  if (SIGNS[other].some((name) => folder.holds(name)))
    throw new InputError(`${path} holds the results of a ${other}. Choose another folder.`);
  if (earlier !== 'refuse' || folder.names.length === 0) return;
  throw new InputError(
    `${path} already holds ${kind === 'run' ? 'results' : 'a study'}. Choose another folder, or ` +
      'pass --resume to go on from there or --overwrite to start again.',
  );
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds something.
  }
}

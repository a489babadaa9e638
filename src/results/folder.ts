import { copyFileSync, existsSync, lstatSync, realpathSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../support/errors.js';
import { makeNumberedFolder, partialOf, writingTo } from '../support/files.js';
import { extendFileList, readFileList, writeFileList } from './file-list.js';
import { FILES } from './files.js';

/** Where a folder of results is, in a form that can be posted to a worker. */
export interface FolderPlace {
  readonly path: string;
  /** Whether Haloflow chose it, and so may make others beside it. */
  readonly isDefault?: boolean;
  /** The files that the case reads. They are never results, even if a run once wrote them. */
  readonly inputs?: readonly string[];
}

const isThere = (path: string): boolean => !!lstatSync(path, { throwIfNoEntry: false });

/**
 * The one owner of the results in a folder. It lists each file before that is written, and moves,
 * removes or replaces no other.
 */
export class ResultFolder {
  readonly path: string;
  private readonly written: Set<string>;

  constructor(private readonly place: FolderPlace) {
    const path = (this.path = place.path);
    this.written = new Set(readFileList(path));
    const here = realpathSync(path);
    for (const input of place.inputs?.filter(existsSync) ?? []) {
      const real = realpathSync(input);
      if (dirname(real) === here) this.written.delete(basename(real));
    }
  }

  /** The results that it holds. */
  get names(): string[] {
    return [...this.written];
  }

  holds(name: string): boolean {
    return this.written.has(name);
  }

  pathOf(name: string): string {
    return join(this.path, name);
  }

  /** Whether someone else's file is in the way of a result of this name. */
  isTaken(name: string): boolean {
    return !this.holds(name) && [name, partialOf(name)].some((own) => isThere(this.pathOf(own)));
  }

  refuseIfTaken(names: readonly string[]): void {
    const taken = names.find((name) => this.isTaken(name));
    if (taken === undefined) return;
    throw new InputError(
      `${this.pathOf(taken)} is not one of Haloflow's results, and one of them needs its name. ` +
        'Rename that file, or choose another folder.',
    );
  }

  /** Lists a file that is about to be written, and returns its path. */
  add(name: string): string {
    this.refuseIfTaken([name]);
    if (!this.holds(name)) extendFileList(this.path, this.written, name);
    this.written.add(name);
    return this.pathOf(name);
  }

  remove(names: readonly string[]): void {
    this.giveUp(names, (name) => rmSync(this.pathOf(name)));
  }

  /** Moves some results to a new folder, with copies of others, and returns that folder. */
  setAside(moved: readonly string[], copied: readonly string[] = []): string {
    const { path, isDefault } = this.place;
    const aside = makeNumberedFolder(isDefault ? path : join(path, 'earlier'));
    const copies = copied.filter((name) => this.holds(name));
    writeFileList(aside, [...moved, ...copies]);
    for (const name of copies)
      writingTo(aside, () => copyFileSync(this.pathOf(name), join(aside, name)));
    this.giveUp(moved, (name) => renameSync(this.pathOf(name), join(aside, name)));
    return aside;
  }

  private giveUp(names: readonly string[], dispose: (name: string) => void): void {
    // The checkpoint and the summary go first, since each vouches for other files.
    const first = [FILES.checkpoint, FILES.summary].filter((name) => names.includes(name));
    for (const name of [...first, ...names])
      if (this.written.delete(name)) writingTo(this.pathOf(name), () => dispose(name));
    writeFileList(this.path, this.written);
  }
}

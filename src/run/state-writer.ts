import { join } from 'node:path';
import { appendToPvd, writePvd, type PvdEntry } from '../formats/pvd.js';
import { type HdfLibrary, appendState } from '../formats/vtkhdf.js';
import { writeVtu, type VtuTemplate } from '../formats/vtu.js';
import type { Communicator } from '../parallel/communicator.js';
import type { Slab } from '../parallel/gather.js';
import { FILES, stateFile, stateNumber } from '../results/files.js';
import type { ResultFolder } from '../results/folder.js';

/** The .vtu files of a run, which all ranks write together, and their index. Methods are collective. */
export class StateWriter {
  written: PvdEntry[] = [];

  /** Only rank 0 has the `folder`. */
  constructor(
    private readonly comm: Communicator,
    private readonly path: string,
    private readonly template: VtuTemplate,
    private readonly folder?: ResultFolder /** Given if the states are also to go into one file, and each .vtu is to replace the last. */,
    private readonly hdf?: HdfLibrary,
  ) {}

  /** Returns the file's name. */
  write(
    time: number,
    slabOf: (array: number) => Slab,
    last: boolean,
    absent: readonly string[] = [],
  ): string {
    const { comm, folder, written } = this;
    const file = stateFile(comm.max(folder ? this.freeNumber() : 0));
    folder?.add(file);
    writeVtu(this.template, join(this.path, file), slabOf, { time, last, absent }, comm);
    if (folder && this.hdf) {
      const { cellData, types } = this.template.layout;
      const state = { step: written.length, time, source: folder.pathOf(file) };
      appendState(this.hdf, folder.add(FILES.series), state, cellData, types.tuples);
    }
    if (written.push({ time, file }) === 1 || this.hdf) this.list(written);
    else if (folder) appendToPvd(folder.pathOf(FILES.index), { time, file });
    return file;
  }

  /** Makes these the states so far. */
  list(states: readonly PvdEntry[]): void {
    this.written = [...states];
    if (this.folder && states.length > 0)
      writePvd(this.folder.add(FILES.index), this.hdf ? states.slice(-1) : states);
  }

  /** A number whose name a user's file has taken is passed over. */
  private freeNumber(): number {
    const last = this.written.at(-1);
    if (last && this.hdf) return stateNumber(last.file);
    let number = last ? stateNumber(last.file) + 1 : 0;
    while (this.folder?.isTaken(stateFile(number))) number++;
    return number;
  }
}

import { join } from 'node:path';
import { writePvd } from '../formats/pvd.js';
import { writeVtu, type VtuTemplate } from '../formats/vtu.js';
import type { Communicator } from '../parallel/communicator.js';
import type { Slab } from '../parallel/gather.js';
import { FILES } from './result-folder.js';

export type WrittenState = { readonly time: number; readonly file: string };

/** The .vtu files of a run, which all ranks write together, and their index. Methods are collective. */
export class StateWriter {
  written: readonly WrittenState[] = [];

  constructor(
    private readonly comm: Communicator,
    private readonly folder: string,
    private readonly template: VtuTemplate,
  ) {}

  /** Returns the file's name. */
  write(time: number, slabOf: (array: number) => Slab, last: boolean): string {
    const file = FILES.state(this.written.length);
    writeVtu(this.template, join(this.folder, file), slabOf, { time, last }, this.comm);
    this.list([...this.written, { time, file }]);
    return file;
  }

  list(states: readonly WrittenState[]): void {
    this.written = states;
    if (this.comm.rank === 0 && states.length > 0) writePvd(join(this.folder, FILES.index), states);
  }
}

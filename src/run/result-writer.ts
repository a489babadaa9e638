import { join } from 'node:path';
import { CsvWriter } from '../formats/csv.js';
import { writePvd } from '../formats/pvd.js';
import { writeVtu, type VtuTemplate } from '../formats/vtu.js';
import { FILES } from './result-folder.js';

export type History = 'residuals' | 'probes' | 'heatFlow' | 'forces' | 'inventory' | 'lines';

/** How much had been written, so that a resumed run can cut off what came later. */
export type Bookmark = {
  readonly states: readonly { readonly time: number; readonly file: string }[];
  readonly bytes: Readonly<Partial<Record<History, number>>>;
};

/** The files of a run, as rank 0 writes them. */
export class ResultWriter {
  private readonly states: Bookmark['states'][number][];
  private readonly tables = new Map<History, CsvWriter>();

  constructor(
    private readonly folder: string,
    private readonly template: VtuTemplate,
    headers: ReadonlyMap<History, readonly string[]>,
    bookmark?: Bookmark,
  ) {
    this.states = [...(bookmark?.states ?? [])];
    for (const [history, header] of headers) {
      this.tables.set(
        history,
        new CsvWriter(join(folder, FILES[history]), header, bookmark?.bytes[history]),
      );
    }
    if (this.states.length > 0) writePvd(join(folder, FILES.index), this.states);
  }

  get lastState(): Bookmark['states'][number] | undefined {
    return this.states.at(-1);
  }

  addRow(history: History, row: readonly (number | string)[]): void {
    this.tables.get(history)?.row(row);
  }

  /** Returns the file's name. */
  addState(time: number, values: readonly Float64Array[], last: boolean): string {
    const file = FILES.state(this.states.length);
    writeVtu(this.template, join(this.folder, file), values, { time, last });
    this.states.push({ time, file });
    writePvd(join(this.folder, FILES.index), this.states);
    return file;
  }

  flush(): Bookmark {
    const bytes = [...this.tables].map(([history, table]) => [history, table.flush()]);
    return { states: this.states, bytes: Object.fromEntries(bytes) };
  }

  close(): void {
    for (const table of this.tables.values()) table.close();
  }
}

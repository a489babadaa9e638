import { join } from 'node:path';
import { CsvWriter } from '../formats/csv.js';
import { FILES } from './result-folder.js';

export type History = 'residuals' | 'probes' | 'heatFlow' | 'forces' | 'inventory' | 'lines';
export type HistoryBytes = Readonly<Partial<Record<History, number>>>;

/** The CSV files of a run, as rank 0 writes them. */
export class HistoryWriter {
  private readonly tables = new Map<History, CsvWriter>();

  /** A resumed run keeps so many `bytes` of each. */
  constructor(
    folder: string,
    headers: ReadonlyMap<History, readonly string[]>,
    bytes?: HistoryBytes,
  ) {
    for (const [history, header] of headers)
      this.tables.set(
        history,
        new CsvWriter(join(folder, FILES[history]), header, bytes?.[history]),
      );
  }

  addRow(history: History, row: readonly (number | string)[]): void {
    this.tables.get(history)?.row(row);
  }

  flush(): HistoryBytes {
    return Object.fromEntries([...this.tables].map(([history, table]) => [history, table.flush()]));
  }

  close(): void {
    for (const table of this.tables.values()) table.close();
  }
}

import { CsvWriter, findKeptRows, type CsvMark, type KeptRows } from '../formats/csv.js';
import { FILES } from '../results/files.js';
import type { ResultFolder } from '../results/folder.js';

export type History =
  'residuals' | 'probes' | 'heatFlow' | 'forces' | 'inventory' | 'zones' | 'lines';
export type Headers = ReadonlyMap<History, readonly string[]>;

type ByHistory = Readonly<Partial<Record<History, number>>>;

/** How much of each history had been written. */
export type HistoryMarks = { readonly bytes?: ByHistory; readonly checksums?: ByHistory };

/** The rows that a resumed run goes on from. It refuses a history that would be mixed or broken. */
export function findKeptHistories(
  folder: ResultFolder,
  headers: Headers,
  marks: HistoryMarks,
): Map<History, KeptRows> {
  const kept = new Map<History, KeptRows>();
  for (const [history, header] of headers) {
    const bytes = marks.bytes?.[history];
    if (!bytes || !folder.holds(FILES[history])) continue;
    const mark = { bytes, checksum: marks.checksums?.[history] };
    kept.set(history, findKeptRows(folder.pathOf(FILES[history]), header, mark));
  }
  return kept;
}

/** The CSV files of a run, as rank 0 writes them. */
export class HistoryWriter {
  private readonly tables = new Map<History, CsvWriter>();

  constructor(folder: ResultFolder, headers: Headers, kept?: ReadonlyMap<History, KeptRows>) {
    for (const [history, header] of headers) {
      const path = folder.add(FILES[history]);
      this.tables.set(history, new CsvWriter(path, header, kept?.get(history)));
    }
  }

  addRow(history: History, row: readonly (number | string)[]): void {
    this.tables.get(history)?.row(row);
  }

  flush(): void {
    for (const table of this.tables.values()) table.flush();
  }

  mark(): HistoryMarks {
    const marks = [...this.tables].map(([history, table]) => [history, table.mark()] as const);
    const each = (key: keyof CsvMark): ByHistory =>
      Object.fromEntries(marks.map(([history, mark]) => [history, mark[key]]));
    return { bytes: each('bytes'), checksums: each('checksum') };
  }

  close(): void {
    for (const table of this.tables.values()) table.close();
  }
}

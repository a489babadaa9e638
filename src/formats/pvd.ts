// The index by which ParaView opens a series of results as one animation.
import { fstatSync } from 'node:fs';
import { updateFile, writeAt, writeFileAtomically, writingTo } from '../support/files.js';
import { escapeXml } from './xml.js';

export type PvdEntry = {
  readonly time: number;
  /** Relative to the index. */
  readonly file: string;
};

const HEADER = '<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n  <Collection>\n';
const FOOTER = '  </Collection>\n</VTKFile>\n';

const lineOf = ({ time, file }: PvdEntry): string =>
  `    <DataSet timestep="${time}" file="${escapeXml(file)}"/>\n`;

export function writePvd(path: string, entries: readonly PvdEntry[]): void {
  writeFileAtomically(path, HEADER + entries.map(lineOf).join('') + FOOTER);
}

/** One short write, so the index is whole at all times and costs the same however long it is. */
export function appendToPvd(path: string, entry: PvdEntry): void {
  writingTo(path, () =>
    updateFile(path, (file) => {
      const end = fstatSync(file).size - FOOTER.length;
      // The file grows first, so that a full disk cannot leave it without its footer.
      writeAt(file, end + FOOTER.length, Buffer.alloc(Buffer.byteLength(lineOf(entry)), ' '));
      writeAt(file, end, Buffer.from(lineOf(entry) + FOOTER));
    }),
  );
}

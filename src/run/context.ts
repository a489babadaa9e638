// run-context.json: what a report or a resumed run needs to know of a run, beyond its results.
import { deflateSync, inflateSync } from 'node:zlib';
import type { LoadedCase } from '../case/load.js';
import { exactFields } from '../case/properties.js';
import type { Reference } from '../case/tables.js';
import type { QuantitySetting } from '../expression/quantity.js';
import type { MeshPiece } from '../mesh/mesh.js';
import { FILES } from '../results/files.js';
import type { ResultFolder } from '../results/folder.js';
import { writeFileAtomically } from '../support/files.js';

export interface Context {
  readonly version: 1;
  readonly title: string;
  /** A checksum of the case, with its tables and its mesh. */
  readonly fingerprint?: number;
  /** Whether y is the radius about the x axis. */
  readonly isAxisymmetric: boolean;
  /** By the name of a column of lines.csv. */
  readonly exact: Readonly<Record<string, QuantitySetting | undefined>>;
  readonly probes: Readonly<Record<string, readonly number[]>>;
  readonly references: readonly Reference[];
  /** With several threads, each cell's rank: little-endian 16-bit numbers, deflated, in base 64. */
  readonly partition?: string;
}

/** What only the ranks know of it. */
export type MeshContext = Pick<Context, 'isAxisymmetric' | 'partition'>;

/** Rank 0 holds two bytes a cell for the picture of the partition, and a report draws no larger mesh. */
export const MOST_CELLS_DRAWN = 50e6;

export function contextOf(
  { name: title, settings, references }: LoadedCase,
  mesh: MeshContext,
  fingerprint: number,
): Context {
  return {
    version: 1,
    title,
    fingerprint,
    exact: exactFields(settings),
    probes: settings.probes,
    references,
    ...mesh,
  };
}

/** Only rank 0 gets the partition. Collective. */
export function meshContextOf({
  axis,
  cellCount,
  addressing: { comm, cells, whole },
}: MeshPiece): MeshContext {
  const isAxisymmetric = axis?.[0] === 1;
  if (comm.size === 1 || whole.cells > MOST_CELLS_DRAWN) return { isAxisymmetric };
  const runs: number[] = [];
  for (let cell = 0; cell < cellCount; cell++) {
    if (cell > 0 && cells[cell] === cells[cell - 1] + 1) runs[runs.length - 1]++;
    else runs.push(cells[cell], cells[cell] + 1);
  }
  const ranks = new Uint16Array(comm.rank === 0 ? whole.cells : 0);
  comm.send(new Map([[0, Int32Array.from(runs)]]), (rank, ends) => {
    for (let k = 0; k < ends.length; k += 2) ranks.fill(rank, ends[k], ends[k + 1]);
  });
  return { isAxisymmetric, partition: deflateSync(ranks, { level: 1 }).toString('base64') };
}

export function writeContext(folder: ResultFolder, context: Context): void {
  writeFileAtomically(folder.add(FILES.context), `${JSON.stringify(context)}\n`);
}

/** Nothing, unless the text is a partition of so many cells. */
export function decodePartition(partition: string, cellCount: number): Uint16Array | undefined {
  try {
    const maxOutputLength = 2 * cellCount;
    const bytes = inflateSync(Buffer.from(partition, 'base64'), { maxOutputLength });
    if (bytes.length === maxOutputLength) return new Uint16Array(new Uint8Array(bytes).buffer);
  } catch {
    // The caller says what is wrong.
  }
  return undefined;
}

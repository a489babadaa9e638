// run-context.json: what a report or a resumed run needs to know of a run, beyond its results.
import { deflateSync, inflateSync } from 'node:zlib';
import type { LoadedCase } from '../case/load.js';
import { exactFields } from '../case/properties.js';
import type { Reference } from '../case/tables.js';
import type { QuantitySetting } from '../expression/quantity.js';
import type { Decomposition } from '../mesh/decomposition.js';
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

export function contextOf(
  { name: title, settings, references }: LoadedCase,
  { mesh, rankOf, rankStart }: Decomposition,
  fingerprint: number,
): Context {
  const ranks = rankStart.length > 2 ? new Uint16Array(rankOf) : undefined;
  return {
    version: 1,
    title,
    fingerprint,
    isAxisymmetric: mesh.axis?.[0] === 1,
    exact: exactFields(settings),
    probes: settings.probes,
    references,
    partition: ranks && deflateSync(ranks, { level: 1 }).toString('base64'),
  };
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

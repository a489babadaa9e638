import { resolve } from 'node:path';
import { filesOfMesh } from '../formats/mesh-file.js';
import { checksumOf, chunksOf } from '../support/checksum.js';
import { readingFrom } from '../support/files.js';
import type { LoadedCase } from './load.js';

/** A checksum of all that decides a case's results, its tables and its mesh file included. */
export function fingerprintOf({ settings, directory, references }: LoadedCase): number {
  const { mesh } = settings;
  const files = 'file' in mesh ? filesOfMesh(resolve(directory, mesh.file)) : [];
  const contents = files.map((path) => readingFrom(path, () => checksumOf(chunksOf(path))));
  const essentials = { ...settings, checkpoint: undefined, partitioner: undefined };
  return checksumOf([Buffer.from(JSON.stringify([essentials, references, contents]))]);
}

import { resolve } from 'node:path';
import { filesOfMesh } from '../formats/mesh-file.js';
import { checksumOf, chunksOf } from '../support/checksum.js';
import { readingFrom } from '../support/files.js';
import { filesOfGeometry } from './geometry.js';
import type { LoadedCase } from './load.js';

function meshContents({ settings: { mesh }, directory }: LoadedCase): number[] {
  const files =
    'geometry' in mesh
      ? filesOfGeometry(resolve(directory, mesh.geometry))
      : 'file' in mesh
        ? filesOfMesh(resolve(directory, mesh.file))
        : [];
  return files.map((path) => readingFrom(path, () => checksumOf(chunksOf(path))));
}

/** A checksum of all that decides a case's results, its tables and its mesh file included. */
export function fingerprintOf(loaded: LoadedCase): number {
  const essentials = { ...loaded.settings, checkpoint: undefined, partitioner: undefined };
  return checksumOf([
    Buffer.from(JSON.stringify([essentials, loaded.references, meshContents(loaded)])),
  ]);
}

/** That of its mesh alone, wherever any file lies. */
export const meshFingerprintOf = (loaded: LoadedCase): number =>
  checksumOf([
    Buffer.from(
      JSON.stringify([
        { ...loaded.settings.mesh, file: undefined, geometry: undefined },
        meshContents(loaded),
      ]),
    ),
  ]);

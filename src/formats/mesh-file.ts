import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Mesh } from '../mesh/mesh.js';
import { scaleMesh } from '../mesh/scale.js';
import { asMesh, asSlice, type MeshSlice } from '../mesh/slices/slice.js';
import { readingFrom } from '../support/files.js';
import { scanFile, type ByteScanner } from './byte-scanner.js';
import { readGmsh } from './gmsh/gmsh.js';
import type { MeshReading } from './mesh-reading.js';
import { readPlot3d } from './plot3d/plot3d.js';
import { polyMeshFiles, readPolyMeshSlice, completePolyMesh } from './polymesh/read.js';

/** Reads a whole mesh in any format that we know, whose unit of length is `scale` metres. */
export function readMeshFile(path: string, reading: MeshReading, scale = 1): Mesh {
  return completeMeshFile(asMesh(readSlice(path, reading) as MeshSlice), path, scale);
}

/**
 * What process `part` of so many reads. Only a polyMesh lists its faces, and so can be read in slices.
 * The first process reads any other format whole, and the rest get nothing.
 */
export function readSlice(
  path: string,
  reading: MeshReading,
  part = 0,
  of = 1,
): MeshSlice | undefined {
  const folder = polyMeshFolder(path);
  if (folder !== undefined) return readPolyMeshSlice(folder, reading, part, of);
  return part === 0 ? asSlice(scanFile(path, chooseReader)(path, reading)) : undefined;
}

/** The rest of the reading, for the whole mesh or for the piece that the slices have made. Collective. */
export function completeMeshFile(mesh: Mesh, path: string, scale = 1): Mesh {
  const folder = polyMeshFolder(path);
  // Even a 2D polyMesh has a thickness of its own, in the same unit.
  return folder === undefined
    ? scaleMesh(mesh, scale)
    : scaleMesh(completePolyMesh(mesh, folder), scale, 3);
}

/** The ordinary files that `readMeshFile` reads. */
export function filesOfMesh(path: string): string[] {
  const folder = polyMeshFolder(path);
  return (folder === undefined ? [path] : polyMeshFiles(folder)).filter((file) =>
    statSync(file).isFile(),
  );
}

function polyMeshFolder(path: string): string | undefined {
  if (readingFrom(path, () => statSync(path)).isDirectory()) return path;
  // ParaView's users mark an OpenFOAM case with an empty file.
  return path.endsWith('.foam') ? dirname(path) : undefined;
}

/** Plot3D has no signature, but it starts with a number, as text or in binary. */
function chooseReader(scanner: ByteScanner): typeof readGmsh {
  scanner.skipSpace();
  const start = String.fromCharCode(...[0, 1, 2].map((ahead) => Math.max(0, scanner.peek(ahead))));
  if (/^\$[A-Za-z]/.test(start)) return readGmsh;
  if (scanner.size > 0 && !/^[^\d\0][\s -~]{2}/.test(start)) return readPlot3d;
  return scanner.fail(
    'this is not a Gmsh or Plot3D mesh. Give a .msh file from Gmsh, a Plot3D grid, or the ' +
      'folder of an OpenFOAM polyMesh or case.',
  );
}

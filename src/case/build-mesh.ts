// Workers import this, so it must not load zod or yaml.
import { resolve } from 'node:path';
import { readMeshFile } from '../formats/mesh-file.js';
import type { MeshReading } from '../formats/mesh-reading.js';
import { countCells, generateMesh } from '../mesh/generators/generate.js';
import type { Mesh } from '../mesh/mesh.js';
import { joinPeriodic } from '../mesh/periodic.js';
import { pickPatches, pickZones } from '../mesh/pick.js';
import { makeWedge } from '../mesh/wedge.js';
import type { MeshSettings } from './mesh-schema.js';

/** The mesh that a case describes. A file is looked for from `directory`. */
export function buildMesh(settings: MeshSettings, directory: string, reading: MeshReading): Mesh {
  const { axisymmetric, zones, patches, periodic = [] } = settings;
  let mesh = obtainMesh(settings, directory, reading);
  if (axisymmetric) mesh = makeWedge(mesh);
  if (zones) mesh = pickZones(mesh, zones);
  if (patches) mesh = pickPatches(mesh, patches);
  for (const [index, pair] of periodic.entries()) {
    mesh = joinPeriodic(mesh, pair, ['mesh', 'periodic', index]);
  }
  return mesh;
}

function obtainMesh(settings: MeshSettings, directory: string, reading: MeshReading): Mesh {
  if ('file' in settings) {
    return readMeshFile(resolve(directory, settings.file), reading, settings.scale);
  }
  reading.expectCells(countCells(settings));
  return generateMesh(settings);
}

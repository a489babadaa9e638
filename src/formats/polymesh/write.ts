import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gatherFaces } from '../../mesh/faces.js';
import { findCellFaces } from '../../mesh/cell-faces.js';
import type { Mesh, Patch, Transform } from '../../mesh/mesh.js';
import { findHinge } from '../../mesh/transform.js';
import type { Vector } from '../../mesh/vector-algebra.js';
import { countFrom } from '../../support/count-from.js';
import {
  makeFolder,
  createAtomically,
  updateFile,
  writeAt,
  writingTo,
} from '../../support/files.js';
import { foamNames } from './names.js';

type Piece = string | Int32Array | Float64Array;
type Rename = (name: string) => string;

const TYPES: Record<Patch['kind'], string> = {
  boundary: 'patch',
  symmetry: 'symmetry',
  empty: 'empty',
  wedge: 'wedge',
  periodic: 'cyclic',
};

/** Files of an earlier mesh that OpenFOAM would read along with ours. */
const STALE_FILES = ['faceZones', 'pointZones', 'cellLevel', 'pointLevel', 'refinementHistory'];

/** Writes a binary polyMesh, in the mesh's cell order. Returns a notice for each changed name. */
export function writePolyMesh(folder: string, mesh: Mesh): string[] {
  const { points, patches, zones = [] } = mesh;
  const names = foamNames([
    ...patches.flatMap(({ name, groups = [] }) => [name, ...groups]),
    ...zones.map(({ name }) => name),
  ]);
  const rename: Rename = (name) => names.get(name) ?? name;

  const order = upperTriangularOrder(mesh);
  const { faceStart, facePoints, owner } = gatherFaces(mesh, order);
  const neighbour = mesh.neighbour.map((_, face) => mesh.neighbour[order[face]]);
  const zoneItems = zones.map(({ name, cells }) => [
    `${rename(name)}\n{\n    type cellZone;\n    cellLabels List<label> `,
    ...binaryList(cells),
    ';\n}\n',
  ]);
  const patchItems = patches.map((patch) => [describePatch(patch, rename)]);

  writingTo(folder, () => {
    makeFolder(folder);
    for (const name of STALE_FILES) removeFile(folder, name);
  });
  writeFile(folder, 'points', 'vectorField', binaryList(points, 3));
  writeFile(
    folder,
    'faces',
    'faceCompactList',
    [faceStart, facePoints].flatMap((labels) => binaryList(labels)),
  );
  writeFile(folder, 'owner', 'labelList', binaryList(owner));
  writeFile(folder, 'neighbour', 'labelList', binaryList(neighbour));
  writeFile(folder, 'cellZones', 'regIOobject', list(zoneItems));
  writeFile(folder, 'boundary', 'polyBoundaryMesh', list(patchItems));

  const changed = [...names].filter(([name, word]) => name !== word);
  return changed.map(
    ([name, word]) => `OpenFOAM cannot take the name "${name}", so it is ${word}.`,
  );
}

/** Inner faces by owner and then by neighbour, followed by the boundary faces as they are. */
function upperTriangularOrder(mesh: Mesh): Int32Array {
  const { cellCount, owner, neighbour } = mesh;
  const { start, faces } = findCellFaces(mesh);
  const order = countFrom(0, owner.length);
  for (let cell = 0, filled = 0; cell < cellCount; cell++) {
    const first = filled;
    for (let slot = start[cell]; slot < start[cell + 1]; slot++) {
      const face = faces[slot];
      if (face < neighbour.length && owner[face] === cell) order[filled++] = face;
    }
    order.subarray(first, filled).sort((a, b) => neighbour[a] - neighbour[b]);
  }
  return order;
}

function describePatch(patch: Patch, rename: Rename): string {
  const { name, kind, start, count, groups = [], partner } = patch;
  const entries = [`type ${TYPES[kind]}`, `nFaces ${count}`, `startFace ${start}`];
  if (groups.length > 0) entries.push(`inGroups ${groups.length}(${groups.map(rename).join(' ')})`);
  if (partner) {
    entries.push(`neighbourPatch ${rename(partner.name)}`, ...describeTransform(partner.transform));
  }
  return `${rename(name)}\n{\n${entries.map((entry) => `    ${entry};\n`).join('')}}\n`;
}

function describeTransform(transform: Transform): string[] {
  const show = (vector: Vector): string => `(${vector.join(' ')})`;
  const hinge = findHinge(transform);
  if (hinge) {
    const { axis, centre } = hinge;
    return ['transform rotational', `rotationAxis ${show(axis)}`, `rotationCentre ${show(centre)}`];
  }
  // The two OpenFOAMs read a separationVector with opposite signs, and both can find it themselves.
  return [];
}

function list(items: readonly Piece[][]): Piece[] {
  return [`${items.length}\n(\n`, ...items.flat(), ')\n'];
}

function binaryList(values: Int32Array | Float64Array, width = 1): Piece[] {
  return values.length === 0 ? ['0\n'] : [`${values.length / width}\n(`, values, ')\n'];
}

function removeFile(folder: string, name: string): void {
  for (const file of [name, `${name}.gz`]) rmSync(join(folder, file), { force: true });
}

function writeFile(folder: string, name: string, className: string, body: Piece[]): void {
  const header =
    'FoamFile\n{\n    version 2.0;\n    format binary;\n    arch "LSB;label=32;scalar=64";\n' +
    `    class ${className};\n    object ${name};\n}\n\n`;
  createAtomically(join(folder, name), (partialPath) => {
    writeFileSync(partialPath, '');
    updateFile(partialPath, (file) => {
      let position = 0;
      for (const piece of [header, ...body]) {
        const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
        writeAt(file, position, bytes);
        position += bytes.byteLength;
      }
    });
    removeFile(folder, name);
  });
}

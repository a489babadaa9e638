// What a user should hear about a Gmsh mesh that could be read.
import type { Assembly } from '../../mesh/assemble/assemble.js';
import { CoincidentPoints } from '../../mesh/assemble/coincident.js';
import type { Mesh } from '../../mesh/mesh.js';
import { describePoint } from '../../mesh/vectors.js';
import type { Model } from './model.js';

const quote = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(', ');

export function* findNotices(model: Model, { mesh, unusedGroups }: Assembly): Generator<string> {
  if (model.hasCurvedElements) {
    yield 'the elements are of higher order. Only their corners are used, so no face is curved.';
  }
  if (model.names[3].size > 0 && mesh.dimensions < 3) {
    yield `the model names a volume, but the mesh is ${mesh.dimensions}D. For 3D, run "gmsh -3".`;
  }
  const hasNames = model.names.some((names) => names.size > 0);
  if (hasNames && model.elements.every((list) => list.groups.length === 1)) {
    yield (
      'physical groups are named, but no element is in one. MSH 2.2 loses them with ' +
      '-save_all (Mesh.SaveAll): leave that out, or save as MSH 4.1.'
    );
  }
  if (unusedGroups.inner.length > 0) {
    yield (
      `faces of ${quote(unusedGroups.inner)} lie between cells. They stay inner faces, ` +
      'and take no boundary condition.'
    );
  }
  if (unusedGroups.detached.length > 0) {
    yield (
      `elements of ${quote(unusedGroups.detached)} are not faces of any cell, and are ignored. ` +
      'If a region is missing, put it in a physical group.'
    );
  }
  const doubled = findDoubledPoint(mesh);
  if (doubled !== undefined) {
    const place = describePoint(mesh.points, doubled);
    yield (
      `parts of the mesh touch without sharing nodes, as at ${place}, ` +
      'so nothing passes between them. To join them, use BooleanFragments or Coherence in Gmsh.'
    );
  }
}

/** Compares points, not faces, since two surfaces that touch may be meshed differently. */
function findDoubledPoint({ points, faceStart, facePoints, patches }: Mesh): number | undefined {
  const coincident = new CoincidentPoints(points);
  for (const { kind, start, count } of patches) {
    if (kind === 'empty') continue;
    for (let face = start; face < start + count; face++) {
      let previous = facePoints[faceStart[face + 1] - 1];
      for (let k = faceStart[face]; k < faceStart[face + 1]; k++) {
        coincident.addEdge(facePoints[k], previous);
        previous = facePoints[k];
      }
    }
  }
  return coincident.findRepresentatives().find((representative, point) => representative !== point);
}

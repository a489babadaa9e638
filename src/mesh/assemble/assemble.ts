import { InputError } from '../../support/errors.js';
import { sharedArray } from '../../support/shared-array.js';
import type { Mesh } from '../mesh.js';
import { describePoint } from '../vectors.js';
import type { ElementList, ElementMesh, RefuseCell } from './elements.js';
import { extrude, isFlat } from './extrude.js';
import { findBoundary, findUnusedGroups, findZones } from './groups.js';
import type { UnusedGroups } from './groups.js';
import { matchSides } from './match.js';
import type { Matching } from './match.js';
import { findTurnedCells } from './orient.js';
import { MOST_SIDES, Polygon, cellOf } from './sides.js';

export interface Assembly {
  readonly mesh: Mesh;
  readonly unusedGroups: UnusedGroups;
}

const NOT_FLAT = {
  1:
    'the mesh has only lines, and they do not run along x. A model from Gmsh probably lacks a ' +
    'Physical Surface or Physical Volume: add one, and mesh it with -2 or -3.',
  2:
    'the mesh has only surfaces, and they do not lie in a plane z = constant. A 3D model from ' +
    'Gmsh probably lacks a Physical Volume: add one, and mesh it with -3. ' +
    'Turn a 2D model into the x-y plane.',
};

/** Finds the faces between elements. Cells keep their order. `path` is for messages. */
export function assembleMesh(elements: ElementMesh, path: string): Assembly {
  const { dimensions, points, cells } = elements;
  if (dimensions !== 3 && !isFlat(elements)) {
    throw new InputError(`${path}: ${NOT_FLAT[dimensions]}`);
  }
  const refuse: RefuseCell = (cell, problem) => {
    const place = describePoint(points, cells.corners[cells.start[cell]]);
    throw new InputError(`${path}: cell ${cell + 1}, near ${place}, ${problem}`);
  };

  const solid = extrude(elements);
  const matching = matchSides(solid, refuse);
  const turned = findTurnedCells(solid, matching, refuse);
  const { patches, sides } = findBoundary(solid, matching);
  const faces = listFaces(solid.cells, matching, turned, sides);
  const mesh: Mesh = {
    dimensions,
    cellCount: cells.count,
    points: dropUnusedPoints(solid.points, faces.facePoints),
    ...faces,
    patches,
    zones: findZones(solid),
  };
  return { mesh, unusedGroups: findUnusedGroups(solid, matching) };
}

function listFaces(
  cells: ElementList,
  { across, innerFaceCount, facePointCount }: Matching,
  turned: Uint8Array,
  boundarySides: readonly number[],
): Pick<Mesh, 'faceStart' | 'facePoints' | 'owner' | 'neighbour'> {
  const faceCount = innerFaceCount + boundarySides.length;
  const faceStart = sharedArray(Int32Array, faceCount + 1);
  const facePoints = sharedArray(Int32Array, facePointCount);
  const owner = sharedArray(Int32Array, faceCount);
  const neighbour = sharedArray(Int32Array, innerFaceCount);

  const polygon = new Polygon();
  const setFace = (face: number, side: number): void => {
    const cell = cellOf(side);
    polygon.loadSide(cells, cell, side % MOST_SIDES);
    const { points, size } = polygon;
    const first = faceStart[face];
    for (let k = 0; k < size; k++) facePoints[first + k] = points[turned[cell] ? size - 1 - k : k];
    faceStart[face + 1] = first + size;
    owner[face] = cell;
  };

  for (let side = 0, face = 0; side < across.length; side++) {
    if (across[side] < cellOf(side)) continue;
    neighbour[face] = across[side];
    setFace(face++, side);
  }
  boundarySides.forEach((side, index) => setFace(innerFaceCount + index, side));
  return { faceStart, facePoints, owner, neighbour };
}

/** Returns the points that faces use, and renumbers `facePoints` to match. */
function dropUnusedPoints(points: Float64Array, facePoints: Int32Array): Float64Array {
  const used = new Uint8Array(points.length / 3);
  for (let k = 0; k < facePoints.length; k++) used[facePoints[k]] = 1;

  const numbers = new Int32Array(used.length);
  let count = 0;
  for (let point = 0; point < used.length; point++) if (used[point]) numbers[point] = count++;

  const kept = sharedArray(Float64Array, 3 * count);
  for (let point = 0; point < used.length; point++) {
    if (!used[point]) continue;
    for (let axis = 0; axis < 3; axis++) kept[3 * numbers[point] + axis] = points[3 * point + axis];
  }
  if (count < used.length) {
    for (let k = 0; k < facePoints.length; k++) facePoints[k] = numbers[facePoints[k]];
  }
  return kept;
}

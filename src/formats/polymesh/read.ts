import { join } from 'node:path';
import { pointsOfFace } from '../../mesh/faces.js';
import { measureListedFaces } from '../../mesh/measure.js';
import type { Mesh, Zone } from '../../mesh/mesh.js';
import { describePoint } from '../../mesh/vectors.js';
import { countFrom } from '../../support/count-from.js';
import { InputError } from '../../support/errors.js';
import { sharedArray, sharedLists } from '../../support/shared-array.js';
import { shorten } from '../../support/text.js';
import type { MeshReading } from '../mesh-reading.js';
import { readBoundary } from './boundary.js';
import { findDimensions } from './dimensions.js';
import { readFaces } from './face-list.js';
import { REMEDY, findFoamFile, scanFoamFile, type FoamScanner } from './foam-scanner.js';

/** The share of a cell's area, seen along any axis, that may be missing. */
const LARGEST_GAP = 1e-6;

/** Reads a polyMesh folder, or that of an OpenFOAM case. Cells keep their order. */
export function readPolyMesh(path: string, reading: MeshReading): Mesh {
  const folder = findPolyMesh(path);
  const owner = scanFoamFile(folder, 'owner', readOwners);
  const neighbour = scanFoamFile(folder, 'neighbour', (file) => readNeighbours(file, owner));
  const highest = (most: number, cell: number): number => Math.max(most, cell);
  const cellCount = 1 + neighbour.reduce(highest, owner.reduce(highest));
  reading.expectCells(cellCount);

  const points = scanFoamFile(folder, 'points', (file) => {
    file.expectClass('vectorField');
    return file.vectorList();
  });
  const faces = scanFoamFile(folder, 'faces', (file) =>
    readFaces(file, owner.length, points.length / 3),
  );
  const zones = findFoamFile(folder, 'cellZones')
    ? scanFoamFile(folder, 'cellZones', (file) => readZones(file, cellCount, reading))
    : [];

  const cells: Mesh = { dimensions: 3, cellCount, points, ...faces, owner, neighbour, patches: [] };
  orientFaces(cells);
  checkClosed(cells, folder);
  return scanFoamFile(folder, 'boundary', (file) => {
    const mesh = readBoundary(file, cells);
    return { ...mesh, zones, ...findDimensions(mesh, (problem) => file.bytes.fail(problem)) };
  });
}

export function polyMeshFiles(path: string): string[] {
  const folder = findPolyMesh(path);
  const names = ['points', 'faces', 'owner', 'neighbour', 'boundary', 'cellZones'];
  return names.flatMap((name) => findFoamFile(folder, name) ?? []);
}

function findPolyMesh(path: string): string {
  const places = [path, join(path, 'polyMesh'), join(path, 'constant', 'polyMesh')];
  const folder = places.find((place) =>
    ['points', 'faces', 'owner'].some((name) => findFoamFile(place, name)),
  );
  if (folder !== undefined) return folder;
  throw new InputError(
    `${path}: there is no polyMesh in this folder or in its "constant". Run blockMesh there ` +
      'first, or name the folder that holds "points", "faces" and "owner".',
  );
}

/** A mesh has more faces than cells, which bounds every label. */
function readOwners(file: FoamScanner): Int32Array {
  file.expectClass('labelList');
  const owner = sharedArray(Int32Array, file.listLength('faces'));
  if (owner.length === 0) file.bytes.fail(`the mesh has no faces. ${REMEDY}`);
  file.fillLabels(owner, owner.length, 'cell');
  return owner;
}

function readNeighbours(file: FoamScanner, owner: Int32Array): Int32Array {
  file.expectClass('labelList');
  const neighbour = file.labelList(owner.length, 'cell');
  if (neighbour.length > owner.length) {
    file.bytes.fail('this list is longer than that in "owner". Take all the files from one mesh.');
  }
  const face = neighbour.findIndex((cell, index) => cell === owner[index]);
  if (face >= 0) file.bytes.fail(`face ${face} has cell ${owner[face]} on both sides. ${REMEDY}`);
  return neighbour;
}

function readZones(file: FoamScanner, cellCount: number, reading: MeshReading): Zone[] {
  const zones = new Map<string, Int32Array>();
  file.namedItems((name) => {
    if (zones.has(name)) file.bytes.fail(`zone "${shorten(name)}" is listed twice. Rename one.`);
    let labels: Int32Array = new Int32Array(0);
    file.dictionary((keyword) => {
      if (keyword !== 'cellLabels') return false;
      if (file.isNext('L')) file.token(); // List<label>
      labels = file.labelList(cellCount, 'cell').sort();
      return true;
    });
    const distinct = labels.filter((cell, index) => cell !== labels[index - 1]);
    if (distinct.length > 0) zones.set(name, distinct);
    else
      reading.notice(`${file.bytes.path}: zone "${shorten(name)}" has no cells, and is left out.`);
  });
  const lists = sharedLists([...zones.values()].map(({ length }) => length));
  return [...zones].map(([name, cells], k) => {
    lists[k].set(cells);
    return { name, cells: lists[k] };
  });
}

/** Some converters ignore the rule that an owner has the lower number. */
function orientFaces(mesh: Mesh): void {
  const { owner, neighbour } = mesh;
  for (let face = 0; face < neighbour.length; face++) {
    if (owner[face] < neighbour[face]) continue;
    [owner[face], neighbour[face]] = [neighbour[face], owner[face]];
    pointsOfFace(mesh, face).reverse();
  }
}

/** The outward area vectors of a closed cell cancel, even where it has hanging nodes. */
function checkClosed(mesh: Mesh, folder: string): void {
  const { cellCount, owner, neighbour } = mesh;
  const { areas, centres } = measureListedFaces(mesh, countFrom(0, owner.length));
  const gaps = new Float64Array(3 * cellCount);
  const totals = new Float64Array(3 * cellCount);
  const faceCounts = new Int32Array(cellCount);
  const addFace = (cell: number, face: number, outward: number): void => {
    faceCounts[cell]++;
    for (let axis = 0; axis < 3; axis++) {
      gaps[3 * cell + axis] += outward * areas[3 * face + axis];
      totals[3 * cell + axis] += Math.abs(areas[3 * face + axis]);
    }
  };
  owner.forEach((cell, face) => addFace(cell, face, 1));
  neighbour.forEach((cell, face) => addFace(cell, face, -1));

  const at = gaps.findIndex(
    (gap, index) =>
      faceCounts[Math.floor(index / 3)] < 4 || !(Math.abs(gap) <= LARGEST_GAP * totals[index]),
  );
  if (at < 0) return;
  const cell = Math.floor(at / 3);
  const face = Math.max(owner.indexOf(cell), neighbour.indexOf(cell));
  const place = face < 0 ? '' : `, near ${describePoint(centres, face)},`;
  throw new InputError(
    `${folder}: cell ${cell}${place} is not closed: one of its faces is missing, misplaced or ` +
      'turned over. Check "faces", "owner" and "neighbour", or write the mesh again.',
  );
}

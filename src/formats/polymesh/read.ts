import { join } from 'node:path';
import type { Mesh, Zone, MeshCounts } from '../../mesh/mesh.js';
import { countsOf } from '../../mesh/piece.js';
import type { MeshSlice } from '../../mesh/slices/slice.js';
import { slabRange } from '../../parallel/gather.js';
import { countBelow } from '../../support/bisect.js';
import { InputError } from '../../support/errors.js';
import type { Range } from '../../support/ranges.js';
import { sharedArray, sharedLists, sharedJoin } from '../../support/shared-array.js';
import { shorten } from '../../support/text.js';
import type { MeshReading } from '../mesh-reading.js';
import { readPatches, joinCyclics } from './boundary.js';
import { orientFaces, checkClosed } from './cells.js';
import { findDimensions } from './dimensions.js';
import { readFaces, placesAmong, type Selection } from './face-list.js';
import { REMEDY, findFoamFile, scanFoamFile, type FoamScanner } from './foam-scanner.js';

/** Reads slice `part` of so many from a polyMesh folder, or that of an OpenFOAM case. Cells keep their order. */
export function readPolyMeshSlice(
  path: string,
  reading: MeshReading,
  part = 0,
  slices = 1,
): MeshSlice {
  const folder = findPolyMesh(path);
  const chosen = slices > 1 ? selectFaces(folder, part, slices) : undefined;
  const { owner, neighbour, ...counts } = readCellsOfFaces(folder, chosen);
  reading.expectCells(counts.cells);

  const { count, vectors: points } = scanFoamFile(folder, 'points', (file) => {
    file.expectClass('vectorField');
    return file.vectorList((total) => slabRange(total, slices, part));
  });
  const whole = { ...counts, points: count };
  const faces = scanFoamFile(folder, 'faces', (file) => readFaces(file, whole, chosen));
  const own = slabRange(whole.cells, slices, part);
  const zones = findFoamFile(folder, 'cellZones')
    ? scanFoamFile(folder, 'cellZones', (file) => readZones(file, whole.cells, own, reading))
    : [];
  const patches = scanFoamFile(folder, 'boundary', (file) =>
    [...readPatches(file, whole).values()].map(({ patch }) => patch),
  );
  const arrays = {
    points,
    ...faces,
    owner,
    neighbour,
    faceNumbers: chosen && sharedJoin([chosen]),
  };
  return { dimensions: 3, ...arrays, patches, zones, whole: { ...whole, patches }, slices };
}

/** What needs whole cells: checks them, joins cyclic patches, and finds the dimensions. Collective. */
export function completePolyMesh(cells: Mesh, path: string): Mesh {
  const folder = findPolyMesh(path);
  orientFaces(cells);
  checkClosed(cells, folder);
  return scanFoamFile(folder, 'boundary', (file) => {
    const mesh = joinCyclics(cells, readPatches(file, countsOf(cells)));
    return { ...mesh, ...findDimensions(mesh, (problem) => file.bytes.fail(problem)) };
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

/** Passes each label to `take`, and returns their number. A mesh has more `faces` than cells, which bounds every label. */
function scanCells(
  folder: string,
  name: string,
  faces: number | undefined,
  begin: (count: number, file: FoamScanner) => (cell: number, face: number) => void,
): number {
  return scanFoamFile(folder, name, (file) => {
    file.expectClass('labelList');
    const count = file.listLength(faces === undefined ? 'faces' : 'labels');
    if (faces === undefined && count === 0) file.bytes.fail(`the mesh has no faces. ${REMEDY}`);
    if (count > (faces ?? count))
      file.bytes.fail(
        'this list is longer than that in "owner". Take all the files from one mesh.',
      );
    file.forEachLabel(count, faces ?? count, 'cell', begin(count, file));
    return count;
  });
}

/** Those that a slice's cells own. */
function selectFaces(folder: string, part: number, slices: number): Int32Array {
  const { start, end } = slabRange(readCellsOfFaces(folder, new Int32Array()).cells, slices, part);
  const faces: number[] = [];
  scanCells(
    folder,
    'owner',
    undefined,
    () => (cell, face) => cell >= start && cell < end && faces.push(face),
  );
  return Int32Array.from(faces);
}

function readCellsOfFaces(
  folder: string,
  kept: Selection,
): Pick<Mesh, 'owner' | 'neighbour'> & Pick<MeshCounts, 'cells' | 'faces' | 'innerFaces'> {
  const lists: Int32Array[] = [];
  let highest = 0;
  const begin = (count: number, file: FoamScanner): ((cell: number, face: number) => void) => {
    const [owner, cells] = [
      lists.at(0),
      sharedArray(Int32Array, kept ? countBelow(kept, count) : count),
    ];
    const placeOf = placesAmong(kept);
    lists.push(cells);
    return (cell, face) => {
      if (cell > highest) highest = cell;
      const place = placeOf(face);
      if (place < 0) return;
      cells[place] = cell;
      if (owner?.[place] === cell)
        file.bytes.fail(`face ${face} has cell ${cell} on both sides. ${REMEDY}`);
    };
  };
  const faces = scanCells(folder, 'owner', undefined, begin);
  const innerFaces = scanCells(folder, 'neighbour', faces, begin);
  return { owner: lists[0], neighbour: lists[1], cells: highest + 1, faces, innerFaces };
}

function readZones(file: FoamScanner, cellCount: number, own: Range, reading: MeshReading): Zone[] {
  const zones = new Map<string, Int32Array>();
  file.namedItems((name) => {
    if (zones.has(name)) file.bytes.fail(`zone "${shorten(name)}" is listed twice. Rename one.`);
    const labels: number[] = [];
    let length = 0;
    file.dictionary((keyword) => {
      if (keyword !== 'cellLabels') return false;
      if (file.isNext('L')) file.token(); // List<label>
      length = file.listLength('labels');
      file.forEachLabel(
        length,
        cellCount,
        'cell',
        (cell) => cell >= own.start && cell < own.end && labels.push(cell),
      );
      return true;
    });
    const sorted = Int32Array.from(labels).sort();
    if (length > 0)
      zones.set(
        name,
        sorted.filter((cell, index) => cell !== sorted[index - 1]),
      );
    else
      reading.notice(`${file.bytes.path}: zone "${shorten(name)}" has no cells, and is left out.`);
  });
  const lists = sharedLists([...zones.values()].map(({ length }) => length));
  return [...zones].map(([name, cells], k) => {
    lists[k].set(cells);
    return { name, cells: lists[k] };
  });
}

// A series of states on one mesh in VTK's HDF5 format, which ParaView reads from 5.12 on.
import type * as Hdf from 'h5wasm/node';
import { countFrom } from '../support/count-from.js';
import { runningTotals } from '../support/ranges.js';
import { POLYHEDRON_TYPE } from './vtk-cell.js';
import type { CellArray } from './vtu-layout.js';
import { type VtuGrid, VtuReader } from './vtu-reader.js';
import { facesOf } from './vtu-shapes.js';

export type HdfLibrary = typeof Hdf;

/** It is large, so only a run that writes this format loads it. */
export async function loadHdf(): Promise<HdfLibrary> {
  const library = await import('h5wasm/node');
  await library.ready;
  return library;
}

const wide = (values: ArrayLike<number>): BigInt64Array =>
  BigInt64Array.from(Array.from(values), BigInt);
/** Every step has the one geometry, so these are all 0. */
const OFFSETS = ['PartOffsets', 'PointOffsets', 'CellOffsets', 'ConnectivityIdOffsets'];
const FACE_OFFSETS = ['FaceConnectivityOffsets', 'FaceOffsetsOffsets', 'PolyhedronToFaceIdOffsets'];

function writeGeometry(root: Hdf.Group, grid: VtuGrid): void {
  const { points, connectivity, offsets, types } = grid;
  const counts: Record<string, number> = {
    Points: points.length / 3,
    Cells: types.length,
    ConnectivityIds: connectivity.length,
  };
  const lists: Record<string, ArrayLike<number>> = {
    Connectivity: connectivity,
    Offsets: [0, ...offsets],
  };
  if (grid.polyhedra) {
    const ofCells = Array.from(types, (type, cell) =>
      type === POLYHEDRON_TYPE ? facesOf(grid, cell) : [],
    );
    const faces = ofCells.flat();
    Object.assign(lists, {
      FaceConnectivity: faces.flat(),
      FaceOffsets: runningTotals(faces.map(({ length }) => length)),
      PolyhedronToFaces: countFrom(0, faces.length),
      PolyhedronOffsets: runningTotals(ofCells.map(({ length }) => length)),
    });
    Object.assign(counts, {
      Faces: faces.length,
      PolyhedronToFaceIds: faces.length,
      FaceConnectivityIds: lists.FaceConnectivity.length,
    });
  }
  root.create_attribute('Version', wide([2, grid.polyhedra ? 5 : 0]));
  root.create_attribute('Type', 'UnstructuredGrid', null, 'A16');
  root.create_dataset({ name: 'Points', data: points, shape: [counts.Points, 3] });
  root.create_dataset({ name: 'Types', data: types });
  for (const [name, list] of Object.entries(lists)) root.create_dataset({ name, data: wide(list) });
  for (const [name, count] of Object.entries(counts))
    root.create_dataset({ name: `NumberOf${name}`, data: wide([count]) });
  for (const name of ['CellData', 'Steps', 'Steps/CellDataOffsets']) root.create_group(name);
}

/** Puts `data` in a dataset as the rows of one step, and drops any after them. */
function putRows(
  group: Hdf.Group,
  name: string,
  step: number,
  data: Float32Array | Float64Array | BigInt64Array,
  columns = 0,
): void {
  const [rows, rest] = [data.length / (columns || 1), columns ? [columns] : []];
  const dataset =
    (group.get(name) as Hdf.Dataset | null) ??
    group.create_dataset({
      name,
      data,
      shape: [rows, ...rest],
      maxshape: [null, ...rest],
      chunks: [Math.min(Math.max(rows, 128), 2 ** 18), ...rest],
    });
  dataset.resize([(step + 1) * rows, ...rest]);
  dataset.write_slice(
    [[step * rows, (step + 1) * rows], ...rest.map((length): [number, number] => [0, length])],
    data,
  );
}

/** Makes a .vtu file the state of this number, counted from 0, and the last of the series. An array that it lacks is NaN. */
export function appendState(
  library: HdfLibrary,
  path: string,
  { step, time, source }: { step: number; time: number; source: string },
  arrays: readonly CellArray[],
  cells: number,
): void {
  const reader = new VtuReader(source);
  const file = new library.File(path, step === 0 ? 'w' : 'a');
  try {
    if (step === 0) writeGeometry(file.create_group('VTKHDF'), reader.grid());
    const [root, values, steps, starts] = ['', '/CellData', '/Steps', '/Steps/CellDataOffsets'].map(
      (name) => file.get(`VTKHDF${name}`) as Hdf.Group,
    );
    for (const array of arrays) {
      const isThere = reader.cellArrays.some(({ name }) => name === array.name);
      const data = isThere
        ? Float32Array.from(reader.cellValues(array, cells))
        : new Float32Array(cells * array.components).fill(NaN);
      const name = array.name.replaceAll('/', '_');
      putRows(values, name, step, data, array.components > 1 ? array.components : 0);
      putRows(starts, name, step, wide([step * cells]));
    }
    putRows(steps, 'Values', step, Float64Array.of(time));
    putRows(steps, 'NumberOfParts', step, wide([1]));
    for (const name of [...OFFSETS, ...(root.get('FaceOffsets') ? FACE_OFFSETS : [])])
      putRows(steps, name, step, wide([0]), /^(Cell|Connectivity)/.test(name) ? 1 : 0);
    if (step > 0) steps.delete_attribute('NSteps');
    steps.create_attribute('NSteps', step + 1, null, '<i');
  } finally {
    file.close();
  }
}

import { constants, copyFileSync, existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import type { CellFaces } from '../mesh/cell-faces.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Communicator } from '../parallel/communicator.js';
import type { Slab } from '../parallel/gather.js';
import { soloCommunicator } from '../parallel/solo.js';
import { splitEvenly } from '../support/crew.js';
import { createAtomically, partialOf, updateFile, writingTo } from '../support/files.js';
import { VtkCells } from './vtk-cell.js';
import { countConnectivity, writeCells, writePolyhedra } from './vtu-cells.js';
import { VtuFile } from './vtu-file.js';
import { layOutVtu, vtuHeader } from './vtu-layout.js';
import type { CellArray, VtuLayout } from './vtu-layout.js';

/** A file that holds a VTU's geometry, and so stands in for the mesh when results are written. */
export interface VtuTemplate {
  readonly path: string;
  readonly layout: VtuLayout;
  /** The position in the file of its binary part. */
  readonly dataStart: number;
}

type Ranks = Pick<Communicator, 'rank' | 'size' | 'barrier' | 'prefixSum'>;

/**
 * Encodes the geometry, each rank writing its share of the cells and points. Collective.
 * `path` must be on the same file system as the results.
 */
export function writeVtuTemplate(
  path: string,
  mesh: Mesh,
  cellFaces: CellFaces,
  arrays: readonly CellArray[],
  comm: Ranks,
): VtuTemplate {
  const cells = new VtkCells(mesh, cellFaces);
  const pointCount = mesh.points.length / 3;
  const ownPoints = splitEvenly(pointCount, comm.size)[comm.rank];
  const ownCells = splitEvenly(mesh.cellCount, comm.size)[comm.rank];
  const connectivity = comm.prefixSum(countConnectivity(cells, ownCells));
  const sizes = { points: pointCount, cells: mesh.cellCount, connectivity: connectivity.total };

  // Recognising shapes is the slow part, so it waits until the cells are written. Until then the
  // polyhedra are unknown: they move no earlier array, but the header has to leave room for them.
  const draft = layOutVtu({ ...sizes, faces: Number.MAX_SAFE_INTEGER }, arrays);
  const dataStart = vtuHeader(draft).length;

  const writeShare = (descriptor: number): VtuLayout => {
    const file = new VtuFile(descriptor, dataStart);
    const coordinates = mesh.points.subarray(3 * ownPoints.start, 3 * ownPoints.end);
    file.writeFloats(draft.points, ownPoints.start, coordinates);
    const faces = comm.prefixSum(writeCells(file, draft, cells, ownCells, connectivity.before));
    const layout = layOutVtu({ ...sizes, faces: faces.total }, arrays);
    writePolyhedra(file, layout, cells, ownCells, faces.before);
    return layout;
  };

  if (comm.rank === 0) writingTo(path, () => writeFileSync(path, ''));
  comm.barrier();
  const layout = writingTo(path, () => updateFile(path, writeShare));
  comm.barrier();
  return { path, layout, dataStart };
}

/**
 * Writes one time, each rank its slab of every array. `slabOf` is asked for them in the template's
 * order. The `last` write uses the template up. Collective.
 */
export function writeVtu(
  template: VtuTemplate,
  path: string,
  slabOf: (array: number) => Slab,
  { time, last }: { readonly time: number; readonly last: boolean },
  comm: Pick<Ranks, 'rank' | 'barrier' | 'prefixSum'> = soloCommunicator(),
): void {
  const { layout, dataStart } = template;
  const update = (write: (file: VtuFile) => void): void =>
    writingTo(path, () =>
      updateFile(partialOf(path), (descriptor) => write(new VtuFile(descriptor, dataStart))),
    );
  const writeSlabs = (): void => {
    comm.barrier();
    layout.cellData.forEach((array, index) => {
      const { start, values } = slabOf(index);
      const tuples = comm.prefixSum(values.length).total / array.components;
      if (tuples !== array.tuples)
        throw new RangeError(
          `The cell array "${array.name}" has ${tuples} values, not ${array.tuples}.`,
        );
      if (values.length > 0) update((file) => file.writeFloats(array, start, values));
    });
    comm.barrier();
  };
  if (comm.rank !== 0) return writeSlabs();

  createAtomically(path, (partialPath) => {
    if (last) renameSync(template.path, partialPath);
    else copyFileSync(template.path, partialPath, constants.COPYFILE_FICLONE);
    writeSlabs();
    update((file) => {
      file.writeFloats(layout.time, 0, Float64Array.of(time));
      file.writeFrame(layout);
    });
  });
}

/** Writes one file of scalar arrays, each rank its slab of them. Collective. */
export function writeVtuOnce(
  path: string,
  { mesh, cellFaces }: { readonly mesh: Mesh; readonly cellFaces: CellFaces },
  slabs: ReadonlyMap<string, Slab>,
  time: number,
  comm: Ranks,
): void {
  const arrays = [...slabs.keys()].map((name) => ({ name, components: 1 }));
  const draft = `${path}.geometry`;
  try {
    // Made here, so that an error names the file that was asked for.
    if (comm.rank === 0) writingTo(path, () => writeFileSync(draft, ''));
    const template = writeVtuTemplate(draft, mesh, cellFaces, arrays, comm);
    writeVtu(template, path, (k) => slabs.get(arrays[k].name) as Slab, { time, last: true }, comm);
  } finally {
    if (comm.rank === 0 && existsSync(draft)) rmSync(draft);
  }
}

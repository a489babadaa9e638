import { constants, copyFileSync, existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { collectingAllocations, release, withScratch } from '../kernels/arena.js';
import type { CellFaces } from '../mesh/cell-faces.js';
import type { Mesh } from '../mesh/mesh.js';
import { commOf, countsOf, wholeNumbers, allocatorOf, type WholeNumbers } from '../mesh/piece.js';
import type { Communicator } from '../parallel/communicator.js';
import { Gather, slabRange, type Slab } from '../parallel/gather.js';
import { soloCommunicator } from '../parallel/solo.js';
import { chunksOf } from '../support/checksum.js';
import { createAtomically, partialOf, updateFile, writingTo, writeAt } from '../support/files.js';
import { gatherCells, type CellLists } from './vtu-cells.js';
import { VtuFile } from './vtu-file.js';
import {
  layOutVtu,
  vtuHeader,
  type CellArray,
  type VtuLayout,
  type AppendedArray,
} from './vtu-layout.js';

/** A file that holds a VTU's geometry, and so stands in for the mesh when results are written. */
export interface VtuTemplate {
  readonly path: string;
  readonly layout: VtuLayout;
  /** The position in the file of its binary part. */
  readonly dataStart: number;
}

/** VTK's face offset for a cell that is not a polyhedron. */
const NO_FACES = -1;

/**
 * Encodes the geometry, each rank writing a slab of the cells and points. Collective.
 * `path` must be on the same file system as the results.
 */
export function writeVtuTemplate(
  path: string,
  mesh: Mesh,
  cellFaces: CellFaces,
  arrays: readonly CellArray[],
): VtuTemplate {
  const comm = commOf(mesh);
  const whole = countsOf(mesh);
  if (comm.rank === 0) writingTo(path, () => writeFileSync(path, ''));
  const [cells, scratch] = collectingAllocations(() => gatherCells(mesh, cellFaces));
  const [connectivity, faces] = [cells.points, cells.faces].map(({ entries }) =>
    comm.prefixSum(entries.length),
  );
  const layout = layOutVtu(
    {
      points: whole.points,
      cells: whole.cells,
      connectivity: connectivity.total,
      faces: faces.total,
    },
    arrays,
  );
  const dataStart = vtuHeader(layout).length;
  const update = (write: (file: VtuFile) => void): void =>
    writingTo(path, () =>
      updateFile(path, (descriptor) => write(new VtuFile(descriptor, dataStart))),
    );

  update((file) => {
    const writeAll = (array: AppendedArray, first: number, values: WholeNumbers): void =>
      file.writeIntegers(array, first, values.length, (chunk, from) =>
        chunk.set(values.subarray(from, from + chunk.length)),
      );
    const writeEnds = (array: AppendedArray, before: number, { start }: CellLists): void =>
      file.writeIntegers(array, cells.start, cells.types.length, (chunk, from) => {
        for (let k = 0; k < chunk.length; k++)
          chunk[k] =
            start[from + k + 1] > start[from + k] ? before + start[from + k + 1] : NO_FACES;
      });
    writeAll(layout.types, cells.start, cells.types);
    writeAll(layout.connectivity, connectivity.before, cells.points.entries);
    writeEnds(layout.offsets, connectivity.before, cells.points);
    if (!layout.polyhedra) return;
    writeAll(layout.polyhedra.faces, faces.before, cells.faces.entries);
    writeEnds(layout.polyhedra.offsets, faces.before, cells.faces);
  });
  release(...scratch);

  withScratch(() => {
    const gather = new Gather(comm, wholeNumbers(mesh, 'points'), whole.points);
    const { start, end } = gather.range;
    const entries = allocatorOf(mesh)(Float64Array, 3 * (end - start));
    gather.collectLists({ entries, width: 3 }, { entries: mesh.points, width: 3 });
    update((file) => file.writeFloats(layout.points, start, entries));
  });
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
  {
    time,
    last,
    absent,
  }: { readonly time: number; readonly last: boolean; readonly absent?: readonly string[] },
  comm: Communicator = soloCommunicator(),
): void {
  const { layout, dataStart } = template;
  const update = (write: (file: VtuFile) => void): void =>
    writingTo(path, () =>
      updateFile(partialOf(path), (descriptor) => write(new VtuFile(descriptor, dataStart))),
    );
  const writeSlabs = (needsGeometry: boolean): void => {
    if (comm.max(Number(needsGeometry)))
      writingTo(path, () => copyShare(template, partialOf(path), comm));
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
  if (comm.rank !== 0) return writeSlabs(false);

  createAtomically(path, (partialPath) => {
    if (last) renameSync(template.path, partialPath);
    writeSlabs(!last && !clone(template.path, partialPath));
    update((file) => {
      file.writeFloats(layout.time, 0, Float64Array.of(time));
      file.writeFrame(layout, absent);
    });
  });
}

/** Returns whether the file system could share the blocks of a file with its copy. If not, the copy is empty. */
function clone(source: string, copy: string): boolean {
  try {
    copyFileSync(source, copy, constants.COPYFILE_FICLONE_FORCE);
    return true;
  } catch {
    writeFileSync(copy, '');
    return false;
  }
}

/** Copies this rank's share of the geometry. */
function copyShare(
  { path, layout, dataStart }: VtuTemplate,
  copy: string,
  { rank, size }: Communicator,
): void {
  const { start, end } = slabRange(
    dataStart + (layout.cellData[0]?.offset ?? layout.byteLength),
    size,
    rank,
  );
  let position = start;
  updateFile(copy, (file) => {
    for (const chunk of chunksOf(path, start, end - start)) {
      writeAt(file, position, chunk);
      position += chunk.length;
    }
  });
}

/** Writes one file of scalar arrays, each rank its slab of them. Collective. */
export function writeVtuOnce(
  path: string,
  { mesh, cellFaces }: { readonly mesh: Mesh; readonly cellFaces: CellFaces },
  slabs: ReadonlyMap<string, Slab>,
  time: number,
): void {
  const comm = commOf(mesh);
  const arrays = [...slabs.keys()].map((name) => ({ name, components: 1 }));
  const draft = `${path}.geometry`;
  try {
    // Made here, so that an error names the file that was asked for.
    if (comm.rank === 0) writingTo(path, () => writeFileSync(draft, ''));
    const template = writeVtuTemplate(draft, mesh, cellFaces, arrays);
    writeVtu(template, path, (k) => slabs.get(arrays[k].name) as Slab, { time, last: true }, comm);
  } finally {
    if (comm.rank === 0 && existsSync(draft)) rmSync(draft);
  }
}

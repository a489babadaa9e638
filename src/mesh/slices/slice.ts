import type { Communicator } from '../../parallel/communicator.js';
import { broadcast } from '../../parallel/gather-objects.js';
import { slabRange, Gather } from '../../parallel/gather.js';
import type { Range } from '../../support/ranges.js';
import type { Polygons } from '../faces.js';
import type { Mesh, MeshCounts } from '../mesh.js';
import { countsOf } from '../piece.js';

/**
 * What one process has read of a mesh file, in shared arrays: a run of cells with the faces that they own,
 * and a run of points. `slabRange` gives both. Cells, points and patches keep the whole mesh's numbers.
 */
export interface MeshSlice extends Omit<Mesh, 'cellCount' | 'addressing'> {
  readonly whole: MeshCounts;
  /** How many slices there are. */
  readonly slices: number;
  /** The whole mesh's number for each face, ascending. Left out if it has them all. */
  readonly faceNumbers?: Int32Array;
}

export const asSlice = (mesh: Mesh): MeshSlice => ({ ...mesh, whole: countsOf(mesh), slices: 1 });

/** The mesh of a slice that has all of it. */
export function asMesh({
  dimensions,
  points,
  faceStart,
  facePoints,
  owner,
  neighbour,
  patches,
  zones,
  multiplicity,
  axis,
  whole,
}: MeshSlice): Mesh {
  return {
    dimensions,
    cellCount: whole.cells,
    points,
    faceStart,
    facePoints,
    owner,
    neighbour,
    patches,
    zones,
    multiplicity,
    axis,
  };
}

/** All that is not an array. */
export type Outline = Omit<MeshSlice, keyof Polygons | 'owner' | 'neighbour' | 'faceNumbers'>;

export function outlineOf({
  dimensions,
  patches,
  zones,
  multiplicity,
  axis,
  whole,
  slices,
}: MeshSlice): Outline {
  const names = zones?.map(({ name }) => ({ name, cells: new Int32Array() }));
  return { dimensions, patches, zones: names, multiplicity, axis, whole, slices };
}

/** The slices of a mesh, as one rank sees them. The first rank of each process that has read one holds it. */
export class Slices {
  readonly own: MeshSlice;
  /** Those of its own slice. */
  readonly cells: Range;

  /** Collective. */
  constructor(
    readonly comm: Communicator,
    held?: MeshSlice,
  ) {
    const outline = broadcast(comm, () => outlineOf(held as MeshSlice));
    const none = new Int32Array();
    const nothing = {
      points: new Float64Array(),
      faceStart: Int32Array.of(0),
      facePoints: none,
      owner: none,
      neighbour: none,
    };
    this.own = held ?? { ...outline, ...nothing };
    this.cells = slabRange(
      outline.whole.cells,
      outline.slices,
      held ? comm.rank / this.spacing : outline.slices,
    );
  }

  /** Sets `out` to the values that the slices have for some cells or points of the whole mesh. Collective. */
  lookUp(
    out: Float64Array | Int32Array,
    kind: 'cells' | 'points',
    items: Float64Array | Int32Array,
    own: Float64Array | Int32Array,
  ): void {
    const { whole, slices } = this.own;
    new Gather(this.comm, items, whole[kind], slices, this.spacing).distribute(
      out,
      own,
      kind === 'points' ? 3 : 1,
    );
  }

  /** The value of each inner face's neighbour, given those of the slice's `own` cells. Collective. */
  atNeighbours(own: Int32Array): Int32Array {
    const { start, end } = this.cells;
    const { neighbour } = this.own;
    const isFar = (cell: number): boolean => cell < start || cell >= end;
    const far = this.own.slices > 1 ? neighbour.filter(isFar) : new Int32Array();
    const found = new Int32Array(far.length);
    this.lookUp(found, 'cells', far, own);
    const values = new Int32Array(neighbour.length);
    for (let face = 0, next = 0; face < values.length; face++)
      values[face] = isFar(neighbour[face]) ? found[next++] : own[neighbour[face] - start];
    return values;
  }

  private get spacing(): number {
    return this.comm.size / this.own.slices;
  }
}

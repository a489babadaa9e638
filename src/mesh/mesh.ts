import type { Communicator } from '../parallel/communicator.js';

/** x' = rotation x + translation. The rotation is given row by row. */
export interface Transform {
  readonly rotation: readonly number[];
  readonly translation: readonly number[];
}

/** A run of boundary faces. */
export interface Patch {
  readonly name: string;
  /**
   * Only a `boundary` needs a condition. `empty` closes a 1D or 2D mesh, and `wedge` an
   * axisymmetric one: each cell has such faces in opposite pairs.
   */
  readonly kind: 'boundary' | 'symmetry' | 'empty' | 'wedge' | 'periodic';
  readonly start: number;
  readonly count: number;
  /** Further names that a case may use for it. Faces that two groups share form their own patch. */
  readonly groups?: readonly string[];
  /** If periodic: face i meets face i of patch `name`, which `transform` carries onto this one. */
  readonly partner?: { readonly name: string; readonly transform: Transform };
}

/** A named set of cells, in ascending order. Zones may overlap. */
export interface Zone {
  readonly name: string;
  readonly cells: Int32Array;
}

/**
 * A polyhedral mesh, or one rank's piece of one. Inner faces come first, then each patch's faces in turn.
 * A face's points run anticlockwise seen from outside its owner, and owner < neighbour.
 * A 1D or 2D mesh has the same 3D cells, one layer thick. Unless it comes with a thickness of its
 * own, that is 1 m, centred on 0.
 */
export interface Mesh {
  /** How many of x, y, z it takes to name a place. */
  readonly dimensions: 1 | 2 | 3;
  readonly cellCount: number;
  /** x, y, z of each point [m]. */
  readonly points: Float64Array;
  /** Face f has the points `facePoints[faceStart[f]]` up to `facePoints[faceStart[f + 1]]`. */
  readonly faceStart: Int32Array;
  readonly facePoints: Int32Array;
  /** One for every face. */
  readonly owner: Int32Array;
  /** One for every inner face. */
  readonly neighbour: Int32Array;
  readonly patches: readonly Patch[];
  readonly zones?: readonly Zone[];
  /** The whole body over the part that is meshed, for an axisymmetric wedge. */
  readonly multiplicity?: number;
  /** The unit vector along a wedge's axis. */
  readonly axis?: readonly number[];
  /** Left out if this is the whole mesh. */
  readonly addressing?: Addressing;
}

/** The size of a whole mesh, and where its patches lie among its faces. */
export interface MeshCounts {
  readonly cells: number;
  readonly points: number;
  readonly innerFaces: number;
  readonly faces: number;
  readonly patches: readonly Pick<Patch, 'start' | 'count'>[];
}

/** The number that each item of a piece has in the whole mesh. They are doubles, so they can pass 2³². */
export interface Addressing {
  readonly comm: Communicator;
  readonly whole: MeshCounts;
  /** Its own cells, ascending, and then the other ranks' cells that share a face with them. */
  readonly cells: Float64Array;
  /** Ascending. */
  readonly faces: Float64Array;
  readonly points: Float64Array;
  /** The rank of each of those other cells. */
  readonly haloRanks: Int32Array;
}

/**
 * A rank's cells with all their faces, in its arena. It lists every patch and zone, even an empty one.
 * A face on a cut is an inner face, turned as in the whole mesh, with one cell from `cellCount` upwards.
 */
export interface MeshPiece extends Mesh {
  readonly addressing: Addressing;
}

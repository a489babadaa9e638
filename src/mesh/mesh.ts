import type { Grid } from '../../partition/graph.js';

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
 * A polyhedral mesh, in shared arrays. Inner faces come first, then each patch's faces in turn.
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
  /** If the cells are numbered block by block, with i fastest: each block's counts. */
  readonly grids?: readonly Grid[];
  readonly zones?: readonly Zone[];
  /** The whole body over the part that is meshed, for an axisymmetric wedge. */
  readonly multiplicity?: number;
  /** The unit vector along a wedge's axis. */
  readonly axis?: readonly number[];
}

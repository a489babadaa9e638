// The faces of one rank's part of a mesh.

export interface InnerFaces {
  readonly count: number;
  /** Ascending, and always an owned cell. */
  readonly owner: Int32Array;
  /** Above its owner. A halo cell on periodic faces, and on those that the partition cuts. */
  readonly neighbour: Int32Array;
  /** Cell P owns the faces from `ownerStart[P]` up to `ownerStart[P + 1]`. */
  readonly ownerStart: Int32Array;
}

/** Every rank lists every patch, though it may hold none of its faces. */
export interface LocalPatch {
  readonly name: string;
  readonly groups: readonly string[];
  readonly isSymmetry: boolean;
  readonly start: number;
  readonly end: number;
}

/** Boundary faces, patch by patch, numbered from 0. Empty, wedge and periodic ones are left out. */

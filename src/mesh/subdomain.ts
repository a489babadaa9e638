import { allocate, release } from '../kernels/arena.js';
import type { Communicator, Halo } from '../parallel/communicator.js';
import type { Decomposition } from './decomposition.js';
import { measureCells, measureFaces, type FaceGeometry } from './geometry.js';
import { extractTopology } from './topology.js';

export interface InnerFaces {
  readonly count: number;
  /** Ascending, and always an owned cell. */
  readonly owner: Int32Array;
  /** Above its owner. A halo cell on faces that the partition cuts. */
  readonly neighbour: Int32Array;
  /** Cell P owns the faces from `ownerStart[P]` up to `ownerStart[P + 1]`. */
  readonly ownerStart: Int32Array;
}

/** Every rank lists every patch, though it may hold none of its faces. */
export interface LocalPatch {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** Boundary faces, patch by patch, numbered from 0. Those of empty patches are left out. */
export interface BoundaryFaces extends FaceGeometry {
  readonly count: number;
  readonly owner: Int32Array;
  readonly patches: readonly LocalPatch[];
}

/** One rank's share of the mesh: its own cells first, then a halo of its neighbours' cells. */
export class Subdomain {
  readonly dimensions: number;
  readonly cellCount: number;
  readonly haloCount: number;
  readonly totalCells: number;
  /** The number that each owned cell has in the whole mesh. */
  readonly globalCell: Int32Array;
  readonly halo: Halo;
  readonly inner: InnerFaces;
  readonly boundary: BoundaryFaces;
  /** Centroids of owned and halo cells [m]. */
  readonly centres: Float64Array;
  /** Of owned cells [m³]. */
  readonly volumes: Float64Array;
  private geometry?: FaceGeometry;

  /** Keeps no reference to the whole mesh. Collective. */
  constructor(
    readonly comm: Communicator,
    decomposition: Decomposition,
  ) {
    const { mesh } = decomposition;
    const { globalCell, links, inner, boundary, sources } = extractTopology(comm, decomposition);
    this.dimensions = mesh.dimensions;
    this.cellCount = globalCell.length;
    this.haloCount = links.reduce((count, link) => count + link.receiveCount, 0);
    this.totalCells = mesh.cellCount;
    this.globalCell = globalCell;
    this.halo = comm.connect(links);
    this.inner = inner;
    this.geometry = measureFaces(mesh, sources.inner);
    this.boundary = { ...boundary, ...measureFaces(mesh, sources.boundary) };
    release(sources.inner.faces, sources.inner.slots);

    this.centres = this.newCellArray(3);
    this.volumes = allocate(Float64Array, this.cellCount);
    measureCells(this, [{ ...inner, ...this.geometry }, this.boundary]);
    this.exchange(this.centres, 3);
  }

  get innerGeometry(): FaceGeometry {
    if (!this.geometry) throw new Error('The geometry of inner faces has been released.');
    return this.geometry;
  }

  /** Frees a quarter of a run's memory, for physics whose face coefficients are final. */
  releaseInnerGeometry(): void {
    release(this.innerGeometry.areas, this.innerGeometry.centres);
    this.geometry = undefined;
  }

  /** `width` numbers for each owned and halo cell. */
  newCellArray(width = 1): Float64Array {
    return allocate(Float64Array, width * (this.cellCount + this.haloCount));
  }

  /** Refreshes the halo of a cell array, doing `meanwhile` while it travels. Collective. */
  exchange(values: Float64Array, width = 1, meanwhile?: () => void): void {
    this.halo.begin(values, width);
    meanwhile?.();
    this.halo.end(values.subarray(width * this.cellCount), width);
  }
}

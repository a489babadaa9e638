import { allocate, release } from '../kernels/arena.js';
import { kernels } from '../kernels/kernels.js';
import type { Sparsity } from '../linear/sparsity.js';
import type { Communicator, Halo } from '../parallel/communicator.js';
import { findCellFaces } from './cell-faces.js';
import { FaceDetails, type FaceDetail } from './face-details.js';
import { type Polygons, copyPolygons } from './faces.js';
import { measureCells, measureFaces, type FaceGeometry } from './geometry.js';
import type { InnerFaces, LocalPatch } from './local-faces.js';
import type { MeshPiece } from './mesh.js';
import type { Image } from './periodic-faces.js';
import type { WholeNumbers } from './piece.js';
import { PolygonShapes, type Shapes } from './shapes.js';
import { extractTopology, settled } from './topology.js';
import { findUnusedDirections } from './unused-directions.js';
import { rotate } from './vectors.js';

export interface BoundaryFaces extends FaceGeometry {
  readonly count: number;
  readonly owner: Int32Array;
  readonly patches: readonly LocalPatch[];
}

/** What a subdomain keeps of its piece, beyond areas, volumes and centres. */
export interface Keeping {
  readonly faceDetail?: FaceDetail;
  readonly shapes?: boolean;
  /** Leaves the piece and its cells' faces to the caller. They are otherwise released. */
  readonly piece?: boolean;
}

/** One rank's share of the mesh: its own cells first, then a halo of its neighbours' cells. */
export class Subdomain {
  readonly comm: Communicator;
  readonly dimensions: number;
  readonly cellCount: number;
  readonly haloCount: number;
  readonly totalCells: number;
  /** The number that each owned cell has in the whole mesh. */
  readonly globalCell: WholeNumbers;
  readonly halo: Halo;
  /** That of a matrix which couples each cell to its neighbours. */
  readonly sparsity: Sparsity;
  readonly inner: InnerFaces;
  readonly boundary: BoundaryFaces;
  /** Centroids of owned and halo cells [m]. */
  readonly centres: Float64Array;
  /** Of owned cells [m³]. */
  readonly volumes: Float64Array;
  /** The names of the empty, wedge and periodic patches. */
  readonly closedPatches: readonly string[];
  /** The owned cells of each zone, by its name. */
  readonly zones: ReadonlyMap<string, Int32Array>;
  /** The halo cells that lie across periodic faces. */
  readonly images: readonly Image[];
  /** Unit vectors along which a 1D, 2D or axisymmetric mesh has no neighbours. */
  readonly unusedDirections: readonly Float64Array[];
  /** The whole body over the part that is meshed. */
  readonly multiplicity: number;
  /** The unit vector along the axis of an axisymmetric mesh. */
  readonly axis?: readonly number[];
  /** Only if they were asked for. */
  readonly faceDetails?: FaceDetails;
  /** Only if they were asked for. */
  readonly shapes?: Shapes;
  /** The corners of the boundary's faces. */
  readonly outline: Polygons;
  private geometry?: FaceGeometry;

  /** Collective. */
  constructor(mesh: MeshPiece, keeps: Keeping = {}, cellFaces = findCellFaces(mesh)) {
    const { addressing } = mesh;
    const comm = (this.comm = addressing.comm);
    const topology = extractTopology(mesh, cellFaces);
    this.unusedDirections = findUnusedDirections(mesh, cellFaces);
    this.faceDetails = keeps.faceDetail && new FaceDetails(mesh, topology, keeps.faceDetail);

    // Each part of the piece goes as soon as it can, since the geometry makes the peak of a run's memory.
    if (!keeps.piece)
      release(
        mesh.owner,
        mesh.neighbour,
        addressing.cells,
        addressing.faces,
        addressing.points,
        ...Object.values(cellFaces),
      );
    const { globalCell, links, inner, boundary, sources } = settled(topology);
    this.dimensions = mesh.dimensions;
    this.cellCount = globalCell.length;
    this.haloCount = links.reduce((count, link) => count + link.receiveCount, 0);
    this.totalCells = addressing.whole.cells;
    this.globalCell = globalCell;
    this.halo = comm.connect(links);
    this.inner = inner;
    const { cellCount: rows, haloCount, halo } = this;
    this.sparsity = {
      comm,
      rows,
      haloCount,
      links,
      halo,
      first: inner.owner,
      second: inner.neighbour,
    };
    const open = new Set(boundary.patches.map((patch) => patch.name));
    this.closedPatches = mesh.patches.map((patch) => patch.name).filter((name) => !open.has(name));
    this.zones = topology.zones;
    this.images = topology.images;
    this.multiplicity = mesh.multiplicity ?? 1;
    this.axis = mesh.axis;
    if (keeps.shapes)
      this.shapes = new PolygonShapes(this, mesh, sources, topology.hidden.owner.slice());

    const geometry = (this.geometry = measureFaces(mesh, sources.inner));
    const [outer, hidden] = [sources.boundary, sources.hidden].map((faces) =>
      measureFaces(mesh, faces),
    );
    this.boundary = { ...boundary, ...outer };
    this.outline = copyPolygons(mesh, [...sources.boundary.faces]);
    release(...Object.values(sources).flatMap(({ faces, slots }) => [faces, slots]));
    if (!keeps.piece && !keeps.shapes) release(mesh.points, mesh.faceStart, mesh.facePoints);

    this.centres = this.newCellArray(3);
    this.volumes = allocate(Float64Array, this.cellCount);
    const faceSets = [{ ...inner, ...geometry }, this.boundary, { ...topology.hidden, ...hidden }];
    measureCells(this, (use) => faceSets.forEach(use));
    release(hidden.areas, hidden.centres, topology.hidden.owner);
    this.exchange(this.centres, 3);
    for (const { cell, transform } of this.images) {
      rotate(this.centres, 3 * cell, transform.rotation);
      transform.translation.forEach((shift, axis) => (this.centres[3 * cell + axis] += shift));
    }
  }

  /** A copy with other cells and faces, for a `MeshPart`. */
  with(geometry: FaceGeometry, changes: Partial<Subdomain>): Subdomain {
    return Object.assign(Object.create(Subdomain.prototype), this, changes, { geometry });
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

  /** A number for each owned cell. */
  newOwnedArray(): Float64Array {
    return allocate(Float64Array, this.cellCount);
  }

  /** That of all ranks' cells [m³]. Collective. */
  totalVolume(): number {
    return this.comm.sum(kernels.sum(this.volumes, this.cellCount));
  }

  /** For each patch, the sum of a value over its faces. Collective. */
  sumOverPatches(valueOn: (face: number, patch: number) => number): Float64Array {
    const sums = new Float64Array(this.boundary.patches.length);
    this.boundary.patches.forEach(({ start, end }, k) => {
      for (let f = start; f < end; f++) sums[k] += valueOn(f, k);
    });
    this.comm.sumEach(sums);
    return sums;
  }

  /** Refreshes the halo of a cell array, doing `meanwhile` while it travels. Collective. */
  exchange(values: Float64Array | Float32Array, width = 1, meanwhile?: () => void): void {
    this.halo.begin(values, width);
    meanwhile?.();
    this.halo.end(values.subarray(width * this.cellCount), width);
  }
}

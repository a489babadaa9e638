import { allocate, inArena } from '../kernels/arena.js';
import type { HaloLink } from '../parallel/communicator.js';
import type { Archive } from '../support/archive.js';
import type { FaceGeometry } from './geometry.js';
import { shapesOfPart } from './shapes.js';
import type { InnerFaces } from './local-faces.js';
import type { BoundaryFaces, Subdomain } from './subdomain.js';

/** Some cells of a subdomain, as a subdomain of their own: the fluid among solids, say. */
export class MeshPart {
  readonly mesh: Subdomain;
  /** The whole's number for each owned and halo cell. Left out if the part is the whole. */
  private readonly cells?: Int32Array;
  /** The same for the entries of a face array, or the complement where a face is turned over. */
  private readonly faces?: Int32Array;

  /** Its faces against the other cells make a last patch, `rim`. Collective. */
  constructor(
    readonly whole: Subdomain,
    keeps?: { cell(cell: number): boolean; readonly rim: string },
  ) {
    this.mesh = whole;
    if (!keeps) return;
    const isKept = new Float64Array(whole.cellCount + whole.haloCount);
    for (let cell = 0; cell < whole.cellCount; cell++) isKept[cell] = Number(keeps.cell(cell));
    whole.exchange(isKept);
    const cells = (this.cells = Int32Array.from(isKept.keys()).filter((cell) => isKept[cell]));
    const numberOf = new Int32Array(isKept.length).fill(-1);
    cells.forEach((cell, number) => (numberOf[cell] = number));
    const owned = cells.filter((cell) => cell < whole.cellCount);

    const { comm } = whole;
    const links = keptLinks(whole, numberOf);
    const halo = comm.connect(links);
    const { inner, geometry, sources } = keptInnerFaces(whole, numberOf, owned.length);
    const { boundary, sources: outer } = keptBoundary(whole, numberOf, keeps.rim);
    this.faces = Int32Array.from([...sources, ...outer]);
    const sizes = { cellCount: owned.length, haloCount: cells.length - owned.length };
    const { owner: first, neighbour: second } = inner;
    this.mesh = whole.with(geometry, {
      ...sizes,
      totalCells: comm.sum(owned.length),
      globalCell: Float64Array.from(owned, (cell) => whole.globalCell[cell]),
      halo,
      sparsity: {
        comm,
        rows: owned.length,
        haloCount: sizes.haloCount,
        links,
        halo,
        first,
        second,
      },
      inner,
      boundary,
      centres: pick(whole.centres, cells, 3),
      volumes: pick(whole.volumes, owned, 1),
      zones: new Map(
        [...whole.zones].map(([name, members]) => [
          name,
          members.map((cell) => numberOf[cell]).filter((cell) => cell >= 0),
        ]),
      ),
      images: whole.images
        .map((image) => ({ ...image, cell: numberOf[image.cell] }))
        .filter(({ cell }) => cell >= 0),
      faceDetails: undefined,
      shapes:
        whole.shapes &&
        shapesOfPart(whole.shapes, {
          cell: owned,
          face: outer.map((face) => face - whole.inner.count),
        }),
    });
  }

  get isWhole(): boolean {
    return !this.cells;
  }

  wholeCell(cell: number): number {
    return this.cells ? this.cells[cell] : cell;
  }

  /** The complement, if it is turned over. */
  wholeFace(face: number): number {
    return this.faces ? this.faces[face] : face;
  }

  /** The whole's number for boundary face f. It is negative if that face is inside the whole. */
  wholeBoundaryFace(f: number): number {
    return this.wholeFace(this.mesh.inner.count + f) - this.whole.inner.count;
  }

  /** Values for the whole's owned cells, which are zero outside the part. */
  spread(values: Float64Array, width = 1): Float64Array {
    if (!this.cells) return values;
    const all = new Float64Array(width * this.whole.cellCount);
    for (let i = 0; i < width * this.mesh.cellCount; i++)
      all[width * this.cells[Math.floor(i / width)] + (i % width)] = values[i];
    return all;
  }

  /** Writes flows through the part's faces to a face array of the whole. */
  spreadFlows(all: Float64Array, flows: Float64Array): void {
    this.faces?.forEach(
      (face, f) => (all[face < 0 ? ~face : face] = face < 0 ? -flows[f] : flows[f]),
    );
  }

  /** Lets the part's state travel as the whole's. */
  through(archive: Archive): Archive {
    const { cells, faces, whole } = this;
    if (!cells || !faces) return archive;
    return {
      ...archive,
      cells: (name, values) => {
        const all = this.spread(values);
        archive.cells(name, all);
        for (let cell = 0; cell < this.mesh.cellCount; cell++) values[cell] = all[cells[cell]];
      },
      faces: (name, flows) => {
        const all = new Float64Array(whole.inner.count + whole.boundary.count);
        this.spreadFlows(all, flows);
        archive.faces(name, all);
        faces.forEach((face, f) => (flows[f] = face < 0 ? -all[~face] : all[face]));
      },
    };
  }
}

function pick(values: Float64Array, items: ArrayLike<number>, width: number): Float64Array {
  const picked = allocate(Float64Array, width * items.length);
  for (let i = 0; i < picked.length; i++)
    picked[i] = values[width * items[Math.floor(i / width)] + (i % width)];
  return picked;
}

function keptLinks({ sparsity, cellCount }: Subdomain, numberOf: Int32Array): HaloLink[] {
  const kept = (numbers: Int32Array): Int32Array => numbers.filter((number) => number >= 0);
  let next = cellCount;
  return sparsity.links.map(({ rank, send, receiveCount }) => ({
    rank,
    send: kept(send.map((cell) => numberOf[cell])),
    receiveCount: kept(numberOf.subarray(next, (next += receiveCount))).length,
  }));
}

function keptInnerFaces(
  whole: Subdomain,
  numberOf: Int32Array,
  cellCount: number,
): { inner: InnerFaces; geometry: FaceGeometry; sources: number[] } {
  const { owner, neighbour } = whole.inner;
  const sources = [...owner.keys()].filter(
    (f) => Math.min(numberOf[owner[f]], numberOf[neighbour[f]]) >= 0,
  );
  const ownerStart = allocate(Int32Array, cellCount + 1);
  for (const f of sources) ownerStart[numberOf[owner[f]] + 1]++;
  for (let cell = 0; cell < cellCount; cell++) ownerStart[cell + 1] += ownerStart[cell];
  const ends = (cells: Int32Array): Int32Array =>
    inArena(
      Int32Array,
      sources.map((f) => numberOf[cells[f]]),
    );
  const { areas, centres } = whole.innerGeometry;
  return {
    inner: { count: sources.length, owner: ends(owner), neighbour: ends(neighbour), ownerStart },
    geometry: { areas: pick(areas, sources, 3), centres: pick(centres, sources, 3) },
    sources,
  };
}

function keptBoundary(
  whole: Subdomain,
  numberOf: Int32Array,
  rim: string,
): { boundary: BoundaryFaces; sources: number[] } {
  const { inner, innerGeometry, boundary, cellCount } = whole;
  const [sources, owners, areas, centres]: number[][] = [[], [], [], []];
  const add = (source: number, cell: number, geometry: FaceGeometry, f: number): void => {
    sources.push(source);
    owners.push(numberOf[cell]);
    for (let k = 3 * f; k < 3 * f + 3; k++) {
      areas.push(source < 0 ? -geometry.areas[k] : geometry.areas[k]);
      centres.push(geometry.centres[k]);
    }
  };
  const patches = boundary.patches.map((patch) => {
    const start = sources.length;
    for (let f = patch.start; f < patch.end; f++) {
      if (numberOf[boundary.owner[f]] >= 0) add(inner.count + f, boundary.owner[f], boundary, f);
    }
    return { ...patch, start, end: sources.length };
  });

  const start = sources.length;
  inner.owner.forEach((P, f) => {
    const N = inner.neighbour[f];
    if (numberOf[P] >= 0 && numberOf[N] < 0) add(f, P, innerGeometry, f);
    if (numberOf[P] < 0 && numberOf[N] >= 0 && N < cellCount) add(~f, N, innerGeometry, f);
  });
  patches.push({ name: rim, groups: [], isSymmetry: false, start, end: sources.length });
  const geometry = { areas: Float64Array.from(areas), centres: Float64Array.from(centres) };
  return {
    boundary: { ...geometry, count: sources.length, owner: inArena(Int32Array, owners), patches },
    sources,
  };
}

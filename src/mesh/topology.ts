import type { Graph } from '../../partition/graph.js';
import { breadthFirstOrder } from '../../partition/ordering.js';
import { allocate, release } from '../kernels/arena.js';
import type { HaloLink } from '../parallel/communicator.js';
import type { Decomposition } from './decomposition.js';
import type { InnerFaces, LocalPatch } from './subdomain.js';

/** How one rank's cells and faces connect, in its own numbering. */
export interface Topology {
  readonly globalCell: Int32Array;
  readonly links: HaloLink[];
  readonly inner: InnerFaces;
  readonly boundary: { count: number; owner: Int32Array; patches: LocalPatch[] };
  /** The face of the whole mesh that each local one is: f, or ~f where it is turned over. */
  readonly sources: { inner: Int32Array; boundary: Int32Array };
}

/** The cells on either side of the cut with one other rank, by their numbers in the whole mesh. */
interface Cut {
  readonly own: Set<number>;
  readonly other: Set<number>;
}

const ascending = (a: number, b: number): number => a - b;

function ownGraph(
  { mesh, cellFaces, rankOf, placeOf }: Decomposition,
  cells: Int32Array,
  rank: number,
): { graph: Graph; cuts: Map<number, Cut>; faceCount: number } {
  const { owner, neighbour } = mesh;
  let bound = 0;
  for (let i = 0; i < cells.length; i++) {
    bound += cellFaces.start[cells[i] + 1] - cellFaces.start[cells[i]];
  }
  const start = allocate(Int32Array, cells.length + 1);
  const adjacent = allocate(Int32Array, bound);
  const cuts = new Map<number, Cut>();
  let cutFaces = 0;
  let filled = 0;
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i];
    for (let k = cellFaces.start[cell]; k < cellFaces.start[cell + 1]; k++) {
      const face = cellFaces.faces[k];
      if (face >= neighbour.length) break;
      const other = owner[face] + neighbour[face] - cell;
      if (rankOf[other] === rank) {
        adjacent[filled++] = placeOf[other];
        continue;
      }
      const cut = cuts.get(rankOf[other]) ?? { own: new Set(), other: new Set() };
      cuts.set(rankOf[other], cut);
      cut.own.add(cell);
      cut.other.add(other);
      cutFaces++;
    }
    start[i + 1] = filled;
  }
  return { graph: { start, adjacent }, cuts, faceCount: filled / 2 + cutFaces };
}

export function extractTopology(decomposition: Decomposition, rank: number): Topology {
  const { mesh, cellFaces, rankOf, rankStart, placeOf } = decomposition;
  const cells = decomposition.cells.subarray(rankStart[rank], rankStart[rank + 1]);
  const { graph, cuts, faceCount } = ownGraph(decomposition, cells, rank);

  // Level by level, neighbours stay close in memory and consecutive cells seldom touch.
  const order = breadthFirstOrder(graph);
  release(graph.start, graph.adjacent);
  const globalCell = allocate(Int32Array, cells.length);
  const localOfPlace = allocate(Int32Array, cells.length);
  for (let P = 0; P < cells.length; P++) {
    globalCell[P] = cells[order[P]];
    localOfPlace[order[P]] = P;
  }

  // Both sides of a cut sort its cells alike, so they agree without talking.
  const haloCells = new Map<number, number>();
  const localOf = (cell: number): number =>
    rankOf[cell] === rank ? localOfPlace[placeOf[cell]] : (haloCells.get(cell) as number);
  const links = [...cuts.keys()].sort(ascending).map((other): HaloLink => {
    const cut = cuts.get(other) as Cut;
    for (const cell of Int32Array.from(cut.other).sort()) {
      haloCells.set(cell, cells.length + haloCells.size);
    }
    const send = Int32Array.from(cut.own).sort().map(localOf);
    return { rank: other, send, receiveCount: cut.other.size };
  });

  const inner = {
    count: faceCount,
    owner: allocate(Int32Array, faceCount),
    neighbour: allocate(Int32Array, faceCount),
    ownerStart: allocate(Int32Array, cells.length + 1),
  };
  const innerSources = allocate(Int32Array, faceCount);
  for (let P = 0, f = 0; P < cells.length; P++) {
    const cell = globalCell[P];
    for (let k = cellFaces.start[cell]; k < cellFaces.start[cell + 1]; k++) {
      const face = cellFaces.faces[k];
      if (face >= mesh.neighbour.length) break;
      const N = localOf(mesh.owner[face] + mesh.neighbour[face] - cell);
      if (N < P) continue;
      inner.owner[f] = P;
      inner.neighbour[f] = N;
      innerSources[f++] = mesh.owner[face] === cell ? face : ~face;
    }
    inner.ownerStart[P + 1] = f;
  }

  const { faces, patches } = ownBoundaryFaces(decomposition, rank);
  const boundarySources = allocate(Int32Array, faces.length);
  boundarySources.set(faces);
  const owner = boundarySources.map((face) => localOf(mesh.owner[face]));
  release(localOfPlace);
  return {
    globalCell,
    links,
    inner,
    boundary: { count: faces.length, owner, patches },
    sources: { inner: innerSources, boundary: boundarySources },
  };
}

function ownBoundaryFaces(
  { mesh, rankOf }: Decomposition,
  rank: number,
): { faces: number[]; patches: LocalPatch[] } {
  const faces: number[] = [];
  const patches: LocalPatch[] = [];
  for (const patch of mesh.patches) {
    if (patch.kind === 'empty') continue;
    const start = faces.length;
    for (let face = patch.start; face < patch.start + patch.count; face++) {
      if (rankOf[mesh.owner[face]] === rank) faces.push(face);
    }
    patches.push({ name: patch.name, start, end: faces.length });
  }
  return { faces, patches };
}

import { allocate } from '../../kernels/arena.js';
import { route } from '../../parallel/route.js';
import { countBelow } from '../../support/bisect.js';
import { countFrom } from '../../support/count-from.js';
import { IndexSet } from '../../support/index-set.js';
import { sharedJoin } from '../../support/shared-array.js';
import type { MeshPiece, Zone } from '../mesh.js';
import { patchesAmong } from '../piece.js';
import type { Slices } from './slice.js';

/** A face travels as these numbers and then its points. The neighbour of one on the boundary is −1. */
const FACE = { number: 0, owner: 1, neighbour: 2, otherRank: 3, size: 4, points: 5 };

/** Sends each cell to its rank, with its faces, and makes this rank's piece. `ranks` are those of its slice's cells. Collective. */
export function migrate(slices: Slices, ranks: Int32Array): MeshPiece {
  const { comm, own } = slices;
  const { dimensions, multiplicity, axis, whole } = own;
  const arrivals = sendFaces(slices, ranks);
  const forEachFace = (visit: (parcel: Int32Array, at: number, end: number) => void): void => {
    for (const parcel of arrivals)
      for (let at = 0, end; at < parcel.length; at = end)
        visit(parcel, at, (end = at + FACE.points + parcel[at + FACE.size]));
  };
  const cellParcels = sendCells(slices, ranks, countFrom(slices.cells.start, ranks.length));
  const cells = new IndexSet(whole.cells, (add) =>
    cellParcels.forEach((parcel) => parcel.forEach(add)),
  );
  const faces = new IndexSet(whole.faces, (add) =>
    forEachFace((parcel, at) => add(parcel[at + FACE.number])),
  );
  const points = new IndexSet(whole.points, (add) =>
    forEachFace((parcel, at, end) => {
      for (at += FACE.points; at < end; at++) add(parcel[at]);
    }),
  );

  const faceStart = allocate(Int32Array, faces.size + 1);
  forEachFace(
    (parcel, at) =>
      (faceStart[faces.numberOf(parcel[at + FACE.number]) + 1] = parcel[at + FACE.size]),
  );
  for (let face = 0; face < faces.size; face++) faceStart[face + 1] += faceStart[face];
  const [facePoints, coordinates] = [
    allocate(Int32Array, faceStart[faces.size]),
    allocate(Float64Array, 3 * points.size),
  ];
  const faceNumbers = faces.listInto(allocate(Float64Array, faces.size));
  const [owner, neighbour] = [
    allocate(Int32Array, faces.size),
    allocate(Int32Array, countBelow(faceNumbers, whole.innerFaces)),
  ];
  const halo = new Map<number, number>();
  const haloRanks: number[] = [];
  const localCell = (cell: number, rank: number): number => {
    if (cells.has(cell)) return cells.numberOf(cell);
    if (!halo.has(cell)) halo.set(cell, cells.size + haloRanks.push(rank) - 1);
    return halo.get(cell) as number;
  };
  forEachFace((parcel, at, end) => {
    const face = faces.numberOf(parcel[at + FACE.number]);
    owner[face] = localCell(parcel[at + FACE.owner], parcel[at + FACE.otherRank]);
    if (face < neighbour.length)
      neighbour[face] = localCell(parcel[at + FACE.neighbour], parcel[at + FACE.otherRank]);
    for (let from = at + FACE.points, to = faceStart[face]; from < end; from++)
      facePoints[to++] = points.numberOf(parcel[from]);
  });

  const pointNumbers = points.listInto(allocate(Float64Array, points.size));
  slices.lookUp(coordinates, 'points', pointNumbers, own.points);
  const cellNumbers = cells.listInto(allocate(Float64Array, cells.size + halo.size));
  cellNumbers.set([...halo.keys()], cells.size);
  return {
    dimensions,
    multiplicity,
    axis,
    cellCount: cells.size,
    points: coordinates,
    faceStart,
    facePoints,
    owner,
    neighbour,
    patches: patchesAmong(own.patches, faceNumbers),
    zones: sendZones(slices, ranks, cells),
    addressing: {
      comm,
      whole,
      cells: cellNumbers,
      faces: faceNumbers,
      points: pointNumbers,
      haloRanks: Int32Array.from(haloRanks),
    },
  };
}

/** A face goes to the ranks of both its cells. */
function sendFaces(slices: Slices, ranks: Int32Array): Int32Array[] {
  const { faceNumbers, owner, neighbour, faceStart, facePoints } = slices.own;
  const across = slices.atNeighbours(ranks);
  const { start } = slices.cells;
  const ownerRank = (face: number): number => ranks[owner[face] - start];
  const send = (
    count: number,
    rankOf: (face: number) => number,
    otherRank: (face: number) => number,
  ): Int32Array[] =>
    route(slices.comm, {
      count,
      rankOf,
      lengthOf: (face) => FACE.points + faceStart[face + 1] - faceStart[face],
      write(face, out, at) {
        out[at + FACE.number] = faceNumbers ? faceNumbers[face] : face;
        out[at + FACE.owner] = owner[face];
        out[at + FACE.neighbour] = face < neighbour.length ? neighbour[face] : -1;
        out[at + FACE.otherRank] = otherRank(face);
        out[at + FACE.size] = faceStart[face + 1] - faceStart[face];
        for (let from = faceStart[face], to = at + FACE.points; from < faceStart[face + 1]; from++)
          out[to++] = facePoints[from];
      },
    });
  return [
    ...send(owner.length, ownerRank, (face) => (face < across.length ? across[face] : -1)),
    ...send(
      across.length,
      (face) => (across[face] === ownerRank(face) ? -1 : across[face]),
      ownerRank,
    ),
  ];
}

/** Each of the slice's `cells` travels as its number, followed by its `label` if it has one. */
function sendCells(
  { comm, cells: { start } }: Slices,
  ranks: Int32Array,
  cells: Int32Array,
  labels?: Int32Array,
): Int32Array[] {
  return route(comm, {
    count: cells.length,
    rankOf: (k) => ranks[cells[k] - start],
    lengthOf: () => (labels ? 2 : 1),
    write(k, out, at) {
      out[at] = cells[k];
      if (labels) out[at + 1] = labels[k];
    },
  });
}

function sendZones(slices: Slices, ranks: Int32Array, own: IndexSet): Zone[] {
  const { zones = [] } = slices.own;
  const labels = sharedJoin(
    zones.map(({ cells }, zone) => new Int32Array(cells.length).fill(zone)),
  );
  const members = zones.map((): number[] => []);
  for (const parcel of sendCells(
    slices,
    ranks,
    sharedJoin(zones.map(({ cells }) => cells)),
    labels,
  ))
    for (let at = 0; at < parcel.length; at += 2)
      members[parcel[at + 1]].push(own.numberOf(parcel[at]));
  return zones.map(({ name }, zone) => ({ name, cells: Int32Array.from(members[zone]).sort() }));
}

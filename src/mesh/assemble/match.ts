// Finds which sides meet. One hash table of all faces would miss the cache on every look-up, so
// sides are first sorted into a bucket for their lowest point, and each small bucket is hashed.
import type { ElementMesh, RefuseCell } from './elements.js';
import { MOST_SIDES, Polygon, cellOf, sidesOf } from './sides.js';

/** A side that meets no other. */
export const OPEN = -1;
/** A side that the cell's shape lacks or that has collapsed, or a marker that covers no side. */
export const ABSENT = -2;

export interface Matching {
  /** For each side, the cell beyond it, `OPEN` or `ABSENT`. */
  readonly across: Int32Array;
  /** 1 for a side whose two cells are wound in opposite senses. */
  readonly clashes: Uint8Array;
  /** For each marker, a side that it covers, or `ABSENT`. */
  readonly markedSides: Int32Array;
  innerFaceCount: number;
  /** The points of all faces, added up. */
  facePointCount: number;
}

/**
 * A record holds a polygon's other points, in an order that is the same from either side, and then
 * twice its number, plus 1 if that order runs against its own. Marker m has the number ~m.
 */
const RECORD = 4;
const [LESSER, GREATER, OPPOSITE, SOURCE] = [0, 1, 2, 3];
const NO_POINT = -1;
const VACANT = -1;

interface Buckets {
  /** Point p has the records from `start[p]` up to `start[p + 1]`, sides before markers. */
  readonly start: Int32Array;
  readonly records: Int32Array;
}

export function matchSides(mesh: ElementMesh, refuse: RefuseCell): Matching {
  const { start, records } = sortIntoBuckets(mesh, refuse);
  const matching: Matching = {
    across: new Int32Array(MOST_SIDES * mesh.cells.count).fill(ABSENT),
    clashes: new Uint8Array(MOST_SIDES * mesh.cells.count),
    markedSides: new Int32Array(mesh.markers.count).fill(ABSENT),
    innerFaceCount: 0,
    facePointCount: 0,
  };

  let table = new Int32Array(0);
  for (let point = 0; point + 1 < start.length; point++) {
    // A power of two, and at most half full.
    const slots = 2 << (32 - Math.clz32(start[point + 1] - start[point]));
    if (slots > table.length) table = new Int32Array(slots);
    for (let slot = 0; slot < slots; slot++) table[slot] = VACANT;

    for (let record = start[point]; record < start[point + 1]; record++) {
      const slot = findSlot(table, slots - 1, records, record);
      const source = records[RECORD * record + SOURCE];
      if (table[slot] !== VACANT) {
        join(matching, records[RECORD * table[slot] + SOURCE], source, refuse);
      } else if (source >= 0) {
        table[slot] = record;
        matching.across[source >> 1] = OPEN;
        matching.facePointCount += records[RECORD * record + OPPOSITE] === NO_POINT ? 3 : 4;
      }
    }
  }
  return matching;
}

/** The slot that holds a record with the same points, or else the vacant one where it would go. */
function findSlot(table: Int32Array, mask: number, records: Int32Array, record: number): number {
  const lesser = records[RECORD * record + LESSER];
  const greater = records[RECORD * record + GREATER];
  const opposite = records[RECORD * record + OPPOSITE];
  const hash = Math.imul(Math.imul(lesser, 0x85ebca6b) ^ greater, 0x9e3779b1);
  for (let slot = hash >>> Math.clz32(mask); ; slot = (slot + 1) & mask) {
    if (table[slot] === VACANT) return slot;
    const at = RECORD * table[slot];
    const sameEdges = records[at + LESSER] === lesser && records[at + GREATER] === greater;
    if (sameEdges && records[at + OPPOSITE] === opposite) return slot;
  }
}

function join(matching: Matching, earlier: number, later: number, refuse: RefuseCell): void {
  const { across, clashes, markedSides } = matching;
  const side = earlier >> 1;
  const other = later >> 1;
  if (other < 0) {
    markedSides[~other] = side;
    return;
  }
  if (cellOf(side) === cellOf(other)) refuseCollapsed(cellOf(side), refuse);
  if (across[side] !== OPEN) {
    refuse(
      cellOf(other),
      `has a face that cells ${cellOf(side) + 1} and ${across[side] + 1} already share. ` +
        'Remove the volumes or blocks that overlap, and mesh again.',
    );
  }
  across[side] = cellOf(other);
  across[other] = cellOf(side);
  matching.innerFaceCount++;
  // Cells that are wound alike run round their common face in opposite directions.
  if ((earlier & 1) === (later & 1)) clashes[side] = clashes[other] = 1;
}

function sortIntoBuckets(mesh: ElementMesh, refuse: RefuseCell): Buckets {
  // Two places up, so that summing and then filling leave each bucket's start at its own point.
  const next = new Int32Array(mesh.points.length / 3 + 2);
  forEachPolygon(mesh, refuse, (polygon) => next[polygon.points[polygon.lowestCorner()] + 2]++);
  for (let point = 1; point < next.length; point++) next[point] += next[point - 1];

  const records = new Int32Array(RECORD * next[next.length - 1]);
  forEachPolygon(mesh, refuse, (polygon, number) => {
    const { points, size } = polygon;
    const lowest = polygon.lowestCorner();
    const after = points[lowest + 1 === size ? 0 : lowest + 1];
    const before = points[lowest === 0 ? size - 1 : lowest - 1];
    const at = RECORD * next[points[lowest] + 1]++;
    records[at + LESSER] = Math.min(after, before);
    records[at + GREATER] = Math.max(after, before);
    records[at + OPPOSITE] = size === 4 ? points[(lowest + 2) % 4] : NO_POINT;
    records[at + SOURCE] = 2 * number + (after < before ? 0 : 1);
  });
  return { start: next.subarray(0, -1), records };
}

/** Visits every side that has an area, and then every such marker. */
function forEachPolygon(
  { cells, markers }: ElementMesh,
  refuse: RefuseCell,
  visit: (polygon: Polygon, number: number) => void,
): void {
  const polygon = new Polygon();
  for (let cell = 0; cell < cells.count; cell++) {
    const sideCount = sidesOf(cells, cell).length / 4;
    let visited = 0;
    for (let k = 0; k < sideCount; k++) {
      polygon.loadSide(cells, cell, k);
      if (polygon.size < 3) continue;
      if (polygon.isPinched()) refuseCollapsed(cell, refuse);
      visit(polygon, MOST_SIDES * cell + k);
      visited++;
    }
    if (visited < 4) refuseCollapsed(cell, refuse);
  }
  for (let marker = 0; marker < markers.count; marker++) {
    polygon.loadMarker(markers, marker);
    if (polygon.size >= 3) visit(polygon, ~marker);
  }
}

function refuseCollapsed(cell: number, refuse: RefuseCell): never {
  return refuse(cell, 'repeats its corners so that it is flat or pinched. Mesh that part again.');
}

import type { ElementList } from './elements.js';

/** Side k of cell c has the number `MOST_SIDES * c + k`. Two sides that meet make one face. */
export const MOST_SIDES = 6;

export const cellOf = (side: number): number => (side / MOST_SIDES) | 0;

/** Four corners a side. A triangle repeats its last, as if it had a collapsed edge. */
const loops = (text: string): Uint8Array => Uint8Array.from(text.replaceAll(' ', ''), Number);

/** The sides of each shape, by its number of corners, anticlockwise seen from outside. */
const SIDES: Uint8Array[] = [];
SIDES[4] = loops('0211 0133 1233 0322'); // Tetrahedron
SIDES[5] = loops('0321 0144 1244 2344 3044'); // Pyramid
SIDES[6] = loops('0211 3455 0143 1254 2035'); // Prism
SIDES[8] = loops('0321 4567 0154 1265 2376 3047'); // Hexahedron

const TRIANGLE = loops('0122');
const QUADRANGLE = loops('0123');

export const sidesOf = (cells: ElementList, cell: number): Uint8Array =>
  SIDES[cells.cornerCount(cell)];

/** The points of one side or marker at a time, without its collapsed edges. */
export class Polygon {
  readonly points = new Int32Array(4);
  /** Less than 3 if it has collapsed to a line or a point. */
  size = 0;

  loadSide(cells: ElementList, cell: number, k: number): void {
    this.load(cells.corners, cells.start[cell], sidesOf(cells, cell), 4 * k);
  }

  loadMarker(markers: ElementList, marker: number): void {
    const loop = markers.cornerCount(marker) === 3 ? TRIANGLE : QUADRANGLE;
    this.load(markers.corners, markers.start[marker], loop, 0);
  }

  /** Whether two opposite corners are one point. */
  isPinched(): boolean {
    const { points } = this;
    return this.size === 4 && (points[0] === points[2] || points[1] === points[3]);
  }

  /** Where in `points` the lowest number is. */
  lowestCorner(): number {
    const { points, size } = this;
    let lowest = 0;
    for (let k = 1; k < size; k++) if (points[k] < points[lowest]) lowest = k;
    return lowest;
  }

  private load(corners: Int32Array, first: number, loop: Uint8Array, at: number): void {
    const { points } = this;
    const a = corners[first + loop[at]];
    const b = corners[first + loop[at + 1]];
    const c = corners[first + loop[at + 2]];
    const d = corners[first + loop[at + 3]];
    let size = 0;
    if (a !== b) points[size++] = a;
    if (b !== c) points[size++] = b;
    if (c !== d) points[size++] = c;
    if (d !== a) points[size++] = d;
    this.size = size;
  }
}

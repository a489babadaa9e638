import type { ByteScanner } from '../byte-scanner.js';

export interface ElementType {
  readonly dimension: number;
  /** The corners are the first nodes. Any others curve the element. */
  readonly cornerCount: number;
  readonly nodeCount: number;
}

/** Each shape's node count by Gmsh's type number, up to the fifth order, complete or not. */
// prettier-ignore
const SHAPES = [
  { dimension: 0, cornerCount: 1, nodes: { 15: 1 } },
  { dimension: 1, cornerCount: 2, nodes: { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 } },
  { dimension: 2, cornerCount: 3,
    nodes: { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 } },
  { dimension: 2, cornerCount: 4,
    nodes: { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36, 39: 12, 40: 16, 41: 20 } },
  { dimension: 3, cornerCount: 4,
    nodes: { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56, 32: 22, 33: 28, 137: 16 } },
  { dimension: 3, cornerCount: 5,
    nodes: { 7: 5, 14: 14, 19: 13, 118: 30, 119: 55, 120: 91, 125: 21, 126: 29, 127: 37 } },
  { dimension: 3, cornerCount: 6,
    nodes: { 6: 6, 13: 18, 18: 15, 90: 40, 91: 75, 106: 126, 111: 24, 112: 33, 113: 42 } },
  { dimension: 3, cornerCount: 8,
    nodes: { 5: 8, 12: 27, 17: 20, 92: 64, 93: 125, 94: 216, 99: 32, 100: 44, 101: 56 } },
];

const TYPES = new Map<number, ElementType>();
for (const { dimension, cornerCount, nodes } of SHAPES) {
  for (const [number, nodeCount] of Object.entries(nodes)) {
    TYPES.set(Number(number), { dimension, cornerCount, nodeCount });
  }
}

export function elementType(number: number, scanner: ByteScanner): ElementType {
  return (
    TYPES.get(number) ??
    scanner.fail(`elements of type ${number} cannot be read. Mesh again with "gmsh -order 1".`)
  );
}

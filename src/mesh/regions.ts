import { release } from '../kernels/arena.js';
import { DisjointSets } from '../support/disjoint-sets.js';
import type { Subdomain } from './subdomain.js';

/** Gives every cell the largest mark of those that it is joined to, through any faces. Collective. */
export function spreadMarks(mesh: Subdomain, marks: Float64Array): void {
  const { inner, cellCount } = mesh;
  const pieces = new DisjointSets(cellCount);
  const cutFaces: number[] = [];
  for (let f = 0; f < inner.count; f++) {
    if (inner.neighbour[f] >= cellCount) cutFaces.push(f);
    else pieces.join(inner.owner[f], inner.neighbour[f]);
  }
  const raise = (cell: number, mark: number): boolean => {
    const root = pieces.rootOf(cell);
    const isHigher = mark > marks[root];
    if (isHigher) marks[root] = mark;
    return isHigher;
  };

  // Marks cross a subdomain at once, and one cut in each round.
  for (let cell = 0; cell < cellCount; cell++) raise(cell, marks[cell]);
  for (let gained = 1; mesh.comm.max(gained) > 0;) {
    for (let cell = 0; cell < cellCount; cell++) marks[cell] = marks[pieces.rootOf(cell)];
    mesh.exchange(marks);
    gained = 0;
    for (const f of cutFaces) if (raise(inner.owner[f], marks[inner.neighbour[f]])) gained = 1;
  }
}

/** The sets of cells that have no face in common, numbered alike on every rank. */
export interface Regions {
  readonly count: number;
  readonly of: Int32Array;
}

/** Collective. */
export function findRegions(mesh: Subdomain): Regions {
  const marks = mesh.newCellArray();
  marks.set(mesh.globalCell);
  spreadMarks(mesh, marks);
  const of = marks.slice(0, mesh.cellCount);
  release(marks);

  const unnumbered = [...new Set(of)].sort((a, b) => a - b);
  const numbers = new Map<number, number>();
  for (let mark; (mark = mesh.comm.max(unnumbered.at(-1) ?? -1)) >= 0;) {
    numbers.set(mark, numbers.size);
    if (unnumbered.at(-1) === mark) unnumbered.pop();
  }
  if (numbers.size === 1) return { count: 1, of: new Int32Array(of.length) };
  return { count: numbers.size, of: Int32Array.from(of, (mark) => numbers.get(mark) as number) };
}

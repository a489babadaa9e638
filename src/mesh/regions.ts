import { DisjointSets } from '../support/disjoint-sets.js';
import type { Subdomain } from './subdomain.js';

/** Marks every cell that is joined, through any number of faces, to a marked one. Collective. */
export function spreadMarks(mesh: Subdomain, marks: Float64Array): void {
  const { inner, cellCount } = mesh;
  const pieces = new DisjointSets(cellCount);
  const cutFaces: number[] = [];
  for (let f = 0; f < inner.count; f++) {
    if (inner.neighbour[f] >= cellCount) cutFaces.push(f);
    else pieces.join(inner.owner[f], inner.neighbour[f]);
  }

  // Marks cross a subdomain at once, and one cut in each round.
  for (let cell = 0; cell < cellCount; cell++) if (marks[cell]) marks[pieces.rootOf(cell)] = 1;
  for (let gained = 1; mesh.comm.max(gained) > 0;) {
    for (let cell = 0; cell < cellCount; cell++) marks[cell] = marks[pieces.rootOf(cell)];
    mesh.exchange(marks);
    gained = 0;
    for (const f of cutFaces) {
      const root = pieces.rootOf(inner.owner[f]);
      if (marks[inner.neighbour[f]] && !marks[root]) marks[root] = gained = 1;
    }
  }
}

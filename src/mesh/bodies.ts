import { DisjointSets } from '../support/disjoint-sets.js';
import type { Mesh } from './mesh.js';

/** How many sets of cells have no face, inner or periodic, in common. */
export function countBodies({ cellCount, owner, neighbour, patches }: Mesh): number {
  const bodies = new DisjointSets(cellCount);
  neighbour.forEach((cell, face) => bodies.join(owner[face], cell));
  const byName = new Map(patches.map((patch) => [patch.name, patch]));
  for (const { start, count, partner } of patches) {
    const other = partner && byName.get(partner.name);
    if (!other) continue;
    for (let index = 0; index < count; index++) {
      bodies.join(owner[start + index], owner[other.start + index]);
    }
  }
  return bodies.countSets();
}

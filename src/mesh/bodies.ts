import { countFrom } from './faces.js';
import type { Mesh } from './mesh.js';

/** How many sets of cells have no face, inner or periodic, in common. */
export function countBodies({ cellCount, owner, neighbour, patches }: Mesh): number {
  const parent = countFrom(0, cellCount);
  const rootOf = (start: number): number => {
    let cell = start;
    while (parent[cell] !== cell) {
      parent[cell] = parent[parent[cell]];
      cell = parent[cell];
    }
    return cell;
  };
  const join = (a: number, b: number): void => {
    const rootA = rootOf(a);
    const rootB = rootOf(b);
    parent[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
  };

  neighbour.forEach((cell, face) => join(owner[face], cell));
  for (const { start, count, partner } of patches) {
    const other = patches.find(({ name }) => name === partner?.name);
    if (!other) continue;
    for (let index = 0; index < count; index++) {
      join(owner[start + index], owner[other.start + index]);
    }
  }
  return parent.reduce((count, root, cell) => count + Number(root === cell), 0);
}

import type { Decomposition } from './decomposition.js';
import type { Patch } from './mesh.js';
import type { LocalPatch } from './local-faces.js';

/** For each patch, the faces that belong to the given cells, in ascending order. */
export function ownPatchFaces({ mesh, cellFaces }: Decomposition, cells: Int32Array): Int32Array[] {
  const { start, faces } = cellFaces;
  const innerCount = mesh.neighbour.length;
  const found: number[] = [];
  for (let i = 0; i < cells.length; i++) {
    // A cell's boundary faces end its list.
    const first = start[cells[i]];
    for (let k = start[cells[i] + 1] - 1; k >= first && faces[k] >= innerCount; k--)
      found.push(faces[k]);
  }
  const sorted = new Int32Array(found).sort();
  let end = 0;
  return mesh.patches.map((patch) => {
    const first = end;
    while (end < sorted.length && sorted[end] < patch.start + patch.count) end++;
    return sorted.subarray(first, end);
  });
}

/** The faces of all patches of the given kinds, end to end. */
export function joinPatches(
  all: readonly Patch[],
  patchFaces: readonly Int32Array[],
  kinds: readonly Patch['kind'][],
): { faces: Int32Array; patches: LocalPatch[] } {
  const faces: number[] = [];
  const patches: LocalPatch[] = [];
  all.forEach(({ name, kind, groups = [] }, index) => {
    if (!kinds.includes(kind)) return;
    const start = faces.length;
    for (const face of patchFaces[index]) faces.push(face);
    patches.push({ name, isSymmetry: kind === 'symmetry', groups, start, end: faces.length });
  });
  return { faces: Int32Array.from(faces), patches };
}

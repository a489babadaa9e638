import { ElementList } from '../../mesh/assemble/elements.js';

const VACANT = -1;

/** Makes one element of all that have the same corners, in the first one's place. */
export function mergeRepeats(elements: ElementList): ElementList {
  const merged = new ElementList();
  const labels = elements.groups.map((groups) => merged.labelFor(groups));
  merged.reserve(elements.count, Math.ceil(elements.start[elements.count] / elements.count));

  const bits = Math.ceil(Math.log2(2 * elements.count));
  const table = new Int32Array(2 ** bits).fill(VACANT);
  const corners = new Int32Array(8);
  for (let element = 0; element < elements.count; element++) {
    const size = elements.cornerCount(element);
    for (let k = 0; k < size; k++) corners[k] = elements.corners[elements.start[element] + k];

    let slot = hashInAnyOrder(corners, size) >>> (32 - bits);
    while (table[slot] !== VACANT && !hasCorners(merged, table[slot], corners, size)) {
      slot = (slot + 1) % table.length;
    }
    const first = table[slot];
    const label = labels[elements.labels[element]];
    if (first === VACANT) {
      table[slot] = merged.count;
      merged.add(corners, size, label);
    } else {
      merged.labels[first] = merged.unite(merged.labels[first], label);
    }
  }
  return merged;
}

/** Gmsh reverses an element for a group that lists its entity with a minus sign. */
function hashInAnyOrder(corners: Int32Array, size: number): number {
  let hash = 0;
  for (let k = 0; k < size; k++) {
    const mixed = Math.imul(corners[k], 0x9e3779b1);
    hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
  }
  return hash;
}

function hasCorners(
  list: ElementList,
  element: number,
  corners: Int32Array,
  size: number,
): boolean {
  if (list.cornerCount(element) !== size) return false;
  for (let at = list.start[element]; at < list.start[element + 1]; at++) {
    if (corners.lastIndexOf(list.corners[at], size - 1) < 0) return false;
  }
  return true;
}

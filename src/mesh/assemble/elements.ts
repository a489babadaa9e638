import type { Mesh } from '../mesh.js';

/**
 * Cells given by their corners, as most mesh files have them. The dimensions and the number of
 * corners fix a shape. Its base comes first, then the apex, or the top corner by corner.
 */
export interface ElementMesh {
  readonly dimensions: Mesh['dimensions'];
  /** x, y, z of each point. Points that no cell uses are dropped. */
  readonly points: Float64Array;
  /** Their groups become zones. */
  readonly cells: ElementList;
  /** Elements of one dimension less. Their groups become the patches of the faces they cover. */
  readonly markers: ElementList;
  zoneName(group: number): string;
  patchName(group: number): string;
}

/** Stops the assembly. `problem` goes on from "cell 12, near (0, 1, 0), ". */
export type RefuseCell = (cell: number, problem: string) => never;

/** The label of an element that is in no group. */
export const UNGROUPED = 0;

/** A growing list of elements. Each has a label, which stands for a set of numbered groups. */
export class ElementList {
  count = 0;
  /** Element e has the points `corners[start[e]]` up to `corners[start[e + 1]]`. */
  start: Int32Array = new Int32Array(1);
  corners: Int32Array = new Int32Array(0);
  labels: Int32Array = new Int32Array(0);
  /** The groups of each label, in ascending order. */
  readonly groups: (readonly number[])[] = [[]];

  private readonly labelByGroups = new Map([['', UNGROUPED]]);

  labelFor(groups: readonly number[]): number {
    const sorted = [...new Set(groups)].sort((a, b) => a - b);
    const key = sorted.join();
    const label = this.labelByGroups.get(key) ?? this.groups.push(sorted) - 1;
    this.labelByGroups.set(key, label);
    return label;
  }

  /** The label for the groups of both. */
  unite(label: number, other: number): number {
    if (label === other || other === UNGROUPED) return label;
    if (label === UNGROUPED) return other;
    return this.labelFor([...this.groups[label], ...this.groups[other]]);
  }

  /** Makes room for `count` more elements. Calling it before many an `add` saves copying. */
  reserve(count: number, cornersEach: number): void {
    this.start = withRoom(this.start, this.count + count + 1);
    this.labels = withRoom(this.labels, this.count + count);
    this.corners = withRoom(this.corners, this.start[this.count] + count * cornersEach);
  }

  /** Adds an element with the first `cornerCount` of `corners`. */
  add(corners: Int32Array, cornerCount: number, label: number): void {
    this.reserve(1, cornerCount);
    const first = this.start[this.count];
    for (let k = 0; k < cornerCount; k++) this.corners[first + k] = corners[k];
    this.labels[this.count++] = label;
    this.start[this.count] = first + cornerCount;
  }

  cornerCount(element: number): number {
    return this.start[element + 1] - this.start[element];
  }
}

function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const longer = new Int32Array(Math.max(length, 2 * array.length));
  longer.set(array);
  return longer;
}

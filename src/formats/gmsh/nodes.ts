import type { Values } from './values.js';

/** The nodes of a file. Their tags may come in any order, and with gaps of any size. */
export class Nodes {
  readonly points: Float64Array;

  private readonly values: Values;
  /** A hash table of pairs: a tag, and its point's number plus 1. A Map holds only 2²⁴ entries. */
  private readonly table: Float64Array;
  private readonly mask: number;

  constructor(values: Values, count: number) {
    values.checkCount(count, 4, 'nodes');
    this.values = values;
    this.points = new Float64Array(3 * count);
    const slots = 2 ** Math.ceil(Math.log2(1.5 * count + 1));
    this.table = new Float64Array(2 * slots);
    this.mask = slots - 1;
  }

  setTag(point: number, tag: number): void {
    const at = this.find(tag);
    if (this.table[at + 1] !== 0) {
      this.values.scanner.fail(`two nodes have the tag ${tag}. Renumber them or mesh again.`);
    }
    this.table[at] = tag;
    this.table[at + 1] = point + 1;
  }

  readPlace(point: number): void {
    for (let axis = 0; axis < 3; axis++) this.points[3 * point + axis] = this.values.real();
  }

  pointWith(tag: number): number {
    const point = this.table[this.find(tag) + 1] - 1;
    if (point >= 0) return point;
    return this.values.scanner.fail(
      `an element uses node ${tag}, which is not in $Nodes. Write the file again.`,
    );
  }

  /** Tries the tag's own slot first, so that the usual run of 1, 2, 3… is a plain look-up. */
  private find(tag: number): number {
    const { table, mask } = this;
    let slot = tag & mask;
    while (table[2 * slot + 1] !== 0 && table[2 * slot] !== tag) {
      // An odd stride visits every slot.
      const hash = Math.imul(tag ^ (tag / mask), 0x9e3779b1);
      slot = (slot + ((hash >>> Math.clz32(mask)) | 1)) & mask;
    }
    return 2 * slot;
  }
}

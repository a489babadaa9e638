/** Items that are joined pair by pair into sets, each known by its lowest item. */
export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(items: number) {
    this.parent = new Int32Array(items);
    for (let item = 0; item < items; item++) this.parent[item] = item;
  }

  rootOf(start: number): number {
    const { parent } = this;
    let item = start;
    while (parent[item] !== item) {
      parent[item] = parent[parent[item]];
      item = parent[item];
    }
    return item;
  }

  join(a: number, b: number): void {
    const rootA = this.rootOf(a);
    const rootB = this.rootOf(b);
    this.parent[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
  }

  countSets(): number {
    return this.parent.reduce((count, parent, item) => count + Number(parent === item), 0);
  }
}

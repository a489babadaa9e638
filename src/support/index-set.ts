/** The number of bits that are set in a word. */
function countBits(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Some of the indices below a limit, which it numbers from 0 in ascending order. It takes two bits for each below that limit. */
export class IndexSet {
  readonly size: number;
  private readonly words: Int32Array;
  /** How many members come before each word's. */
  private readonly before: Int32Array;

  /** `list` adds the members, in any order and any number of times. */
  constructor(limit: number, list: (add: (index: number) => void) => void) {
    const words = (this.words = new Int32Array(Math.ceil(limit / 32)));
    list((index) => void (words[index >>> 5] |= 1 << index));
    this.before = new Int32Array(words.length);
    let size = 0;
    for (let k = 0; k < words.length; k++) {
      if (words[k] === 0) continue;
      this.before[k] = size;
      size += countBits(words[k]);
    }
    this.size = size;
  }

  has(index: number): boolean {
    return (this.words[index >>> 5] & (1 << index)) !== 0;
  }

  /** That of a member. */
  numberOf(index: number): number {
    return this.before[index >>> 5] + countBits(this.words[index >>> 5] & ~(-1 << index));
  }

  /** Writes the members in ascending order. */
  listInto(out: Float64Array): Float64Array {
    const { words } = this;
    for (let k = 0, filled = 0; k < words.length; k++)
      for (let word = words[k]; word !== 0; word &= word - 1)
        out[filled++] = 32 * k + 31 - Math.clz32(word & -word);
    return out;
  }
}

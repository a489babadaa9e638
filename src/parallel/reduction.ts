import { accounts, Doing } from '../support/accounts.js';
import type { PrefixSum } from './communicator.js';
import { LINE_BYTES, LINE_WORDS, linesFor, type Pool } from './pool.js';
import { Signal, type Patience } from './signal.js';

export const FAN_IN = 8;
/** The numbers that one pass carries. */
const WIDTH = 32;
/** A node of the tree is a line that counts arrivals and ends with the most bytes that any rank below has moved, then its values. */
const NODE_LINES = 1 + linesFor(8 * WIDTH);
const LINE_DOUBLES = LINE_BYTES / 8;

export type Combine = (a: number, b: number) => number;
export const add: Combine = (a, b) => a + b;

function nodeCount(leaves: number): number {
  return leaves === 1 ? 1 : leaves + nodeCount(Math.ceil(leaves / FAN_IN));
}

const bytesOf = (node: number): number => valuesOf(node) - 1;
const valuesOf = (node: number): number => (node * NODE_LINES + 1) * LINE_DOUBLES;

/**
 * A combining tree with a leaf for each rank. The last child to reach a node combines all its
 * children in rank order and climbs on, so each rank waits once and timing cannot change a bit.
 */
export class ReductionTree {
  private readonly arrivals: Int32Array;
  private readonly values: Float64Array;
  private readonly finished: Signal;
  private readonly root: number;
  private passes = 0;

  static lines(size: number): number {
    return 1 + nodeCount(size) * NODE_LINES;
  }

  constructor(
    pool: Pool,
    line: number,
    private readonly rank: number,
    private readonly size: number,
    private readonly patience: Patience,
  ) {
    const lines = ReductionTree.lines(size) - 1;
    this.finished = new Signal(pool, line);
    this.arrivals = pool.view(Int32Array, line + 1, lines * LINE_WORDS);
    this.values = pool.view(Float64Array, line + 1, lines * LINE_DOUBLES);
    this.root = nodeCount(size) - 1;
  }

  reduce(numbers: Float64Array, combine: Combine): void {
    if (this.size === 1) return;
    const outer = accounts.begin(Doing.reductionWait);
    accounts.counts.reductions++;
    const { values } = this;
    const leaf = valuesOf(this.rank);
    const root = valuesOf(this.root);
    for (let first = 0; first < numbers.length; first += WIDTH) {
      const count = Math.min(WIDTH, numbers.length - first);
      for (let i = 0; i < count; i++) values[leaf + i] = numbers[first + i];
      values[bytesOf(this.rank)] = accounts.slowestBytes;
      if (this.climb(count, combine)) this.finished.raise();
      else this.finished.await(this.passes, this.patience);
      this.passes = (this.passes + 1) | 0;
      accounts.raiseSlowest(values[bytesOf(this.root)]);
      for (let i = 0; i < count; i++) numbers[first + i] = values[root + i];
    }
    accounts.resume(outer);
  }

  /** A sum leaves each subtree's total in its node, so a rank adds up those to the left of its path. */
  prefixSum(local: number): PrefixSum {
    // In the second entry, which the closing barrier does not write while others still read it.
    const sums = Float64Array.of(0, local);
    this.reduce(sums, add);
    let before = 0;
    let levelStart = 0;
    let place = this.rank;
    for (let levelSize = this.size; levelSize > 1; levelSize = Math.ceil(levelSize / FAN_IN)) {
      for (let elder = place - (place % FAN_IN); elder < place; elder++) {
        before += this.values[valuesOf(levelStart + elder) + 1];
      }
      levelStart += levelSize;
      place = Math.floor(place / FAN_IN);
    }
    this.reduce(sums.subarray(0, 1), add);
    return { before, total: sums[1] };
  }

  /** Returns whether this rank was the one to fill the root. */
  private climb(count: number, combine: Combine): boolean {
    const { arrivals, values } = this;
    let levelStart = 0;
    let place = this.rank;
    for (let levelSize = this.size; levelSize > 1; levelSize = Math.ceil(levelSize / FAN_IN)) {
      place = Math.floor(place / FAN_IN);
      const firstChild = levelStart + place * FAN_IN;
      const children = Math.min(FAN_IN, levelSize - place * FAN_IN);
      levelStart += levelSize;
      const parent = levelStart + place;

      const counter = parent * NODE_LINES * LINE_WORDS;
      if (Atomics.add(arrivals, counter, 1) < children - 1) return false;
      Atomics.store(arrivals, counter, 0);
      let most = 0;
      for (let k = 0; k < children; k++) most = Math.max(most, values[bytesOf(firstChild + k)]);
      values[bytesOf(parent)] = most;
      for (let i = 0; i < count; i++) {
        let result = values[valuesOf(firstChild) + i];
        for (let k = 1; k < children; k++) {
          result = combine(result, values[valuesOf(firstChild + k) + i]);
        }
        values[valuesOf(parent) + i] = result;
      }
    }
    return true;
  }
}

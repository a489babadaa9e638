import { allocate, release } from '../kernels/arena.js';
import type { Precision, Vector } from '../kernels/kernels.js';

/**
 * The strictly lower or upper part of a rank's own block, in sliced ELLPACK form: the rows of one
 * SIMD register form a slice, padded with zeros to the length of its longest row.
 */
export class Triangle {
  readonly lanes: number;
  readonly slices: number;
  readonly start: Int32Array;
  /** Byte offsets, which saves the kernels a shift for every entry. */
  readonly columns: Int32Array;
  readonly values: Vector;
  /** The longest chain of rows that depend on each other inside each slice. */
  readonly passes: Uint8Array;

  /** Entry k lies at (`row[k]`, `column[k]`); those outside the block are left out. */
  constructor(
    private readonly size: number,
    private readonly row: Int32Array,
    private readonly column: Int32Array,
    private readonly precision: Precision,
  ) {
    const { Vector } = precision;
    const lanes = (this.lanes = 16 / Vector.BYTES_PER_ELEMENT);
    const slices = (this.slices = Math.ceil(size / lanes));
    const start = (this.start = allocate(Int32Array, slices + 1));
    this.passes = allocate(Uint8Array, slices).fill(1);

    const lengths = allocate(Int32Array, slices * lanes);
    for (let k = 0; k < row.length; k++) {
      if (row[k] >= size || column[k] >= size) continue;
      lengths[row[k]]++;
      if ((row[k] ^ column[k]) < lanes) this.noteChain(Math.floor(row[k] / lanes));
    }
    for (let slice = 0; slice < slices; slice++) {
      let longest = 0;
      for (let i = slice * lanes; i < (slice + 1) * lanes; i++) {
        longest = Math.max(longest, lengths[i]);
      }
      start[slice + 1] = start[slice] + longest;
    }
    release(lengths);

    this.columns = allocate(Int32Array, start[slices] * lanes);
    this.values = allocate<Vector>(Vector, start[slices] * lanes);
  }

  /** Takes `entries[k]`, times the scales of its row and column, for each entry. */
  assign(entries: Float64Array, scales: Vector): void {
    const { size, row, column, lanes, start, columns, values } = this;
    const next = allocate(Int32Array, this.slices * lanes);
    for (let slice = 0, i = 0; slice < this.slices; slice++) {
      for (let lane = 0; lane < lanes; lane++) next[i++] = start[slice] * lanes + lane;
    }
    this.precision.kernels.placeEntries(
      columns,
      values,
      next,
      row,
      column,
      entries,
      scales,
      row.length,
      size,
    );
    release(next);
  }

  /** Each entry inside a slice may lengthen its chain by one. */
  private noteChain(slice: number): void {
    this.passes[slice] = Math.min(this.lanes, this.passes[slice] + 1);
  }
}

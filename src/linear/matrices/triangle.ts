import { allocate, padded, release } from '../../kernels/arena.js';
import type { Precision, Vector } from '../../kernels/kernels.js';

/** The rows of a slice. Sweeps are fastest where so many consecutive rows do not touch. */
const SLICE_HEIGHT = 8;
const TABLE_BYTES_A_SLICE = 8;

/**
 * The strictly lower or upper part of a rank's own block, in sliced ELLPACK form: each slice of rows
 * is padded with zeros to the length of its longest row.
 * ../../kernels/assembly/slices.ts gives the layout.
 */
export class Triangle {
  readonly slices: number;
  readonly storage: Uint8Array;
  /** A part of the storage. */
  readonly values: Vector;
  /** Each slice's first slot. */
  readonly start: Int32Array;

  /** Entry k lies at (`row[k]`, `column[k]`); those outside the block are left out. */
  constructor(
    private readonly size: number,
    private readonly row: Int32Array,
    private readonly column: Int32Array,
    private readonly precision: Precision,
  ) {
    const { kernels, Vector } = precision;
    const slices = (this.slices = Math.ceil(size / SLICE_HEIGHT));
    const start = (this.start = allocate(Int32Array, slices + 1));
    const [passes, isRuns] = [allocate(Uint8Array, slices), allocate(Uint8Array, slices)];
    const scratch = allocate(Int32Array, slices * SLICE_HEIGHT);
    const depths = allocate(Uint8Array, size);
    kernels.measureSlices(start, passes, scratch, depths, row, column, row.length, size);
    const places = start[slices] * SLICE_HEIGHT;
    const everyColumn = allocate(Int32Array, places);
    kernels.placeColumns(everyColumn, scratch, start, row, column, row.length, size);

    const tableBytes = padded(TABLE_BYTES_A_SLICE * (slices + 1));
    const columnBytes = kernels.markRuns(isRuns, everyColumn, start, size);
    const bytes = tableBytes + places * Vector.BYTES_PER_ELEMENT + columnBytes;
    const storage = (this.storage = allocate(Uint8Array, bytes));
    this.values = new Vector(
      storage.buffer as ArrayBuffer,
      storage.byteOffset + tableBytes,
      places,
    );
    kernels.layOutSlices(storage, this.values, everyColumn, start, passes, isRuns, size);
    release(passes, isRuns, scratch, depths, everyColumn);
  }

  /** Takes `entries[k]`, times the scales of its row and column, for each entry. */
  assign(entries: Float64Array, scales: Vector): void {
    this.move(1, entries, scales);
  }

  /** The reverse of `assign`. */
  read(entries: Float64Array, scales: Vector): void {
    this.move(0, entries, scales);
  }

  private move(isStoring: 0 | 1, entries: Float64Array, scales: Vector): void {
    const { size, row, column, values, start } = this;
    const next = allocate(Int32Array, this.slices * SLICE_HEIGHT);
    this.precision.kernels.moveEntries(
      isStoring,
      values,
      next,
      start,
      entries,
      scales,
      row,
      column,
      row.length,
      size,
    );
    release(next);
  }
}

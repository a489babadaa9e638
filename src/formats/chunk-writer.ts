import { writeAt } from '../support/files.js';

/** Every rank holds a few, so no larger than it takes for system calls to cost little. */
const CHUNK_BYTES = 2 ** 16;

/** Writes little-endian integers one after another, from a byte position in a file. */
export class ChunkWriter {
  private readonly file: number;
  private position: number;
  private readonly chunk = new DataView(new ArrayBuffer(CHUNK_BYTES));
  private used = 0;

  constructor(file: number, position: number) {
    this.file = file;
    this.position = position;
  }

  uint8(value: number): void {
    this.chunk.setUint8(this.reserve(1), value);
  }

  int32(value: number): void {
    this.chunk.setInt32(this.reserve(4), value, true);
  }

  /** The first `count` of `values`. */
  int32s(values: ArrayLike<number>, count: number): void {
    if (this.used + 4 * count > CHUNK_BYTES) {
      for (let index = 0; index < count; index++) this.int32(values[index]);
      return;
    }
    const { chunk, used } = this;
    for (let index = 0; index < count; index++)
      chunk.setInt32(used + 4 * index, values[index], true);
    this.used += 4 * count;
  }

  int64(value: number): void {
    this.int32(value % 2 ** 32);
    this.int32(Math.floor(value / 2 ** 32));
  }

  flush(): void {
    writeAt(this.file, this.position, new Uint8Array(this.chunk.buffer, 0, this.used));
    this.position += this.used;
    this.used = 0;
  }

  private reserve(bytes: number): number {
    if (this.used + bytes > CHUNK_BYTES) this.flush();
    this.used += bytes;
    return this.used - bytes;
  }
}

import { InputError } from '../support/errors.js';
import { formatCount } from '../support/format.js';
import type { PlainFile } from './plain-file.js';

/** What `peek` gives beyond the last byte. */
export const END = -1;
const [NEWLINE, RETURN] = Buffer.from('\n\r');

export const endsLine = (byte: number): boolean => byte === NEWLINE || byte === RETURN;

/** Small enough to stay in the processor's cache between being read and being parsed. */
const WINDOW_BYTES = 2 ** 17;

type NumberArray = Uint8Array | Int32Array | Float32Array | BigInt64Array | Float64Array;

/** A place in a file, the bytes just after it, and the binary values that they hold. */
export class ByteWindow {
  readonly path: string;
  readonly size: number;
  /** The byte order of binary values. */
  littleEndian = true;
  /** Set this for a binary file: messages then give a byte offset in place of a line. */
  binary = false;

  /** A zero follows the last valid byte, so that a loop over digits needs no other bound. */
  protected readonly bytes = Buffer.alloc(WINDOW_BYTES + 1);
  protected position = 0;
  protected end = 0;

  private readonly view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
  private readonly file: PlainFile;
  /** The offset in the file of `bytes[0]`. */
  private origin = 0;

  constructor(path: string, file: PlainFile) {
    this.path = path;
    this.file = file;
    this.size = file.size;
  }

  get offset(): number {
    return this.origin + this.position;
  }

  get bytesLeft(): number {
    return this.size - this.offset;
  }

  /** Counted from the start of the file on each call, which spares the parsing loops that work. */
  get line(): number {
    const chunk = Buffer.alloc(WINDOW_BYTES);
    let line = 1;
    for (let from = 0, last = 0; from < this.offset; from += chunk.length) {
      const length = this.file.read(chunk.subarray(0, this.offset - from), from);
      for (let at = 0; at < length; last = chunk[at++])
        if (chunk[at] === RETURN || (chunk[at] === NEWLINE && last !== RETURN)) line++;
    }
    return line;
  }

  /** Throws an InputError that gives the file and the present place, and then `problem`. */
  fail(problem: string): never {
    const place = this.binary ? `, byte ${this.offset}` : `:${this.line}`;
    throw new InputError(`${this.path}${place}: ${problem}`);
  }

  /** Refuses a count that the rest of the file cannot hold. Call it before allocating. */
  checkCount(count: number, leastBytesEach: number, things: string): number {
    if (count >= 0 && count * leastBytesEach <= this.bytesLeft) return count;
    return this.fail(
      `the file claims ${formatCount(count)} ${things}, which its last ` +
        `${formatCount(this.bytesLeft)} bytes cannot hold. It is cut short or damaged: ` +
        'write or copy it again.',
    );
  }

  /** A byte a little way ahead, or `END`. */
  peek(ahead = 0): number {
    return this.fill(ahead + 1) ? this.bytes[this.position + ahead] : END;
  }

  skip(byteCount = 1): void {
    this.seek(this.offset + byteCount);
  }

  seek(offset: number): void {
    if (offset > this.size) this.failAtEnd();
    if (offset >= this.origin && offset <= this.origin + this.end) {
      this.position = (offset - this.origin) | 0;
      return;
    }
    this.origin = offset;
    this.position = 0;
    this.end = 0;
  }

  int32(): number {
    return this.view.getInt32(this.take(4), this.littleEndian);
  }

  /** Exact up to 2⁵³. */
  int64(): number {
    const at = this.take(8);
    const { view, littleEndian } = this;
    const low = view.getUint32(littleEndian ? at : at + 4, littleEndian);
    const high = view.getInt32(littleEndian ? at + 4 : at, littleEndian);
    return high === 0 ? low : high * 2 ** 32 + low;
  }

  float32(): number {
    return this.view.getFloat32(this.take(4), this.littleEndian);
  }

  float64(): number {
    return this.view.getFloat64(this.take(8), this.littleEndian);
  }

  /** Fills `values` with binary numbers of its own type. */
  readArray(values: NumberArray): void {
    for (let done = 0; done < values.byteLength; done += WINDOW_BYTES) {
      const length = Math.min(WINDOW_BYTES, values.byteLength - done);
      const at = this.take(length);
      const piece = Buffer.from(values.buffer, values.byteOffset + done, length);
      this.bytes.copy(piece, 0, at, at + length);
      // WebAssembly, and so Haloflow, runs on little-endian machines.
      if (this.littleEndian) continue;
      if (values.BYTES_PER_ELEMENT === 4) piece.swap32();
      else piece.swap64();
    }
  }

  /** Brings the next `byteCount` bytes into the window, and says whether the file has as many. */
  protected fill(byteCount: number): boolean {
    return this.position + byteCount <= this.end || this.slide() >= byteCount;
  }

  protected failAtEnd(): never {
    this.seek(this.size);
    return this.fail('the file ends too soon. It is cut short or damaged: write or copy it again.');
  }

  /** Moves the window up to the present place, and returns how many bytes it then holds. */
  private slide(): number {
    if (this.origin + this.end < this.size) {
      this.origin += this.position;
      this.position = 0;
      this.end = this.file.read(this.bytes.subarray(0, WINDOW_BYTES), this.origin);
    }
    this.bytes[this.end] = 0;
    return this.end - this.position;
  }

  /** Passes over some bytes, and returns where in the window they are. */
  private take(byteCount: number): number {
    if (!this.fill(byteCount)) this.failAtEnd();
    this.position += byteCount;
    return this.position - byteCount;
  }
}

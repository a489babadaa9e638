// The ways in which the numbers of a Plot3D file may be stored.
import { END } from '../byte-scanner.js';
import type { ByteScanner } from '../byte-scanner.js';

/** Sizes are in bytes for a binary file, and in numbers for text. */
export interface Encoding {
  readonly fileSize: number;
  readonly integerSize: number;
  readonly realSize: number;
  /** What Fortran adds to each record: its length, before and after, in 4 or 8 bytes. */
  readonly frameSize: number;
  rewind(): void;
  integer(): number;
  real(): number;
  /** Passes over one end of a record, and says whether it suits a record of this size. */
  frame(recordSize: number): boolean;
}

const [COMMA, STAR] = Buffer.from(',*');

/** Repeat counts let a few bytes claim any number of values. No real grid comes near this. */
const MOST_VALUES_A_BYTE = 100;

/** Those that the file could have. Only its size can tell them apart. */
export function possibleEncodings(scanner: ByteScanner): Encoding[] {
  // The file begins with a count, which in binary has a zero byte.
  scanner.binary = [0, 1, 2, 3].some((ahead) => scanner.peek(ahead) === 0);
  if (!scanner.binary) return [new TextEncoding(scanner)];

  const encodings: Encoding[] = [];
  for (const frameSize of [8, 16, 0]) {
    for (const littleEndian of [true, false]) {
      for (const realSize of [8, 4]) {
        encodings.push(binaryEncoding(scanner, frameSize, littleEndian, realSize));
      }
    }
  }
  return encodings;
}

function binaryEncoding(
  scanner: ByteScanner,
  frameSize: number,
  littleEndian: boolean,
  realSize: number,
): Encoding {
  return {
    fileSize: scanner.size,
    integerSize: 4,
    realSize,
    frameSize,
    rewind() {
      scanner.seek(0);
      scanner.littleEndian = littleEndian;
    },
    integer: () => scanner.int32(),
    real: () => (realSize === 8 ? scanner.float64() : scanner.float32()),
    frame: (recordSize) =>
      frameSize === 0 || (frameSize === 8 ? scanner.int32() : scanner.int64()) === recordSize,
  };
}

/** Fortran's list-directed text: commas may part the numbers, and `3*0.5` stands for three. */
class TextEncoding implements Encoding {
  readonly fileSize: number = 0;
  readonly integerSize = 1;
  readonly realSize = 1;
  readonly frameSize = 0;

  private readonly scanner: ByteScanner;
  private readonly start: number;
  private value = 0;
  private repeatsLeft = 0;

  constructor(scanner: ByteScanner) {
    this.scanner = scanner;
    this.start = scanner.offset;
    while (scanner.skipSpace() !== END) {
      this.readRun();
      this.fileSize += this.repeatsLeft;
      if (this.fileSize > MOST_VALUES_A_BYTE * scanner.size) this.failRepeat();
    }
  }

  rewind(): void {
    this.scanner.seek(this.start);
    this.repeatsLeft = 0;
  }

  integer(): number {
    return this.real();
  }

  real(): number {
    if (this.repeatsLeft === 0) this.readRun();
    this.repeatsLeft--;
    return this.value;
  }

  frame(): boolean {
    return true;
  }

  private readRun(): void {
    const { scanner } = this;
    this.value = scanner.float();
    this.repeatsLeft = 1;
    if (scanner.peek() === STAR) {
      if (!Number.isInteger(this.value) || this.value < 1) this.failRepeat();
      scanner.skip();
      this.repeatsLeft = this.value;
      this.value = scanner.float();
    }
    if (scanner.skipSpace() === COMMA) scanner.skip();
  }

  private failRepeat(): never {
    return this.scanner.fail('no grid has such a repeat count. Write the file again.');
  }
}

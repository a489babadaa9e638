import type { ByteScanner } from '../byte-scanner.js';

/** The three kinds of number in an MSH file, whether it is text or binary. */
export class Values {
  readonly scanner: ByteScanner;
  private readonly sizeBytes: number;

  constructor(scanner: ByteScanner, sizeBytes: number) {
    this.scanner = scanner;
    this.sizeBytes = sizeBytes;
  }

  /** C's `int`. */
  integer(): number {
    return this.scanner.binary ? this.scanner.int32() : this.scanner.integer();
  }

  /** C's `size_t`. */
  size(): number {
    return this.scanner.binary && this.sizeBytes === 8 ? this.scanner.int64() : this.integer();
  }

  real(): number {
    const { scanner } = this;
    const value = scanner.binary ? scanner.float64() : scanner.float();
    if (!Number.isFinite(value)) scanner.fail(`a node lies at ${value}. Mesh the model again.`);
    return value;
  }

  /** They are not parsed, since the bounds of an empty entity are infinite. */
  skipReals(count: number): void {
    if (this.scanner.binary) this.scanner.skip(8 * count);
    else for (let k = 0; k < count; k++) this.scanner.word();
  }

  /** Refuses a count of things, with at least `valuesEach` numbers, that the file cannot hold. */
  checkCount(count: number, valuesEach: number, things: string): number {
    const leastValueBytes = this.scanner.binary ? 4 : 2;
    return this.scanner.checkCount(count, valuesEach * leastValueBytes, things);
  }

  /** A count, and then as many tags. */
  tags(): number[] {
    return Array.from({ length: this.checkCount(this.size(), 1, 'tags') }, () => this.integer());
  }

  dimension(): number {
    const dimension = this.integer();
    if (dimension >= 0 && dimension <= 3) return dimension;
    return this.scanner.fail(`${dimension} is no dimension. The file is damaged: write it again.`);
  }
}

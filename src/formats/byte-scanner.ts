import { shorten, undecodable } from '../support/text.js';
import { ByteWindow, END, endsLine } from './byte-window.js';
import { readingPlainFile } from './plain-file.js';

export { END, endsLine };

const [TAB, RETURN, SPACE, PLUS, MINUS, POINT, ZERO, NINE] = Buffer.from('\t\r +-.09');
const LONGEST_NUMBER = 512;
const LONGEST_TEXT = 2 ** 16;

/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** A table with a 1 for each byte that matches. */
const byteTable = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));

const ENDS_NUMBER = byteTable(/[\t-\r ,;*/(){}[\]]/);
const MARKS_EXPONENT = byteTable(/[de]/i);

export const isSpace = (byte: number): boolean => byte === SPACE || (byte >= TAB && byte <= RETURN);
export const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;

/** Opens a file, which may be gzipped or in UTF-16, for `scan`, and closes it whatever happens. */
export function scanFile<T>(path: string, scan: (scanner: ByteScanner) => T): T {
  return readingPlainFile(path, (file) => {
    const scanner = new ByteScanner(path, file);
    scanner.accept('\uFEFF');
    if (isUnmarkedUtf16(scanner))
      scanner.fail('this is UTF-16 without a byte-order mark. Save it as UTF-8.');
    return scan(scanner);
  });
}

/** Binary meshes are full of zeros too, but not in turn with as many letters. */
function isUnmarkedUtf16(scanner: ByteScanner): boolean {
  const start = Array.from({ length: 16 }, (_, ahead) => Math.sign(scanner.peek(ahead)));
  return /^((10)+|(01)+)$/.test(start.join(''));
}

/** Reads text, as well as binary values, from a file of any size. `scanFile` makes one. */
export class ByteScanner extends ByteWindow {
  /** Passes over white space, and returns the next byte, which it leaves unread, or `END`. */
  skipSpace(): number {
    const { bytes } = this;
    while (this.fill(1)) {
      let at = this.position;
      while (isSpace(bytes[at])) at++;
      this.position = at;
      if (at < this.end) return bytes[at];
    }
    return END;
  }

  /** Passes over `text` if it comes at once, and says whether it did. */
  accept(text: string): boolean {
    const wanted = Buffer.from(text);
    if (!wanted.every((byte, ahead) => this.peek(ahead) === byte)) return false;
    this.position += wanted.length;
    return true;
  }

  /** Moves to just after the next `text`. Without one, moves to the end and returns false. */
  skipPast(text: string): boolean {
    const length = Buffer.byteLength(text);
    while (this.fill(length)) {
      const found = this.bytes.subarray(0, this.end).indexOf(text, this.position);
      if (found >= 0) {
        this.position = found + length;
        return true;
      }
      this.position = this.end - length + 1;
    }
    this.seek(this.size);
    return false;
  }

  /** The text up to the first byte that `endsText`, which stays unread, or to the file's end. */
  textUntil(endsText: (byte: number) => boolean): string {
    let length = 0;
    for (let byte = this.peek(); byte !== END && !endsText(byte); byte = this.peek(length)) {
      if (++length > LONGEST_TEXT) {
        this.fail('a word or line runs on without end. Check that this is the right file.');
      }
    }
    this.position += length;
    return this.bytes.toString('utf8', this.position - length, this.position);
  }

  /** The next run of bytes without white space. It is empty only at the end of the file. */
  word(): string {
    this.skipSpace();
    return this.textUntil(isSpace);
  }

  /** The rest of the line, trimmed. Moves to the start of the next one. */
  restOfLine(): string {
    const text = this.textUntil(endsLine);
    this.accept('\r');
    this.accept('\n');
    return text.trim();
  }

  /** Moves to the end of the line, however long it is. */
  skipLine(): void {
    while (this.fill(1) && !endsLine(this.bytes[this.position])) this.position++;
  }

  /** The next whole number. White space or punctuation such as `)` or `;` must follow it. */
  integer(): number {
    const { bytes } = this;
    let at = this.startNumber();
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;

    const firstDigit = at;
    let value = 0;
    while (isDigit(bytes[at])) value = 10 * value + (bytes[at++] - ZERO);
    if (at === firstDigit || value > Number.MAX_SAFE_INTEGER || !this.endsNumber(at)) {
      this.failExpecting('a whole number');
    }
    this.position = at;
    return negative ? 0 - value : value;
  }

  /** The next finite number, correctly rounded. Fortran's `1D+00` is one too. */
  float(): number {
    const { bytes } = this;
    let at = this.startNumber();
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;

    const firstDigit = at;
    let digits = 0;
    let power = 0;
    while (isDigit(bytes[at])) digits = 10 * digits + (bytes[at++] - ZERO);
    const hasWholePart = at > firstDigit;
    if (bytes[at] === POINT) {
      for (at++; isDigit(bytes[at]); power--) digits = 10 * digits + (bytes[at++] - ZERO);
    }
    if (!hasWholePart && power === 0) this.failExpecting('a number');

    if (MARKS_EXPONENT[bytes[at]]) {
      const sign = bytes[++at] === MINUS ? -1 : 1;
      if (sign < 0 || bytes[at] === PLUS) at++;
      if (!isDigit(bytes[at])) this.failExpecting('a number');
      let exponent = 0;
      while (isDigit(bytes[at])) exponent = 10 * exponent + (bytes[at++] - ZERO);
      power += sign * exponent;
    }
    if (!this.endsNumber(at)) this.failExpecting('a number');

    const size = roundOnce(digits, power) ?? this.parseSlowly(firstDigit, at);
    this.position = at;
    return negative ? -size : size;
  }

  /** Fails with what should have come next, and what does. */
  failExpecting(wanted: string): never {
    if (this.skipSpace() === END) this.failAtEnd();
    this.fill(LONGEST_NUMBER);
    const end = Math.min(this.end, this.position + LONGEST_NUMBER);
    const [word] = this.bytes.toString('utf8', this.position, end).split(/\s/);
    const found = shorten(word.replace(/\p{Cc}/gu, undecodable));
    return this.fail(
      `expected ${wanted}, but found "${found}". Correct the file or write it again.`,
    );
  }

  private startNumber(): number {
    this.skipSpace();
    this.fill(LONGEST_NUMBER);
    return this.position;
  }

  private endsNumber(at: number): boolean {
    if (at - this.position >= LONGEST_NUMBER) return false;
    return ENDS_NUMBER[this.bytes[at]] === 1 || at === this.end;
  }

  private parseSlowly(start: number, end: number): number {
    const value = Number(this.bytes.toString('latin1', start, end).replace(/d/i, 'e'));
    return Number.isFinite(value) ? value : this.failExpecting('a finite number');
  }
}

/** digits × 10^power, if both factors are exact, so that one operation rounds (Clinger 1990). */
function roundOnce(digits: number, power: number): number | undefined {
  if (digits > Number.MAX_SAFE_INTEGER || Math.abs(power) >= POWERS_OF_TEN.length) return undefined;
  return power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power];
}

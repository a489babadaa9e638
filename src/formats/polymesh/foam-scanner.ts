import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { formatCount } from '../../support/format.js';
import type { Range } from '../../support/ranges.js';
import { sharedArray } from '../../support/shared-array.js';
import { shorten, undecodable } from '../../support/text.js';
import { END, isDigit, isSpace, scanFile, type ByteScanner } from '../byte-scanner.js';

/** The tokens of each keyword's value. */
export type Entries = Map<string, string[]>;

export const REMEDY = 'Correct the file or write the mesh again.';

const [SLASH, QUOTE, OPEN_BRACE] = Buffer.from('/"{');
const PUNCTUATION = new Set(Buffer.from('(){};'));
/** Only the faces of one cell make a uniform list, whose length no file size would bound. */
const LONGEST_UNIFORM_LIST = 10_000;
/** No entry that is used has more tokens, so later ones are passed over. */
const LONGEST_VALUE = 10_000;
/** The numbers in an item of each kind of list that a binary file holds as raw bytes. */
const COMPONENTS = new Map(
  Object.entries({ label: 1, scalar: 1, vector: 3, symmTensor: 6, tensor: 9 }).map(
    ([type, count]) => [`List<${type}>`, count],
  ),
);
/** In bytes, the usual one first. */
const WIDTHS = { label: [4, 8], scalar: [8, 4] };
type NumberKind = keyof typeof WIDTHS;

/** The path of a polyMesh's file, which may be gzipped, if it is there. */
export function findFoamFile(folder: string, name: string): string | undefined {
  return [name, `${name}.gz`].map((file) => join(folder, file)).find(existsSync);
}

export function scanFoamFile<T>(folder: string, name: string, scan: (file: FoamScanner) => T): T {
  const path = findFoamFile(folder, name) ?? join(folder, name);
  return scanFile(path, (bytes) => scan(new FoamScanner(bytes)));
}

/** The tokens, dictionaries and lists of an OpenFOAM file, in the form that its header gives. */
export class FoamScanner {
  readonly bytes: ByteScanner;
  private readonly className: string;
  private readonly isBinary: boolean = false;
  /** In bytes, once they are known. */
  private readonly widths: Partial<Record<NumberKind, number>>;

  constructor(bytes: ByteScanner) {
    this.bytes = bytes;
    this.next();
    if (!bytes.accept('FoamFile')) bytes.failExpecting('the header "FoamFile"');
    const header = this.dictionary();
    const [format = 'ascii'] = header.get('format') ?? [];
    if (format !== 'ascii' && format !== 'binary') {
      bytes.fail(`the format is "${shorten(format)}", not ascii or binary. ${REMEDY}`);
    }
    const [architecture = ''] = header.get('arch') ?? [];
    this.className = header.get('class')?.[0] ?? '';
    this.isBinary = format === 'binary';
    this.widths = {
      label: this.width(architecture, 'label'),
      scalar: this.width(architecture, 'scalar'),
    };
    bytes.littleEndian = !architecture.includes('MSB');
  }

  /** The header's class, which must be one of these. */
  expectClass(...known: string[]): string {
    if (known.includes(this.className)) return this.className;
    const problem = `the header's class is "${shorten(this.className)}", not ${known.join(' or ')}.`;
    return this.bytes.fail(`${problem} ${REMEDY}`);
  }

  /** Passes over white space and comments, and returns the next byte, which it leaves unread. */
  next(): number {
    const { bytes } = this;
    for (;;) {
      const byte = bytes.skipSpace();
      if (byte !== SLASH) return byte;
      if (bytes.accept('//')) bytes.skipLine();
      else if (bytes.accept('/*')) bytes.skipPast('*/');
      else return byte;
    }
  }

  isNext(symbol: string): boolean {
    return this.next() === symbol.charCodeAt(0);
  }

  expect(symbol: string): void {
    if (!this.isNext(symbol)) this.bytes.failExpecting(`"${symbol}"`);
    this.bytes.skip();
  }

  /** A word, a number, the text between quotes, or one mark of punctuation. */
  token(): string {
    const { bytes } = this;
    const first = this.next();
    if (first === END) bytes.failExpecting('more');
    if (first === QUOTE) {
      bytes.skip();
      const text = bytes.textUntil((byte) => byte === QUOTE);
      bytes.skip();
      return text;
    }
    if (PUNCTUATION.has(first) || first === SLASH) {
      bytes.skip();
      return String.fromCharCode(first);
    }
    return bytes.textUntil((byte) => isSpace(byte) || PUNCTUATION.has(byte) || byte === SLASH);
  }

  /** In Unicode's composed form, as a case's names are. */
  private name(): string {
    const name = this.token();
    if (!name.includes(undecodable)) return name.normalize();
    return this.bytes.fail(`the name "${shorten(name)}" is not in UTF-8. Save the file as UTF-8.`);
  }

  /** `readValue` may read a keyword's value itself, up to its `;`, and then returns true. */
  dictionary(readValue?: (keyword: string) => boolean): Entries {
    const entries: Entries = new Map();
    this.expect('{');
    while (!this.isNext('}')) {
      const keyword = this.token();
      if (keyword === ';') continue;
      entries.set(keyword, readValue?.(keyword) ? [] : this.value());
    }
    this.expect('}');
    return entries;
  }

  /** Calls `read` for each item of a list of named dictionaries, with the dictionary unread. */
  namedItems(read: (name: string) => void): void {
    if (isDigit(this.next())) this.bytes.integer();
    this.expect('(');
    while (!this.isNext(')')) read(this.name());
    this.expect(')');
  }

  /** The length before a list, or else the number of items between its brackets. */
  listLength(things: string): number {
    if (this.isNext('(')) return this.countItems();
    const length = this.bytes.integer();
    const isUniform = this.next() === OPEN_BRACE;
    if (isUniform && length >= 0 && length <= LONGEST_UNIFORM_LIST) return length;
    return this.bytes.checkCount(length, 2, things);
  }

  /** The part of a list that follows its `length`. Its labels lie from 0 to below `limit`. */
  forEachLabel(
    length: number,
    limit: number,
    thing: string,
    take: (label: number, at: number) => void,
  ): void {
    if (this.isNext('{')) {
      this.expect('{');
      const label = this.checkLabel(this.integer(), limit, thing);
      for (let at = 0; at < length; at++) take(label, at);
      return this.expect('}');
    }
    // An empty binary list has no brackets.
    if (length === 0 && !this.isNext('(')) return;
    this.openList('label', length);
    for (let at = 0; at < length; at++) take(this.checkLabel(this.label(), limit, thing), at);
    this.expect(')');
  }

  /** How many vectors a list has, and x, y, z of those in the range that is `wanted` of so many. */
  vectorList(wanted: (count: number) => Range): { count: number; vectors: Float64Array } {
    const count = this.bytes.checkCount(this.listLength('points'), 7, 'points');
    const { start, end } = wanted(count);
    const vectors = sharedArray(Float64Array, 3 * (end - start));
    this.openList('scalar', 3 * count);
    for (let k = 0; k < count; k++) {
      if (!this.isBinary) this.expect('(');
      for (let axis = 0; axis < 3; axis++) {
        const value = this.scalar();
        if (k >= start && k < end) vectors[3 * (k - start) + axis] = value;
      }
      if (!this.isBinary) this.expect(')');
    }
    this.expect(')');
    return { count, vectors };
  }

  private width(architecture: string, type: NumberKind): number | undefined {
    const bits = new RegExp(`${type}=(\\d+)`).exec(architecture)?.[1];
    if (bits === undefined || !this.isBinary) return undefined;
    if (bits === '32' || bits === '64') return Number(bits) / 8;
    const problem = `a ${type} has ${shorten(bits)} bits here, and only 32 or 64 can be read.`;
    return this.bytes.fail(`${problem} Convert the mesh to ASCII with foamFormatConvert.`);
  }

  /** The tokens up to a `;`, or those of a dictionary within this one. */
  private value(): string[] {
    const tokens: string[] = [];
    const isDictionary = this.isNext('{');
    let depth = 0;
    while (depth > 0 || !(isDictionary ? tokens.length > 0 : this.isNext(';'))) {
      if (this.isNext('{')) depth++;
      if (this.isNext('}') && --depth < 0) this.bytes.failExpecting('";"');
      const token = this.token();
      if (tokens.length < LONGEST_VALUE) tokens.push(token);
      if (this.isBinary && COMPONENTS.has(token)) this.skipRawList(token);
    }
    return tokens;
  }

  /** Looks ahead through a list with no length. A number just before a bracket is an item's own. */
  private countItems(): number {
    const start = this.bytes.offset;
    let count = 0;
    let previous = this.token();
    for (let depth = 1; depth > 0;) {
      const token = this.token();
      const followsLength = token === '(' && previous !== '(' && previous !== ')';
      if (depth === 1 && token !== ')' && !followsLength) count++;
      if (token === '(') depth++;
      if (token === ')') depth--;
      previous = token;
    }
    this.bytes.seek(start);
    return count;
  }

  private skipRawList(type: string): void {
    const count = this.listLength('items') * (COMPONENTS.get(type) ?? 1);
    if (!this.isNext('(')) return;
    const kind = type === 'List<label>' ? 'label' : 'scalar';
    this.openList(kind, count);
    this.bytes.skip(count * (this.widths[kind] ?? 0));
    this.expect(')');
  }

  /** openfoam.org's header gives no widths, so they are found from where the first list ends. */
  private openList(kind: NumberKind, count: number): void {
    this.expect('(');
    // Lines mean nothing once binary values have begun.
    this.bytes.binary = this.isBinary;
    if (!this.isBinary || count === 0) return;
    const [usual] = WIDTHS[kind];
    this.widths[kind] ??= WIDTHS[kind].find((width) => this.endsListAt(count * width)) ?? usual;
  }

  /** Text follows a list, whereas a number that happens to start with a bracket goes on with zeros. */
  private endsListAt(byteCount: number): boolean {
    const { bytes } = this;
    const { offset } = bytes;
    if (byteCount >= bytes.bytesLeft) return false;
    bytes.skip(byteCount);
    const isEnd = bytes.accept(')') && [0, 1, 2].every((ahead) => bytes.peek(ahead) !== 0);
    bytes.seek(offset);
    return isEnd;
  }

  private integer(): number {
    this.next();
    return this.bytes.integer();
  }

  private label(): number {
    if (!this.isBinary) return this.integer();
    return this.widths.label === 4 ? this.bytes.int32() : this.bytes.int64();
  }

  private checkLabel(label: number, limit: number, thing: string): number {
    if (label >= 0 && label < limit) return label;
    const range = `the range from 0 to ${formatCount(limit - 1)}`;
    return this.bytes.fail(`${thing} ${label} is outside ${range}. ${REMEDY}`);
  }

  private scalar(): number {
    const { bytes } = this;
    if (!this.isBinary) {
      this.next();
      return bytes.float();
    }
    const value = this.widths.scalar === 4 ? bytes.float32() : bytes.float64();
    return Number.isFinite(value) ? value : bytes.fail(`a coordinate is ${value}. ${REMEDY}`);
  }
}

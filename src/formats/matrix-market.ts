// Reads NIST's Matrix Market format. matrix-market-writer.ts writes vectors in it.
import type { Triplets } from '../linear/whole-matrix.js';
import { usableMemory } from '../parallel/machine.js';
import { formatBytes, formatCount } from '../support/format.js';
import { didYouMean } from '../support/suggest.js';
import { shorten } from '../support/text.js';
import { END, endsLine, isSpace, scanFile, type ByteScanner } from './byte-scanner.js';

const PERCENT = '%'.charCodeAt(0);
const BANNER = '%%MatrixMarket matrix coordinate real general';

/** Indices are 32-bit, and an entry is listed from both its ends. */
const MOST_ENTRIES = 1e9;
/** For the triplets, the compressed matrix and the solver's own copies. */
const BYTES_AN_ENTRY = 100;

/** What an entry's mirror image is multiplied by; 0 if the file lists both. */
const MIRROR_SIGNS = { general: 0, symmetric: 1, 'skew-symmetric': -1 };
const SYMMETRIES = Object.keys(MIRROR_SIGNS) as (keyof typeof MIRROR_SIGNS)[];

interface Header {
  readonly isArray: boolean;
  readonly isPattern: boolean;
  readonly mirrorSign: number;
  readonly height: number;
  readonly width: number;
  /** The entries that the file lists. */
  readonly count: number;
}

export function readMatrix(path: string): Triplets {
  return scanFile(path, (scanner) => {
    const header = readHeader(scanner);
    const { height, width, count, mirrorSign } = header;
    if (height !== width) {
      scanner.fail(`the matrix is ${shapeOf(header)}, which is not square. Give a square one.`);
    }
    const capacity = mirrorSign === 0 ? count : 2 * count;
    checkRoom(scanner, capacity);

    const rows = new Int32Array(capacity);
    const columns = new Int32Array(capacity);
    const values = new Float64Array(capacity);
    let filled = 0;
    readEntries(scanner, header, (row, column, value) => {
      rows[filled] = row;
      columns[filled] = column;
      values[filled++] = value;
    });
    return {
      size: height,
      rows: rows.subarray(0, filled),
      columns: columns.subarray(0, filled),
      values: values.subarray(0, filled),
    };
  });
}

/** The right-hand side for a matrix of `size` rows, as one column or one row. */
export function readVector(path: string, size: number): Float64Array {
  return scanFile(path, (scanner) => {
    const header = readHeader(scanner);
    const { height, width } = header;
    if (Math.min(height, width) !== 1 || Math.max(height, width) !== size) {
      const wanted = shapeOf({ height: size, width: 1 });
      scanner.fail(`the right-hand side is ${shapeOf(header)}. Give one that is ${wanted}.`);
    }
    const vector = new Float64Array(size);
    readEntries(scanner, header, (row, column, value) => (vector[row + column] += value));
    return vector;
  });
}

const shapeOf = ({ height, width }: Pick<Header, 'height' | 'width'>): string =>
  `${formatCount(height)} × ${formatCount(width)}`;

function checkRoom(scanner: ByteScanner, entries: number): void {
  const most = Math.min(MOST_ENTRIES, Math.floor(usableMemory() / BYTES_AN_ENTRY));
  if (entries <= most) return;
  scanner.fail(
    `the matrix has ${formatCount(entries)} entries, and the limit with ` +
      `${formatBytes(usableMemory())} of memory is ${formatCount(most)}. Use a smaller one.`,
  );
}

/** Stops on the line of sizes, so that a complaint about them is placed there. */
function readHeader(scanner: ByteScanner): Header {
  if (!/^%%?MatrixMarket$/i.test(scanner.word())) {
    scanner.fail(`this is not a Matrix Market file. Its first line should be like "${BANNER}".`);
  }
  readKeyword(scanner, ['matrix']);
  const isArray = readKeyword(scanner, ['coordinate', 'array']) === 'array';
  const fields = isArray ? ['real', 'integer'] : ['real', 'integer', 'pattern'];
  const isPattern = readKeyword(scanner, fields) === 'pattern';
  const symmetry = readKeyword(scanner, SYMMETRIES);
  const mirrorSign = MIRROR_SIGNS[symmetry];
  endLine(scanner);

  if (!findLine(scanner)) scanner.failExpecting('the sizes');
  const height = readInRange(scanner, 'the number of rows', 1, MOST_ENTRIES);
  const width = readInRange(scanner, 'the number of columns', 1, MOST_ENTRIES);
  if (mirrorSign !== 0 && height !== width) {
    scanner.fail(`a ${shapeOf({ height, width })} matrix cannot be ${symmetry}. Call it general.`);
  }
  const whole = mirrorSign === 0 ? height * width : (height * (height + mirrorSign)) / 2;
  const count = isArray ? whole : readInRange(scanner, 'the number of entries', 0, Infinity);
  endLine(scanner);

  // Each number takes a digit and a separator.
  const numbers = (isArray ? 0 : 2) + (isPattern ? 0 : 1);
  scanner.checkCount(count, 2 * numbers, 'entries');
  return { isArray, isPattern, mirrorSign, height, width, count };
}

function readKeyword<Word extends string>(scanner: ByteScanner, words: readonly Word[]): Word {
  const wanted = words.map((word) => `"${word}"`).join(' or ');
  expectMore(scanner, wanted);
  const word = scanner.word().toLowerCase() as Word;
  if (words.includes(word)) return word;
  if (word === 'complex' || word === 'hermitian') {
    scanner.fail(`${word} matrices are not supported. Write the system in real form.`);
  }
  const found = JSON.stringify(shorten(word));
  return scanner.fail(`expected ${wanted}, but found ${found}.${didYouMean(word, words)}`);
}

/** Gives `add` each entry that is not zero, and any mirror image, counting from 0. */
function readEntries(
  scanner: ByteScanner,
  { isArray, isPattern, mirrorSign, height, width, count }: Header,
  add: (row: number, column: number, value: number) => void,
): void {
  // An array goes down each column: all of it, or from the diagonal, or from just below that.
  const topOf = (column: number): number =>
    mirrorSign === 0 ? 0 : column + Number(mirrorSign < 0);
  let column = 0;
  let row = topOf(column) - 1;
  let triangle = 0;

  for (let k = 0; k < count; k++) {
    if (!findLine(scanner)) {
      const share = `${formatCount(k)} of its ${formatCount(count)} entries`;
      scanner.fail(`the file ends after ${share}. Correct the count, or copy the file again.`);
    }
    if (!isArray) {
      row = readInRange(scanner, 'the row', 1, height) - 1;
      column = readInRange(scanner, 'the column', 1, width) - 1;
    } else if (++row === height) row = topOf(++column);
    if (!isPattern) expectMore(scanner, 'a value');
    const value = isPattern ? 1 : scanner.float();
    endLine(scanner);
    if (value === 0) continue;

    add(row, column, value);
    if (mirrorSign < 0 && row === column) {
      scanner.fail('a skew-symmetric matrix has nothing on its diagonal. Call it general.');
    }
    if (mirrorSign === 0 || row === column) continue;
    triangle ||= Math.sign(row - column);
    if (triangle !== Math.sign(row - column)) {
      scanner.fail('the file lists entries on both sides of the diagonal. Call it general.');
    }
    add(column, row, mirrorSign * value);
  }
  if (findLine(scanner)) {
    scanner.fail(
      `there are more entries than the ${formatCount(count)} stated. Correct the sizes.`,
    );
  }
}

function readInRange(scanner: ByteScanner, name: string, least: number, most: number): number {
  expectMore(scanner, name);
  const value = scanner.integer();
  if (value >= least && value <= most) return value;
  const bound = value < least ? `at least ${least}` : `at most ${formatCount(most)}`;
  return scanner.fail(`${name} is ${value}, and must be ${bound}. Correct the file.`);
}

/** Passes over comments and blank lines, and says whether anything follows. */
function findLine(scanner: ByteScanner): boolean {
  let byte = scanner.skipSpace();
  for (; byte === PERCENT; byte = scanner.skipSpace()) scanner.skipLine();
  return byte !== END;
}

/** Passes over blanks, and says whether the line holds more than a comment. */
function lineGoesOn(scanner: ByteScanner): boolean {
  let byte = scanner.peek();
  for (; !endsLine(byte) && isSpace(byte); byte = scanner.peek()) scanner.skip();
  return !endsLine(byte) && byte !== END && byte !== PERCENT;
}

function expectMore(scanner: ByteScanner, wanted: string): void {
  if (lineGoesOn(scanner)) return;
  scanner.fail(`expected ${wanted}, but the line ends. Correct the file or write it again.`);
}

function endLine(scanner: ByteScanner): void {
  if (lineGoesOn(scanner)) scanner.failExpecting('the end of the line');
}

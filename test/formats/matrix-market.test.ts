import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readMatrix, readVector } from '#src/formats/matrix-market';
import { writeVector } from '#src/formats/matrix-market-writer';
import { temporaryFolder } from '../support/system.js';
import { fromRows, toRows } from '../support/systems.js';
import { writeMatrix } from '../support/write-matrix.js';

const banner = (kind) => `%%MatrixMarket matrix ${kind}\n`;
const GENERAL = banner('coordinate real general');
const SAMPLE = `${GENERAL}% note\n\n2 2 4\n1 1 1.5\n2 1 -2e0\n\n2 2 1\n2 2 3`;

function fileOf(contents) {
  const path = join(temporaryFolder(), 'A.mtx');
  writeFileSync(path, contents);
  return path;
}

test.each([
  ['array real general', '2 2\n1\n2\n3\n4', '1,3;2,4'],
  ['array integer symmetric', '3 3\n1\n2\n3\n4\n5\n6', '1,2,3;2,4,5;3,5,6'],
  ['array real skew-symmetric', '3 3\n1\n2\n3', '0,-1,-2;1,0,-3;2,3,0'],
  ['coordinate pattern symmetric', '2 2 2\n1 1\n2 1', '1,1;1,0'],
  ['COORDINATE Real Skew-Symmetric', '2 2 1\n1 2 5', '0,5;-5,0'],
])('%s is read', (kind, body, rows) => {
  expect(toRows(readMatrix(fileOf(banner(kind) + body))).join(';')).toBe(rows);
});

test.each([
  ['plain text', SAMPLE],
  ['CRLF after a BOM', `\uFEFF${SAMPLE.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\uFEFF${SAMPLE}`, 'utf16le')],
  ['gzip', gzipSync(SAMPLE)],
])('%s is read, and repeats add up', (_, contents) => {
  expect(toRows(readMatrix(fileOf(contents))).join(';')).toBe('1.5,0;-2,4');
});

test.each([
  ['1 1 1\n1 1 1', ':1: this is not a Matrix Market file'],
  [banner('coordinate complex general'), ':1: complex matrices are not supported'],
  [banner('coordinate real symetric'), 'Did you mean "symmetric"?'],
  [`${GENERAL}2 3 1\n1 1 1`, ':2: the matrix is 2 × 3, which is not square'],
  [`${GENERAL}9 9 1000000000000\n1 1 1`, ':2: the file claims 1,000,000,000,000 entries'],
  [`${banner('array real general')}1000000 1000000\n1`, ':2: the file claims 1,000,000,000,000'],
  [`${GENERAL}2 2 1\n0 1 1`, ':3: the row is 0, and must be at least 1'],
  [`${GENERAL}2 2 1\n1 3 1`, ':3: the column is 3, and must be at most 2'],
  [`${GENERAL}2 2 1\n1 1 NaN`, ':3: expected a number, but found "NaN"'],
  [`${GENERAL}2 2 2\n1 1\n2 2 1.000`, ':3: expected a value, but the line ends'],
  [`${GENERAL}2 2 1\n1 1 1 0`, ':3: expected the end of the line'],
  [`${GENERAL}2 2 2\n1 1 1.000000`, ':3: the file ends after 1 of its 2 entries'],
  [`${GENERAL}2 2 1\n1 1 1\n2 2 1`, ':4: there are more entries than the 1 stated'],
  [
    `${banner('coordinate real symmetric')}2 2 2\n2 1 1\n1 2 1`,
    ':4: the file lists entries on both',
  ],
])('%j is refused', (text, message) => expect(() => readMatrix(fileOf(text))).toThrow(message));

test('carriage returns alone end lines too', () => {
  expect(readMatrix(fileOf(SAMPLE.replaceAll('\n', '\r')))).toEqual(readMatrix(fileOf(SAMPLE)));
});

test('a right-hand side may be sparse, but must fit the matrix', () => {
  const path = fileOf(`${GENERAL}3 1 1\n2 1 7`);
  expect([...readVector(path, 3)]).toEqual([0, 7, 0]);
  expect(() => readVector(path, 4)).toThrow(':2: the right-hand side is 3 × 1');
});

test('what is written reads back exactly', () => {
  const path = fileOf('');
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const three = (item) => fc.array(item, { minLength: 3, maxLength: 3 });
  const property = fc.property(three(three(number)), (rows) => {
    writeMatrix(path, fromRows(rows));
    expect(toRows(readMatrix(path))).toEqual(rows);
    writeVector(path, rows[0]);
    expect([...readVector(path, 3)]).toEqual(rows[0]);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('mangled text gives a sound matrix or a placed error', () => {
  const path = fileOf('');
  const scrap = fc.constantFrom(
    '',
    ' ',
    '\n',
    '%',
    '-',
    '0',
    '7',
    '1e999',
    '99999999999',
    'é',
    '.',
  );
  const edit = fc.tuple(fc.nat(SAMPLE.length), fc.nat(3), scrap);
  const apply = (text, [at, length, insert]) =>
    text.slice(0, at) + insert + text.slice(at + length);
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
    writeFileSync(path, edits.reduce(apply, SAMPLE));
    let matrix;
    try {
      matrix = readMatrix(path);
    } catch (error) {
      return error.name === 'InputError' && /A\.mtx:\d+: /.test(error.message);
    }
    const { size, rows, columns, values } = matrix;
    return [...rows, ...columns].every((i) => i >= 0 && i < size) && values.every(Number.isFinite);
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

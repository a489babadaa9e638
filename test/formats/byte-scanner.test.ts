import { closeSync, openSync, writeSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { END, scanFile } from '#src/formats/byte-scanner';
import { fileWith } from '../support/mesh-files.js';
import { temporaryFolder } from '../support/system.js';

const scan = (contents, read) => scanFile(fileWith(contents), read);

function allFloats(scanner) {
  const values = [];
  while (scanner.skipSpace() !== END) values.push(scanner.float());
  return values;
}

test("numbers round as JavaScript's own parser does, across many windows", () => {
  const doubles = fc.oneof(
    fc.double({ min: -1e300, max: 1e300, noNaN: true }),
    fc.integer().map((value) => value / 7919),
  );
  const texts = fc
    .sample(doubles, { seed: 1, numRuns: 5000 })
    .flatMap((x) => [String(x), x.toPrecision(16), x.toExponential(6), x.toPrecision(25)]);
  texts.push('9007199254740993', '1e23', '.5', '5.', '+1E+2', '-0', '1e-400');
  expect(scan(texts.join(' '), allFloats)).toEqual(texts.map(Number));
});

test('Fortran exponents are read', () => {
  expect(scan('1D+00 -2.5d-1 1.00000000000000000000D2', allFloats)).toEqual([1, -0.25, 100]);
});

test.each(['1.2.3', '1e', '-', '.', 'nan', '1e999', '12abc'])('%s is refused by line', (word) => {
  expect(() => scan(`1\r\n2\r\n ${word} 4`, allFloats)).toThrow(
    new RegExp(`mesh:3: expected a (finite )?number, but found "${word}"`),
  );
});

test('a whole number ends at punctuation, but not at a decimal point', () => {
  expect(scan('-12(', (scanner) => [scanner.integer(), scanner.accept('(')])).toEqual([-12, true]);
  expect(() => scan('1.5', (scanner) => scanner.integer())).toThrow('expected a whole number');
});

const TEXT = 'entrée du haut \r\n  42 end';
test.each([
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16 with a mark', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
  ['gzip', gzipSync(TEXT)],
  ['text with carriage returns alone', TEXT.replace(/\r?\n/g, '\r')],
])('%s reads as plain text', (_, bytes) => {
  const read = (scanner) => [
    scanner.restOfLine(),
    scanner.integer(),
    scanner.word(),
    scanner.peek(),
  ];
  expect(scan(bytes, read)).toEqual(['entrée du haut', 42, 'end', END]);
});

test('UTF-16 without a mark is named', () => {
  expect(() => scan(Buffer.from(TEXT, 'utf16le'), () => {})).toThrow(/without a byte-order mark/);
});

test('gzip that is cut short or expands without measure is refused', () => {
  expect(() => scan(gzipSync(TEXT).subarray(0, 20), allFloats)).toThrow('unexpected end of file');
  const member = gzipSync(Buffer.alloc(2 ** 20));
  expect(() => scan(Buffer.concat(Array(32).fill(member)), allFloats)).toThrow('expands far more');
});

test.each([true, false])('binary values and arrays, little-endian: %s', (littleEndian) => {
  const reals = Float64Array.from({ length: 40_000 }, (_, k) => k / 3);
  const view = new DataView(new ArrayBuffer(16 + reals.byteLength));
  view.setInt32(0, -7, littleEndian);
  view.setBigInt64(4, -(2n ** 40n) - 1n, littleEndian);
  view.setFloat32(12, 0.5, littleEndian);
  reals.forEach((value, k) => view.setFloat64(16 + 8 * k, value, littleEndian));

  scan(view, (scanner) => {
    Object.assign(scanner, { littleEndian, binary: true });
    expect([scanner.int32(), scanner.int64(), scanner.float32()]).toEqual([
      -7,
      -(2 ** 40) - 1,
      0.5,
    ]);
    const found = new Float64Array(reals.length);
    scanner.readArray(found);
    expect(found.every((value, k) => value === reals[k])).toBe(true);
    expect(() => scanner.int32()).toThrow('mesh, byte 320016: the file ends too soon');
  });
});

test('text is found even where it straddles two windows', () => {
  const text = `${'x'.repeat(2 ** 17 - 2)}$End 7`;
  const read = (scanner) => [scanner.skipPast('$End'), scanner.integer(), scanner.skipPast('$End')];
  expect(scan(text, read)).toEqual([true, 7, false]);
});

test('places beyond 4 GiB are reached', () => {
  const path = fileWith('');
  const file = openSync(path, 'r+');
  writeSync(file, '12.5', 5e9); // The hole before it takes no room on disk.
  closeSync(file);
  scanFile(path, (scanner) => {
    scanner.skip(5e9);
    expect([scanner.float(), scanner.offset, scanner.bytesLeft]).toEqual([12.5, 5e9 + 4, 0]);
  });
});

test('a folder and a missing file are explained', () => {
  const folder = temporaryFolder();
  expect(() => scanFile(folder, allFloats)).toThrow('not an ordinary file');
  expect(() => scanFile(`${folder}/none`, allFloats)).toThrow('does not exist');
});

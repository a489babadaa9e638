import fc from 'fast-check';
import { expect, test } from 'vitest';
import { interpolate } from '#src/expression/table';
import { parseTable } from '#src/formats/table-file';

const ROWS = { inputs: [0, 1.5, 1200], values: [293, -0.25, 1e6] };

test.each([
  '0,293\n1.5,-0.25\n1200,1e6',
  'time, T\n0, 293\n1.5, -0.25\n1200, 1000000\n\n',
  'Furnace log 2024\n\n"time, s","T"\n"0","293"\n"1.5","-.25"\n,\n"1200","1E+06"\n',
  'sep=;\nZeit;Wert;\n0;293;\n1,5;\u22120,25;\n1200;1,0E+06;\n;;\n',
  't\tT\n0\t293\n1,5\t-0,25\n1200\t1000000\n',
  '# time  value\n  0    293\n  1.5  -0.25\n# later\n1200  +1e6\n',
  't,T\n0,293\n"1,5","-0,25"\n1200,1000000\n',
])('%j is read', (text) => expect(parseTable(text, 'a.csv')).toEqual(ROWS));

test('a column is picked by its heading', () => {
  expect(parseTable('t,inner,outer\n0,1,2\n5,3,4', 'a.csv', 'outer').values).toEqual([2, 4]);
});

test.each([
  ['t,a,b\n0,1,2', /a\.csv:2: There are 3 columns.*one of a, b/],
  ['0,1\n5,2 K', /a\.csv:2: Expected a number in column 2, but found "2 K"/],
  ['0,1\n5\n6,2', /a\.csv:2: Expected a number/],
  ['0,1\n5,2\n4,3', /a\.csv:3: The first column must rise/],
  ['0,"1,234"\n5,2', /a\.csv:1: "1,234" may hold a decimal or a thousands mark/],
  ['0;1.234\n5;2,5', /a\.csv:1: "1\.234" may hold/],
  ['00:01,5\n00:02,6', /a\.csv:1: Expected a number in column 1/],
  ['wall,time (s)\n293,0', /a\.csv:1: The column "time \(s\)" has to come first/],
  ['t,T\n', /no rows of numbers/],
  ['0,1\n"5,2\n', /a\.csv:2: A quotation mark/],
])('%j is refused', (text, message) => expect(() => parseTable(text, 'a.csv')).toThrow(message));

test('any text gives finite, rising rows or a placed error', () => {
  const piece = fc.constantFrom(
    '0',
    '7',
    '1e999',
    '-',
    '.',
    ',',
    ';',
    '\t',
    ' ',
    '"',
    '\n',
    '\n',
    't',
    '#',
  );
  const property = fc.property(fc.string({ unit: piece, maxLength: 40 }), (text) => {
    let rows;
    try {
      rows = parseTable(text, 'a.csv');
    } catch (error) {
      return void expect(error).toMatchObject({
        name: 'InputError',
        message: expect.stringMatching(/^a\.csv:\d+: /),
      });
    }
    expect([...rows.inputs, ...rows.values].every(Number.isFinite)).toBe(true);
    expect(rows.inputs).toEqual(rows.inputs.toSorted((a, b) => a - b));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('a table is linear between rows, jumps at a repeated one, and is level beyond its ends', () => {
  const { at } = interpolate({
    over: 'time',
    rows: { inputs: [1, 3, 3, 4], values: [10, 20, 0, 8] },
  });
  expect([0, 2, 3, 3.5, 9].map((t) => at(0, 0, 0, t))).toEqual([10, 15, 20, 4, 8]);
});

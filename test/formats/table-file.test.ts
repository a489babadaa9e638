import fc from 'fast-check';
import { expect, test } from 'vitest';
import { interpolate } from '#src/expression/table';
import { decodeText } from '#src/formats/decode';
import { TableFile } from '#src/formats/table/table-file';

const parseTable = (text, path, column, over = 'time') =>
  new TableFile(text, path).rows(over, column);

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

test.each([
  [
    'a unit after a spaced heading',
    'time [s]  inner  outer  ambient\n0  9  4  2\n5  8  3  1',
    'inner',
  ],
  ['headings of two words', 'time  inner wall  outer wall\n0  9  4\n5  8  3', 'inner wall'],
  ['a row of units', 'time,wall,gas\ns,K,K\n0,9,4\n5,8,3', 'wall'],
  ['a title and units in brackets', 'Run 7,,\nt (s),gas (K),wall (K)\n0,4,9\n5,3,8', 'wall'],
  ['headings in a comment', '# time\tgas\twall\n0\t4\t9\n5\t3\t8', 'wall'],
  ['numbers for headings', 'time,1,2\n0,4,9\n5,3,8', '2'],
  ['an empty first column', ';t;a;b\n;0;9;\n;5;8;1', 'a'],
  ['the other form of an accent', 't,e\u0301,b\n0,9,4\n5,8,3', '\u00e9'],
])('a column is found under %s', (_, text, column) => {
  expect(parseTable(text, 'a.csv', column)).toEqual({ inputs: [0, 5], values: [9, 8] });
});

test.each([
  ['gas,wall,time\n300,293,0\n500,450,20', 'wall', /:1: The column "time" has to come first/],
  ['time\tT\n0\t950\n600\t1,200', undefined, /:3: "1,200" may hold a decimal or a thousands mark/],
  ['time;T\n0;950\n600;1.200', undefined, /:3: "1.200" may hold/],
  ['time,T\nO,300\n100,400', undefined, /:2: "O, 300" is neither headings nor a row of numbers/],
  ['t,a,b\n0s,1K,2K\n1,2,3', 'a', /:2: "0s, 1K, 2K" is neither/],
  ['time inner wall outer\n0 9 4', 'inner', /:2: This row has 3 cells, but line 1 has 4 headings/],
  ['t a b\n0 9 4\n1   4', 'a', /:3: This row has 2 cells/],
  ['t,a,b\n0,,4', 'a', /:2: .* the cell is empty/],
  ['time (min),T\n0,9', undefined, /:1: .* read as seconds/],
  ['T [K],k\n300,9', undefined, /:1: .* Add "over: temperature"/],
  ['t,T\n0,1\n#N/A,2\n2,3', undefined, /:3: .* found "#N\/A"/],
  ['t,a,a\n0,1,2', 'a', /:1: There is no single column "a"/],
])('%j with the column %s is refused', (text, column, message) => {
  expect(() => parseTable(text, 'a.csv', column)).toThrow(message);
});

test('a table in Windows-1252 is read, unless an accent is needed', () => {
  const text = decodeText(Buffer.from('t;côté;mur °C\n0;1;2', 'latin1'));
  expect(() => parseTable(text, 'a.csv', 'côté')).toThrow(/:1: .* Save the file as UTF-8/);
  expect(parseTable(decodeText(Buffer.from('t;°C\n0;1', 'latin1')), 'a.csv').values).toEqual([1]);
});

test('a table in any dialect gives its own numbers, or a message with the line', () => {
  const dialect = fc.record({
    delimiter: fc.constantFrom(',', ', ', ';', '\t', '  '),
    locale: fc.constantFrom('en', 'de', 'fr', 'de-CH'),
    useGrouping: fc.boolean(),
    above: fc.subarray(['Furnace log', '']),
    units: fc.boolean(),
  });
  const number = fc
    .tuple(fc.nat(2000), fc.constantFrom(1, 4, 8))
    .map(([top, bottom]) => top / bottom);
  const property = fc.property(dialect, fc.array(number, { minLength: 3 }), (form, values) => {
    const { delimiter, locale, useGrouping, above, units } = form;
    const inputs = values.map((_, k) => 300.5 * k);
    const show = (value) => value.toLocaleString(locale, { useGrouping });
    const rows = values.map((value, k) => [inputs[k], 7, value].map(show));
    const table = [['time', 'gas', 'wall'], ...(units ? [['s', 'K', 'K']] : []), ...rows];
    const text = [...above, ...table.map((row) => row.join(delimiter))].join('\n');
    let found;
    try {
      found = parseTable(text, 'a.csv', 'wall');
    } catch (error) {
      const clashes = delimiter.includes(',') && show(0.5).includes(',');
      if (!useGrouping && !clashes) throw error;
      return void expect(error.message).toMatch(/^a\.csv:\d+: /);
    }
    expect(found).toEqual({ inputs, values });
  });
  fc.assert(property, { seed: 22, numRuns: 1000 });
});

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

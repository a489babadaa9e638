import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CsvWriter } from '#src/formats/csv';
import { InputError } from '#src/support/errors';
import { temporaryFolder } from '../support/system.js';

test.each([
  ['centre', 'centre'],
  ['a,"b"', '"a,""b"""'],
  ['two\nlines', '"two\nlines"'],
  ['a;=1', '"a;=1"'],
  ['=1+1', "'=1+1"],
  ['-x', "'-x"],
  ['@SUM(A1,A2)', `"'@SUM(A1,A2)"`],
])('the name %j stays text, and numbers stay numbers', (name, written) => {
  const path = join(temporaryFolder(), 'probes.csv');
  const csv = new CsvWriter(path, ['time', name]);
  csv.row([0.1 + 0.2, -1e-30]);
  csv.close();
  expect(readFileSync(path, 'utf8')).toBe(`time,${written}\n0.30000000000000004,-1e-30\n`);
});

test('rows reach the file when flushed or when the buffer fills, and only once', () => {
  const path = join(temporaryFolder(), 'residuals.csv');
  const lines = () => readFileSync(path, 'utf8').split('\n').slice(0, -1);
  const csv = new CsvWriter(path, ['step']);
  csv.flush();
  expect(lines()).toEqual(['step']);

  const steps = Array.from({ length: 30_000 }, (_, step) => step);
  for (const step of steps) csv.row([step]);
  expect(lines().length).toBeGreaterThan(1);
  csv.close();
  expect(lines()).toEqual(['step', ...steps.map(String)]);
});

test('a missing folder is bad input', () => {
  expect(() => new CsvWriter(join(temporaryFolder(), 'missing', 'a.csv'), [])).toThrow(InputError);
});

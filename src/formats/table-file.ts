// Tables of numbers, as people type them and as spreadsheets of any locale save them.
import { CsvError, parse } from 'csv-parse/sync';
import type { TableRows } from '../expression/table.js';
import { InputError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import { shorten } from '../support/text.js';

const MOST_ROWS = 1_000_000;
const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?$/;

interface Row {
  readonly cells: string[];
  readonly line: number;
}

type Refuse = (line: number, message: string) => never;

/**
 * The first column and one other. Lines above the numbers are a title and then headings; `column`
 * picks a heading, and is needed if there is a choice.
 */
export function parseTable(text: string, path: string, column?: string): TableRows {
  const refuse: Refuse = (line, message) => {
    throw new InputError(`${path}:${line}: ${message}`);
  };
  const plain = text.replaceAll('\u2212', '-').replaceAll('\u00a0', ' ');
  const delimiter = findDelimiter(plain);
  const rows = splitRows(plain, delimiter, refuse);
  const first = rows.findIndex(
    ({ cells }) => cells.some((cell) => NUMBER.test(cell)) && !/^\p{L}/u.test(cells[0]),
  );
  if (first < 0) refuse(1, 'There are no rows of numbers. Give two columns, such as "0, 293".');
  const body = rows.slice(first);
  const index = findColumn(rows[first - 1], body, column, refuse);

  const heading = rows[first - 1]?.cells[index] ?? '';
  if (/^(t|[Tt]ime|TIME)\s*($|[([/,])/.test(heading)) {
    refuse(rows[first - 1].line, `The column "${heading}" has to come first. Swap the columns.`);
  }

  const numberIn = numberReader(body, index, delimiter, refuse);
  const inputs = body.map((row) => numberIn(row, 0));
  checkRising(inputs, body, refuse);
  return { inputs, values: body.map((row) => numberIn(row, index)) };
}

/** A comma is taken for a decimal one, unless the two columns in use leave that in doubt. */
function numberReader(
  body: readonly Row[],
  valueColumn: number,
  delimiter: string,
  refuse: Refuse,
): (row: Row, column: number) => number {
  const hasCommas = body.some(
    ({ cells }) => cells[0].includes(',') || cells[valueColumn]?.includes(','),
  );
  const mayBeThousands = (cell: string): boolean =>
    cell.includes('.') || (delimiter === ',' && /^[-+]?[1-9]\d{0,2},\d{3}$/.test(cell));

  return ({ cells, line }, column) => {
    const cell = cells[column] ?? '';
    const value = Number(cell.replace(',', '.'));
    if (!NUMBER.test(cell) || !Number.isFinite(value)) {
      const problem = `Expected a number in column ${column + 1}, but found "${shorten(cell)}".`;
      refuse(line, `${problem} Write it plainly, with no unit or thousands mark.`);
    }
    if (hasCommas && mayBeThousands(cell)) {
      refuse(line, `"${cell}" may hold a decimal or a thousands mark. Use decimal points alone.`);
    }
    return value;
  };
}

/** An input may come twice, which makes a jump. */
function checkRising(inputs: readonly number[], body: readonly Row[], refuse: Refuse): void {
  for (let k = 1; k < inputs.length; k++) {
    const [input, previous] = [inputs[k], inputs[k - 1]];
    if (input > previous || (input === previous && input !== inputs[k - 2])) continue;
    const problem = `The first column must rise, but ${input} follows ${previous}.`;
    refuse(body[k].line, `${problem} Sort the rows.`);
  }
}

/** From the last line that starts with a number. A comma is the last resort, as it may be a decimal one. */
function findDelimiter(text: string): string {
  const line = text.split('\n').findLast((candidate) => /^[\s"]*[-+.,]?\d/.test(candidate)) ?? '';
  const outsideQuotes = line.replace(/"[^"]*"/g, '0').trim();
  const found = [';', '|', '\t'].find((mark) => outsideQuotes.includes(mark));
  return found ?? (outsideQuotes.includes(',') && !/\d +[-+.\d]/.test(outsideQuotes) ? ',' : ' ');
}

function splitRows(text: string, delimiter: string, refuse: Refuse): Row[] {
  const rows: Row[] = [];
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      comment: '#',
      comment_no_infix: true,
      relax_column_count: true,
      relax_quotes: true,
      on_record(record: string[], { lines: line }) {
        let cells = record.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
        if (delimiter === ' ') cells = cells.filter((cell) => cell !== '');
        while (cells.at(-1) === '') cells.pop();
        if (cells.length > 0) rows.push({ cells, line });
        if (rows.length > MOST_ROWS) refuse(line, 'The table passes a million rows. Thin it out.');
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    refuse((rows.at(-1)?.line ?? 0) + 1, 'A quotation mark is not closed. Close it or remove it.');
  }
  return rows;
}

function findColumn(
  header: Row | undefined,
  body: Row[],
  column: string | undefined,
  refuse: Refuse,
): number {
  const headings = header?.cells.slice(1) ?? [];
  const line = header?.line ?? body[0].line;
  const width = column === undefined ? 2 : headings.length + 1;
  const wide = body.find(({ cells }) => cells.length > width);
  if (column === undefined) {
    if (!wide) return 1;
    const choice =
      headings.length > 1 ? ` Name one of ${shorten(headings.join(', '))} with "column".` : '';
    refuse(
      wide.line,
      `There are ${wide.cells.length} columns, where 2 were expected.${choice || ' Write decimals with a point.'}`,
    );
  }
  const matches = headings.filter((heading) => heading.normalize() === column.normalize());
  if (matches.length !== 1) {
    const known =
      didYouMean(column, headings) || ` The headings are: ${shorten(headings.join(', '))}.`;
    refuse(line, `There is no single column "${column}".${known}`);
  }
  if (wide)
    refuse(
      wide.line,
      'This row has more cells than there are headings. Write decimals with a point.',
    );
  return headings.indexOf(matches[0]) + 1;
}

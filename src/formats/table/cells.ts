// Splits the text of a table into cells.
import { CsvError, parse } from 'csv-parse/sync';

const MOST_ROWS = 1_000_000;
/** Such a cell, as #N/A or #DIV/0!, does not start a comment. */
const SPREADSHEET_ERROR = /^#(N\/?[AVD]|[A-Z][A-Z/0]+[!?])(?=[,;\t])/gm;

export interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

export type Refuse = (line: number, message: string) => never;

/** From the last line that starts with a number. A comma is the last resort, as it may be a decimal one. */
export function findDelimiter(lines: readonly string[]): string {
  const line = lines.findLast((candidate) => /^[\s",;|]*[-+.]?\d/.test(candidate)) ?? '';
  const outsideQuotes = line.replace(/"[^"]*"/g, '0').replace(/^[ \t]+| +$/g, '');
  const found = [';', '|'].find((mark) => outsideQuotes.includes(mark));
  if (found) return found;
  if (/,\s|\s,/.test(outsideQuotes)) return ',';
  if (outsideQuotes.includes('\t')) return '\t';
  return outsideQuotes.includes(',') && !/\d +[-+.\d]/.test(outsideQuotes) ? ',' : ' ';
}

/** The rows that are neither empty nor comments. */
export function splitRows(text: string, delimiter: string, refuse: Refuse): Row[] {
  const rows: Row[] = [];
  try {
    parse(text.replace(SPREADSHEET_ERROR, '"$&"'), {
      delimiter: delimiter === ' ' ? [' ', '\t'] : delimiter,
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
  return withoutEmptyColumns(rows);
}

/** Spreadsheets save the margin to the left of a table, and any gaps in it. */
function withoutEmptyColumns(rows: Row[]): Row[] {
  const used = new Set<number>();
  for (const { cells } of rows) cells.forEach((cell, index) => cell && used.add(index));
  if (rows.every(({ cells }) => cells.length <= used.size)) return rows;
  return rows.map(({ cells, line }) => ({ cells: cells.filter((_, k) => used.has(k)), line }));
}

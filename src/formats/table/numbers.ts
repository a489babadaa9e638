// Reads the numbers of a table, where a point or a comma may mark decimals or thousands.
import { shorten, undecodable } from '../../support/text.js';
import type { Refuse, Row } from './cells.js';

const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?$/;
/** Such a number reads well with its mark taken either way. */
const TWO_READINGS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const HUNDREDS = /^[-+]?[1-9]\d\d$/;

export const isNumber = (cell = ''): boolean => NUMBER.test(cell);

export class Numbers {
  /** The marks that some number of the table shows to be decimal ones, as in 0,5. */
  private readonly decimalMarks: readonly string[];

  constructor(
    private readonly body: readonly Row[],
    private readonly delimiter: string,
    private readonly refuse: Refuse,
  ) {
    const shows = (cell: string, mark: string): boolean =>
      cell.includes(mark) && isNumber(cell) && !TWO_READINGS.test(cell);
    this.decimalMarks = ['.', ','].filter((mark) =>
      body.some(({ cells }) => cells.some((cell) => shows(cell, mark))),
    );
  }

  column(index: number): number[] {
    const { body, refuse } = this;
    const marks = this.trustedMarks(index);
    return body.map(({ cells, line }) => {
      const cell = cells[index] ?? '';
      const value = Number(cell.replace(',', '.'));
      if (!isNumber(cell) || !Number.isFinite(value)) refuse(line, describeMisfit(cell, index));
      if (TWO_READINGS.test(cell) && !marks.some((mark) => cell.includes(mark))) {
        const [whole, decimal] = [cell.replace(/[.,]/, ''), `${cell.replace(',', '.')}0`];
        refuse(
          line,
          `"${cell}" may hold a decimal or a thousands mark. Write ${decimal} or ${whole}.`,
        );
      }
      return value;
    });
  }

  /** Those that are decimal marks in a column, even before three digits. */
  private trustedMarks(index: number): readonly string[] {
    const { body, delimiter, decimalMarks } = this;
    if (decimalMarks.length > 0) return decimalMarks.length === 1 ? decimalMarks : [];
    if (delimiter === ',' || delimiter === ' ') return ['.'];
    // Any spreadsheet writes tabs, and in 950 and 1.200 the mark may part the thousands.
    if (body.some(({ cells }) => HUNDREDS.test(cells[index] ?? ''))) return [];
    return [delimiter === ';' ? ',' : '.'];
  }
}

function describeMisfit(cell: string, index: number): string {
  if (cell === '')
    return `Expected a number in column ${index + 1}, but the cell is empty. Fill it in, or remove the row.`;
  const problem = `Expected a number in column ${index + 1}, but found "${shorten(cell)}".`;
  if (cell.includes(undecodable))
    return `${problem} It has bytes that are not Unicode. Save the file as UTF-8.`;
  return `${problem} Write it plainly, with no unit or thousands mark.`;
}

// Tables of numbers, as people type them and as spreadsheets of any locale save them.
import type { TableRows } from '../../expression/table.js';
import { InputError } from '../../support/errors.js';
import { shorten } from '../../support/text.js';
import { findDelimiter, splitRows, type Refuse, type Row } from './cells.js';
import { Headings, joinWords, type Argument } from './headings.js';
import { isNumber, Numbers } from './numbers.js';

/** Headings are looked for in so many rows above the numbers. */
const MOST_HEADING_ROWS = 4;

export class TableFile {
  private readonly refuse: Refuse;
  private readonly delimiter: string;
  private readonly body: readonly Row[];
  private readonly headings: Headings;
  private readonly numbers: Numbers;

  /** `path` is for messages. */
  constructor(text: string, path: string) {
    const refuse: Refuse = (this.refuse = (line, message) => {
      throw new InputError(`${path}:${line}: ${message}`);
    });
    const plain = text
      .normalize()
      .replaceAll('\u2212', '-')
      .replace(/[\u00a0\u202f]/g, ' ');
    const lines = plain.split('\n');
    const delimiter = (this.delimiter = findDelimiter(lines));
    const rows = splitRows(plain, delimiter, refuse);
    const first = rows.findIndex(({ cells }) => cells.some(isNumber) && !/^\p{L}/u.test(cells[0]));
    if (first < 0) refuse(1, 'There are no rows of numbers. Give two columns, such as "0, 293".');
    const body = (this.body = rows.slice(first));
    const [{ line, cells }] = body;

    let above = rows.slice(0, first).slice(-MOST_HEADING_ROWS).reverse();
    if (first === 0) above = commentedHeadings(lines[line - 2], line - 1, delimiter);
    if (delimiter === ' ')
      above = above.map((row) => joinWords(row, lines[row.line - 1], cells.length));
    this.headings = new Headings(above, line, refuse);
    this.numbers = new Numbers(body, delimiter, refuse);
  }

  /** The first column and one other. `column` picks a heading, and is needed if there is a choice. */
  rows(over: Argument, column?: string): TableRows {
    const { headings, numbers, body } = this;
    const width = body[0].cells.length;
    const index = column === undefined ? this.onlyColumn() : this.namedColumn(column);
    headings.checkNearest(index, width, column);
    headings.checkArgument(over, width);
    const inputs = numbers.column(0);
    const values = numbers.column(index);
    this.checkRising(inputs);
    return { inputs, values };
  }

  private onlyColumn(): number {
    const wide = this.body.find(({ cells }) => cells.length > 2);
    if (!wide) return 1;
    const others = this.headings.main?.cells.slice(1) ?? [];
    const advice =
      others.length > 1
        ? `Name one of ${shorten(others.join(', '))} with "column".`
        : 'Write decimals with a point, and no thousands marks.';
    return this.refuse(
      wide.line,
      `There are ${wide.cells.length} columns, where 2 were expected. ${advice}`,
    );
  }

  private namedColumn(column: string): number {
    const { row, index } = this.headings.find(column.normalize());
    const width = row.cells.length;
    // Between spaces, an empty cell or a heading of two words would shift the columns.
    const isSpaced = this.delimiter === ' ';
    const misfit = this.body.find(({ cells }) =>
      isSpaced ? cells.length !== width : cells.length > width,
    );
    if (!misfit) return index;
    const advice = isSpaced
      ? 'Fill in every cell, and put headings of several words in quotes.'
      : 'Give every column a heading, and write decimals with a point and no thousands marks.';
    return this.refuse(
      misfit.line,
      `This row has ${misfit.cells.length} cells, but line ${row.line} has ${width} headings. ${advice}`,
    );
  }

  /** An input may come twice, which makes a jump. */
  private checkRising(inputs: readonly number[]): void {
    for (let k = 1; k < inputs.length; k++) {
      const [input, previous] = [inputs[k], inputs[k - 1]];
      if (input > previous || (input === previous && input !== inputs[k - 2])) continue;
      const problem = `The first column must rise, but ${input} follows ${previous}.`;
      this.refuse(this.body[k].line, `${problem} Sort the rows.`);
    }
  }
}

/** Gnuplot and OpenFOAM put the headings in a comment, just above the numbers. */
function commentedHeadings(text: string | undefined, line: number, delimiter: string): Row[] {
  if (!text?.startsWith('#')) return [];
  const cells = text
    .slice(1)
    .trim()
    .split(delimiter === ' ' ? /\s+/ : delimiter);
  const headings = cells.map((cell) => cell.trim());
  return headings.some(isNumber) ? [] : [{ cells: headings, line }];
}

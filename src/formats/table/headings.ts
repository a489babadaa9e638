// Finds a table's columns from the rows above its numbers: titles, headings and units.
import type { TableSetting } from '../../expression/table.js';
import { didYouMean } from '../../support/suggest.js';
import { shorten, undecodable } from '../../support/text.js';
import type { Refuse, Row } from './cells.js';
import { isNumber } from './numbers.js';

/** What the first column holds. */
export type Argument = TableSetting['over'] | 'distance';

const UNIT = /\s*[([].*[)\]]$/;
/** Headings that leave no doubt of what a column holds. */
const SURE: Partial<Record<Argument, RegExp>> = {
  time: /^(t|[Tt]ime|TIME)\s*($|[([/,])/,
  temperature: /^([Tt]emp(erature|\.)?|TEMP(ERATURE)?)\s*($|[([/,])|^T\s*[([/,]\s*(K|°C)/,
};
/** Headings that may mean it. */
const LIKELY: Partial<Record<Argument, RegExp>> = {
  time: /[Tt]ime|TIME|Zeit|[Tt]emps\b|[Tt]iempo|[Ss]ec|^t\b|^[([]?s[)\]]?$/,
  temperature: /[Tt]emp|^T/,
};
const NOT_SECONDS = /(?:^|[([/,_]\s*|\bin )(ms|min|minutes?|h|hrs?|hours?|days?)[)\]]?$/i;

export class Headings {
  /** `rows` are those above the numbers, the nearest first. `line` is where the numbers start. */
  constructor(
    private readonly rows: readonly Row[],
    private readonly line: number,
    private readonly refuse: Refuse,
  ) {}

  /** The row that has a heading, and its column. Failing an exact match, its unit and its capitals may differ. */
  find(column: string): { row: Row; index: number } {
    const bare = (cell: string): string => cell.replace(UNIT, '');
    const fits = [
      (cell: string) => cell === column,
      (cell: string) => bare(cell) === column,
      (cell: string, index: number) =>
        index > 0 && bare(cell).toLowerCase() === column.toLowerCase(),
    ];
    for (const isMatch of fits) {
      const matches = this.rows.flatMap((row) =>
        row.cells.flatMap((cell, index) => (isMatch(cell, index) ? { row, index } : [])),
      );
      const [match] = matches;
      if (!match) continue;
      if (matches.some(({ index }) => index !== match.index))
        this.refuse(match.row.line, `There is no single column "${column}". Rename all but one.`);
      if (match.index === 0)
        this.refuse(
          match.row.line,
          `"${column}" is the first column, which the others are given against. Name another.`,
        );
      return match;
    }
    const { cells, line } = this.main ?? { cells: [], line: this.line };
    const headings = cells.slice(1);
    let advice =
      didYouMean(column, headings) || ` The headings are: ${shorten(headings.join(', '))}.`;
    if (headings.length === 0) advice = ' Add a row of headings.';
    if (headings.some((heading) => heading.includes(undecodable)))
      advice = ' Some headings have bytes that are not Unicode. Save the file as UTF-8.';
    return this.refuse(line, `There is no column "${column}".${advice}`);
  }

  /** The row that names the columns: the first of the widest, since units come after names. */
  get main(): Row | undefined {
    const width = Math.max(0, ...this.rows.map(({ cells }) => cells.length));
    return this.rows.findLast(({ cells }) => cells.length === width);
  }

  /** Refuses a first row of numbers that a slip has made look like a title. */
  checkNearest(index: number, width: number, column?: string): void {
    const [{ cells, line } = { cells: [], line: 0 }] = this.rows;
    if (cells.length !== width || cells[index] === column || LIKELY.time?.test(cells[0])) return;
    if (!isNumber(cells[index]) && !cells.every((cell) => /^[-+.]?\d/.test(cell))) return;
    this.refuse(
      line,
      `"${shorten(cells.join(', '))}" is neither headings nor a row of numbers. Correct it or, ` +
        'if it is a title, start it with #.',
    );
  }

  /** Refuses a table whose headings say that its first column is not what the case takes it for. */
  checkArgument(over: Argument, width: number): void {
    const rows = this.rows.filter(({ cells }) => cells.length >= width).slice(0, 2);
    const isNamed = rows.some(({ cells }) => LIKELY[over]?.test(cells[0]));
    for (const { cells, line } of rows) {
      const stray = !isNamed && cells.slice(1).find((cell) => SURE[over]?.test(cell));
      if (stray) this.refuse(line, `The column "${stray}" has to come first. Swap the columns.`);
      if (over !== 'time') continue;
      if (SURE.temperature?.test(cells[0]))
        this.refuse(
          line,
          `The first column is "${cells[0]}", but is taken as time. Add "over: temperature".`,
        );
      if (NOT_SECONDS.test(cells[0]))
        this.refuse(
          line,
          `The first column is headed "${shorten(cells[0])}", but times are read as seconds. Convert them.`,
        );
    }
  }
}

/** Where spaces part the columns, they may also be inside a heading, as in "time [s]". */
export function joinWords({ cells, line }: Row, text: string, width: number): Row {
  const withUnits = cells
    .join('\n')
    .replace(/\n(?=[([])|\n(?=[^([]*[)\]])/g, ' ')
    .split('\n');
  const wide = text
    .replace(/^\s*#?/, '')
    .trim()
    .split(/\s{2,}|\t/);
  return { cells: [withUnits, wide].find(({ length }) => length === width) ?? withUnits, line };
}

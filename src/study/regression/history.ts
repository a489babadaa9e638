// Stored results over the commits that they were taken at.
import type { LineChart } from '../../report/page.js';
import { plural } from '../../support/format.js';
import { NONE, sheetOf, tableOf, threeDigits, type Column } from '../columns.js';
import { median } from '../medians.js';
import type { Presentation } from '../presentation.js';
import type { Results } from './results.js';

const COUNTS = ['linearIterations', 'kernelBytes'];

/** `history` is in the order of its dates. */
export function presentHistory(history: readonly Results[]): Presentation {
  const names = [
    ...new Set(history.flatMap(({ benchmarks }) => benchmarks.map(({ name }) => name))),
  ];
  const entries = history.map((results, k) => ({ ...results, number: k + 1 }));
  type Entry = (typeof entries)[number];
  const figureOf =
    (name: string, figure: string) =>
    ({ benchmarks }: Entry): number | undefined => {
      const found = benchmarks.find((benchmark) => benchmark.name === name);
      return figure === 'seconds' ? found && median(found.seconds) : found?.counts?.[figure];
    };
  const chartOf = (figure: string, title: string): LineChart => ({
    kind: 'lines',
    title,
    x: { label: 'Entry of the table' },
    y: { label: `${title}, over the first` },
    series: names.flatMap((name, colour) => {
      const values = entries.map(figureOf(name, figure));
      const first = values.find(Boolean);
      return first
        ? {
            name,
            colour,
            style: 'points' as const,
            x: entries.map(({ number }) => number),
            y: values.map((value = NaN) => value / first),
          }
        : [];
    }),
  });
  const heading: Column<Entry>[] = [
    ['Entry', ({ number }) => String(number)],
    ['Label', ({ label }) => label],
    ['Date', ({ date }) => date.slice(0, 10)],
    ['Processor', ({ machine }) => machine.processor],
  ];
  const times = names.map((name): Column<Entry> => [
    `${name}, s`,
    (entry) => {
      const seconds = figureOf(name, 'seconds')(entry);
      return seconds === undefined ? NONE : threeDigits(seconds);
    },
  ]);
  const isMixed = new Set(history.map(({ machine }) => machine.processor)).size > 1;
  return {
    title: 'History of benchmarks',
    subtitle: `${plural(history.length, 'stored result')}.${isMixed ? ' They are from different processors, so only their counts compare.' : ''}`,
    tables: [tableOf('Median times', entries, [...heading, ...times])],
    charts: {
      'time.svg': chartOf('seconds', 'Time'),
      'iterations.svg': chartOf(COUNTS[0], 'Linear iterations'),
      'bytes.svg': chartOf(COUNTS[1], 'Bytes moved'),
    },
    sheets: {
      'history.csv': sheetOf(entries, [
        ...heading,
        ...names.flatMap((name) =>
          ['seconds', ...COUNTS].map((figure): Column<Entry, number | undefined> => [
            `${name}.${figure}`,
            figureOf(name, figure),
          ]),
        ),
      ]),
    },
  };
}

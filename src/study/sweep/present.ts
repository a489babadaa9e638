import { group } from 'd3-array';
import type { LineChart, Series } from '../../report/page.js';
import { describePath } from '../../report/run/quantities.js';
import { formatNumber, plural } from '../../support/format.js';
import { NONE, sheetOf, tableOf, type Column } from '../columns.js';
import { setting, type Presentation } from '../presentation.js';
import type { Member, Sweep } from './measure.js';
const MOST = { columns: 6, curves: 8 };
const MINOR = /\.(l2|standardDeviation|volume)$/;

/** A value as the user typed it. */
export const plain = (value: string): string => value.replace(/^"(.*)"$/s, '$1');

function chartOf({ names, members }: Sweep, result: string): LineChart {
  const curves = group(members, ({ values }) =>
    names
      .slice(1)
      .map((name, k) => `${name} = ${plain(values[k + 1])}`)
      .join(', '),
  );
  const series = [...curves].slice(0, MOST.curves).map(([name, own]): Series => {
    const sorted = own.toSorted((a, b) => Number(a.values[0]) - Number(b.values[0]));
    return {
      name,
      style: 'points',
      x: sorted.map(({ values }) => Number(values[0])),
      y: sorted.map(({ results }) => results?.[result] ?? NaN),
    };
  });
  return {
    kind: 'lines',
    title: describePath(result).title,
    x: { label: names[0] },
    y: { label: describePath(result).label },
    series,
  };
}

export function presentSweep(sweep: Sweep): Presentation {
  const { names, members } = sweep;
  const all = [...new Set(members.flatMap(({ results = {} }) => Object.keys(results)))];
  const solved = members.flatMap(({ results }) => (results ? [results] : []));
  const varying = all.filter(
    (name) =>
      !MINOR.test(name) &&
      solved.some(
        (own) => formatNumber(own[name] ?? NaN, 7) !== formatNumber(solved[0][name] ?? NaN, 7),
      ),
  );
  const shown = (varying.length > 0 ? varying : all).slice(0, MOST.columns);
  const given = names.map((name, k): Column<Member> => [name, ({ values }) => plain(values[k])]);
  const failed = members.filter(({ failure }) => failure);
  const isNumeric = members.every(({ values }) => Number.isFinite(Number(values[0])));
  return {
    title: `Sweep of ${sweep.case}`,
    subtitle: `${plural(members.length, 'member')}${failed.length > 0 ? `, of which ${failed.length} failed` : ''}.`,
    tables: [
      tableOf(
        'Results',
        members,
        [
          ...given,
          ...shown.map((name): Column<Member> => [
            name,
            ({ results }) =>
              results?.[name] === undefined ? NONE : formatNumber(results[name], 6),
          ]),
        ],
        'In SI units. sweep.csv has every result.',
      ),
      ...(failed.length > 0
        ? [
            tableOf('Failures', failed, [
              ...given,
              ['Cause', ({ failure }) => failure?.message ?? ''],
            ]),
          ]
        : []),
      setting(sweep),
    ],
    charts: Object.fromEntries(
      (isNumeric ? shown : []).map((name, k) => [`sweep-${k + 1}.svg`, chartOf(sweep, name)]),
    ),
    sheets: {
      'sweep.csv': sheetOf(members, [
        ...names.map((name, k): Column<Member, number | string> => [
          name,
          ({ values }) =>
            Number.isFinite(Number(values[k])) ? Number(values[k]) : plain(values[k]),
        ]),
        ['status', ({ failure }) => (failure ? 'failed' : 'completed')],
        ...all.map((name): Column<Member, number | undefined> => [
          name,
          ({ results }) => results?.[name],
        ]),
        ['message', ({ failure }) => failure?.message],
      ]),
    },
  };
}

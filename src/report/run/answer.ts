// The numbers that a run was made for, from summary.json.
import { centroidOf } from '../../formats/vtu-shapes.js';
import { shorten } from '../../support/text.js';
import type { Facts, Table } from '../page.js';
import type { Cut } from './cut.js';
import { show, labelOf } from './quantities.js';
import type { Results, StoredSummary } from './results.js';

const MOST_ROWS = 40;
const MOST_PEAKS = 8;
type Value = number | null | undefined | readonly (number | null)[];
type Row = [label: string, text: string];

/** A vector's rounding errors are shown as 0. */
function showValue(value: Value): string {
  if (value === undefined) return '';
  if (typeof value !== 'object' || value === null) return show(value, 5);
  const size = Math.hypot(...value.map(Number));
  return `(${value.map((part) => show(Math.abs(Number(part)) < 1e-6 * size ? 0 : part, 4)).join(', ')})`;
}

const fieldsOf = ({ fields, temperature }: StoredSummary): NonNullable<StoredSummary['fields']> =>
  fields ?? (temperature ? { temperature } : {});

/** From each patch that fluid enters by to each that it leaves by. */
function pressureDrops({ patches = {} }: StoredSummary): Row[] {
  const openings = Object.entries(patches).map(([name, readings]) => ({
    name,
    pressure: Number(readings.pressure),
    inflow: Object.entries(readings).reduce(
      (sum, [key, value]) => sum + (/^flowRate(\.|$)/.test(key) ? Number(value) : 0),
      0,
    ),
  }));
  const least = 1e-6 * Math.max(0, ...openings.map(({ inflow }) => Math.abs(inflow)));
  const [inlets, outlets] = [1, -1].map((sign) =>
    openings.filter(({ inflow }) => sign * inflow > least).slice(0, 3),
  );
  return inlets.flatMap((from) =>
    outlets.map((to): Row => [
      `Pressure drop, ${shorten(from.name)} to ${shorten(to.name)} (Pa)`,
      show(from.pressure - to.pressure, 5),
    ]),
  );
}

/** Of each kind, the few that are not negligible beside the largest. An opening's force is only its pressure. */
function loads({ patches = {} }: StoredSummary): Row[] {
  const sizeOf = (value: Value): number => Math.hypot(...[value ?? 0].flat().map(Number));
  const walls = Object.entries(patches).filter(
    ([, own]) => !Object.entries(own).some(([key, value]) => key.startsWith('flowRate') && value),
  );
  return ['force', 'forceCoefficient', 'heatFlow', 'nusselt'].flatMap((kind) => {
    const sorted = walls.toSorted(([, a], [, b]) => sizeOf(b[kind]) - sizeOf(a[kind]));
    return sorted
      .filter(([, own]) => sizeOf(own[kind]) > 1e-4 * sizeOf(sorted[0][1][kind]))
      .slice(0, 3)
      .map(([name, own]): Row => [`${labelOf(kind)} on ${shorten(name)}`, showValue(own[kind])]);
  });
}

/** Gives the centre of the cell whose value in the last state is nearest to one. */
function locatorOf(name: string, cut?: Cut): (value: number | null) => string {
  const scalar = cut?.scalars.find((own) => own.name === name || own.name === `${name}.magnitude`);
  const values = scalar && cut?.read(cut.states[cut.states.length - 1], scalar.array);
  return (value) => {
    if (!cut || !scalar || !values || value === null) return '';
    let [best, miss] = [0, Infinity];
    for (let cell = 0; cell < cut.grid.types.length; cell++) {
      const own = Math.abs(scalar.at(values, cell) - value);
      if (own < miss) [best, miss] = [cell, own];
    }
    return showValue(centroidOf(cut.grid, best).slice(0, cut.plane.dimensions === 3 ? 3 : 2));
  };
}

function headlines(summary: StoredSummary, cut?: Cut): Row[] {
  const {
    events = {},
    probes = {},
    error,
    errors = error ? { temperature: error } : {},
    warnings = [],
  } = summary;
  const hottest = fieldsOf(summary).temperature?.max;
  const place = hottest === undefined ? '' : locatorOf('temperature', cut)(hottest);
  return [
    ...warnings.map((warning): Row => ['Warning', warning]),
    ...Object.entries(events).map(([name, time]): Row => [
      `Time of ${shorten(name)} (s)`,
      time === null ? 'It has not happened.' : show(time, 5),
    ]),
    ...pressureDrops(summary),
    ...(hottest === undefined
      ? []
      : [['Hottest cell (K)', `${show(hottest)}${place && ` at ${place} m`}`] as Row]),
    ...Object.entries(summary.zones ?? {})
      .slice(0, MOST_PEAKS)
      .flatMap(([zone, { temperature }]): Row[] =>
        typeof temperature === 'object' && temperature
          ? [[`Peak in ${shorten(zone)} (K)`, show(temperature.max)]]
          : [],
      ),
    ...loads(summary),
    ...Object.entries(errors).map(([name, { l2, min, max }]): Row => [
      `Error against exact: ${labelOf(name)}`,
      `L2 ${show(l2, 3)}, max ${show(Math.max(-min, max), 3)}`,
    ]),
    ...Object.entries(probes).flatMap(([probe, values]) =>
      Object.entries(values).map(([name, value]): Row => [
        `${labelOf(name)} at ${shorten(probe)}`,
        showValue(value),
      ]),
    ),
  ];
}

/** A row for each quantity and a column for each place, or the other way round if there are many places. */
function tableOf(
  title: string,
  places: Readonly<Record<string, Readonly<Record<string, Value>>>>,
  caption?: string,
): Table[] {
  const entries = Object.entries(places).slice(0, MOST_ROWS);
  const keys = [...new Set(entries.flatMap(([, own]) => Object.keys(own)))].filter((key) =>
    entries.some(([, own]) => [own[key]].flat().some(Boolean)),
  );
  if (keys.length === 0) return [];
  const grid = [
    ['', ...entries.map(([name]) => shorten(name))],
    ...keys.map((key) => [labelOf(key), ...entries.map(([, own]) => showValue(own[key]))]),
  ];
  const [header, ...rows] =
    entries.length > Math.max(5, keys.length)
      ? grid[0].map((_, k) => grid.map((row) => row[k]))
      : grid;
  const more = Object.keys(places).length > MOST_ROWS ? ` The first ${MOST_ROWS} are shown.` : '';
  return [{ kind: 'table', title, header, rows, caption: `${caption ?? ''}${more}` || undefined }];
}

function balanceTable({
  energy,
  balances = energy ? { energy } : {},
  phases = {},
  time,
}: StoredSummary): Table[] {
  const units = new Map([
    ['energy', time ? ' (J)' : ' (W)'],
    ['mass', time ? ' (kg)' : ' (kg/s)'],
  ]);
  const rows = [
    ...Object.entries(balances).map(
      ([name, own]) =>
        [
          `${name}${units.get(name) ?? ''}`,
          own.boundaries,
          own.sources,
          own.stored,
          own.imbalance,
        ] as const,
    ),
    ...Object.entries(phases).map(
      ([name, own]) =>
        [
          `mass of ${shorten(name)} (kg)`,
          own.inflow,
          own.phaseChange ?? 0,
          Number(own.mass) - Number(own.initialMass),
          own.imbalance,
        ] as const,
    ),
  ].map(([name, ...amounts]) => [
    name,
    ...amounts.map((amount, k) => show(amount, k === 3 ? 2 : 5)),
  ]);
  return rows.length > 0
    ? [
        {
          kind: 'table',
          title: 'Balances',
          header: ['', 'Entered', 'Made', 'Stored', 'Imbalance'],
          rows,
        },
      ]
    : [];
}

/** The few numbers that a page opens with, and the tables that follow its first pictures. */
export function answerOf({ summary }: Results, cut?: Cut): { opening: Facts[]; tables: Table[] } {
  if (!summary) return { opening: [], tables: [] };
  const { heatFlow = {}, zones = {} } = summary;
  const {
    patches = Object.fromEntries(
      Object.entries(heatFlow).map(([name, flow]) => [name, { heatFlow: flow }]),
    ),
  } = summary;
  const rows = headlines(summary, cut).slice(0, MOST_ROWS);
  const extremes = Object.entries(fieldsOf(summary)).map(([name, { min, mean, max }]) => {
    const placeOf = locatorOf(name, cut);
    return [labelOf(name), show(min, 5), placeOf(min), show(mean, 5), show(max, 5), placeOf(max)];
  });
  const ofZones = Object.entries(zones).map(([name, { volume, power, temperature }]) => {
    const statistics = Object.entries(typeof temperature === 'object' ? (temperature ?? {}) : {});
    return [
      name,
      {
        ...Object.fromEntries(statistics.map(([kind, value]) => [`temperature.${kind}`, value])),
        power,
        volume,
      },
    ];
  });
  return {
    opening: rows.length > 0 ? [{ kind: 'facts', title: 'The answer', rows }] : [],
    tables: [
      ...tableOf(
        'Patches',
        patches,
        'Flows count into the mesh. Forces act on the patch, and torques are about the origin.',
      ),
      ...(extremes.length > 0
        ? [
            {
              kind: 'table',
              title: 'Extremes',
              header: ['', 'Least', 'At (m)', 'Mean', 'Greatest', 'At (m)'],
              rows: extremes,
            } as const,
          ]
        : []),
      ...tableOf('Zones', Object.fromEntries(ofZones)),
      ...balanceTable(summary),
    ],
  };
}

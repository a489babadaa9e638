import { join } from 'node:path';
import type { Balance } from '../fv/time/ledger.js';
import { FILES } from '../results/files.js';
import { fromStored } from '../run/summary.js';
import type { FlowSummary, MixtureSummary, RunSummary } from '../run/types.js';
import { formatDuration, formatNumber, plural } from '../support/format.js';
import { printRows, type Row } from './table.js';

const MOST_ZONES = 20;

type Value = number | readonly number[];

const show = (value: Value): string =>
  typeof value === 'number'
    ? formatNumber(value, 7)
    : `[${value.map((part) => formatNumber(part, 5)).join(', ')}]`;

/** One value goes without its name. */
function showAll(values: Readonly<Record<string, Value>>, isNamed: boolean): string {
  return Object.entries(values)
    .map(([name, value]) => (isNamed ? `${name} ${show(value)}` : show(value)))
    .join(', ');
}

function fieldRows({ fields, errors = {}, probes }: FlowSummary): Row[] {
  const isOneOfMany = Object.keys(fields).length > 1;
  return [
    ...Object.entries(fields).map(([name, { min, mean, max }]): Row => [
      name,
      showAll({ min, mean, max }, true),
    ]),
    ...Object.entries(probes).map(([name, values]): Row => [
      `probe ${name}`,
      showAll(values, isOneOfMany),
    ]),
    ...Object.entries(errors).map(([name, { min, max, l2 }]): Row => [
      `${isOneOfMany ? `${name} ` : ''}error against exact`,
      `L2 ${formatNumber(l2, 3)}, max ${formatNumber(Math.max(-min, max), 3)}`,
    ]),
  ];
}

function zoneRows({ zones = {}, events = {}, fields }: FlowSummary): Row[] {
  const field = Object.hasOwn(fields, 'temperature') ? 'temperature' : Object.keys(fields)[0];
  return [
    ...Object.entries(zones)
      .slice(0, MOST_ZONES)
      .map(([name, zone]): Row => [`zone ${name}`, `${field} ${showAll(zone[field], true)}`]),
    ...Object.entries(events).map(([name, time]): Row => [
      `event ${name}`,
      time === null ? 'has not happened' : `t = ${show(time)} s`,
    ]),
  ];
}

function showBalance(balance: Balance, steps: number): string {
  const amounts = Object.entries(balance).filter(([name]) => steps > 0 || name !== 'stored');
  return amounts
    .map(([name, value]) => `${name} ${formatNumber(value, name === 'imbalance' ? 2 : 5)}`)
    .join(', ');
}

function totalRows(summary: FlowSummary): Row[] {
  const patches = Object.entries(summary.patches).flatMap(([name, totals]): Row[] => {
    const notZero = Object.entries(totals).filter(([, value]) => [value].flat().some(Boolean));
    if (notZero.length === 0) return [];
    if (!('force' in totals) && 'heatFlow' in totals)
      return totals.heatFlow ? [[`heat in through ${name}`, `${show(totals.heatFlow)} W`]] : [];
    return [[`patch ${name}`, showAll(Object.fromEntries(notZero), true)]];
  });
  const balances = Object.entries(summary.balances ?? {}).map(([name, balance]): Row => [
    name === 'energy' ? `energy, ${summary.steps > 0 ? 'J' : 'W'}` : `balance of ${name}`,
    showBalance(balance, summary.steps),
  ]);
  const { phases = {} } = summary as Partial<MixtureSummary>;
  const masses = Object.entries(phases).map(([name, { mass, inflow, imbalance }]): Row => [
    `mass of ${name}, kg`,
    `${show(mass)}, inflow ${formatNumber(inflow, 5)}, imbalance ${formatNumber(imbalance, 2)}`,
  ]);
  const force = summary.drivingForce?.map(show).join(', ');
  if (force) balances.push(['driving force, N/m³', force]);
  return [...patches, ...balances, ...masses];
}

export function printSummary(stored: RunSummary, out: string, report?: string): void {
  const summary = fromStored(stored);
  const { steps, iterations, linearIterations, seconds } = summary;
  const work = steps > 0 ? `${plural(steps, 'step')} to t = ${summary.time} s` : 'the steady solve';
  const outer = iterations === undefined ? '' : `${plural(iterations, 'outer iteration')} and `;
  console.log(`Completed ${work} with ${outer}${plural(linearIterations, 'linear iteration')}.`);

  const parts = (['setup', 'solve', 'write'] as const).map(
    (part) => `${part} ${formatDuration(seconds[part])}`,
  );
  printRows([
    ...fieldRows(summary),
    ...zoneRows(summary),
    ...totalRows(summary),
    ['time', `${formatDuration(seconds.total)} (${parts.join(', ')})`],
    ['results', join(out, FILES.index)],
    ...(report ? [['report', report] as const] : []),
  ]);
}

import { join } from 'node:path';
import type { Balance } from '../fv/time/ledger.js';
import { FILES } from '../results/files.js';
import type { FlowSummary, MixtureSummary, RunSummary, Summary } from '../run/types.js';
import { formatDuration, formatNumber, plural } from '../support/format.js';
import { printRows, type Row } from './table.js';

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

function fieldRows({
  fields,
  errors = {},
  probes,
}: Pick<FlowSummary, 'fields' | 'errors' | 'probes'>): Row[] {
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

function showBalance(balance: Balance, steps: number): string {
  const amounts = Object.entries(balance).filter(([name]) => steps > 0 || name !== 'stored');
  return amounts
    .map(([name, value]) => `${name} ${formatNumber(value, name === 'imbalance' ? 2 : 5)}`)
    .join(', ');
}

function conductionRows({
  temperature,
  liquidFraction,
  error,
  probes,
  heatFlow,
  energy,
  steps,
}: Summary): Row[] {
  const flows = Object.entries(heatFlow).filter(([, flow]) => flow !== 0);
  return [
    ...fieldRows({
      fields: { temperature, ...(liquidFraction && { liquidFraction }) },
      errors: error && { temperature: error },
      probes,
    }),
    ...flows.map(([name, flow]): Row => [`heat in through ${name}`, `${show(flow)} W`]),
    [`energy, ${steps > 0 ? 'J' : 'W'}`, showBalance(energy, steps)],
  ];
}

function flowRows(summary: FlowSummary): Row[] {
  const patches = Object.entries(summary.patches).map(([name, totals]): Row => {
    const notZero = Object.entries(totals).filter(([, value]) => [value].flat().some(Boolean));
    return [`patch ${name}`, showAll(Object.fromEntries(notZero), true)];
  });
  const balances = Object.entries(summary.balances ?? {}).map(([name, balance]): Row => [
    `balance of ${name}`,
    showBalance(balance, summary.steps),
  ]);
  const { phases = {} } = summary as Partial<MixtureSummary>;
  const masses = Object.entries(phases).map(([name, { mass, inflow, imbalance }]): Row => [
    `mass of ${name}, kg`,
    `${show(mass)}, inflow ${formatNumber(inflow, 5)}, imbalance ${formatNumber(imbalance, 2)}`,
  ]);
  const force = summary.drivingForce?.map(show).join(', ');
  if (force) balances.push(['driving force, N/m³', force]);
  return [...fieldRows(summary), ...patches.filter(([, text]) => text), ...balances, ...masses];
}

export function printSummary(summary: RunSummary, out: string, report?: string): void {
  const { steps, linearIterations, seconds } = summary;
  const { iterations } = summary as FlowSummary;
  const work = steps > 0 ? `${plural(steps, 'step')} to t = ${summary.time} s` : 'the steady solve';
  const outer = iterations === undefined ? '' : `${plural(iterations, 'outer iteration')} and `;
  console.log(`Completed ${work} with ${outer}${plural(linearIterations, 'linear iteration')}.`);

  const parts = (['setup', 'solve', 'write'] as const).map(
    (part) => `${part} ${formatDuration(seconds[part])}`,
  );
  printRows([
    ...('fields' in summary
      ? flowRows(summary as FlowSummary)
      : conductionRows(summary as Summary)),
    ['time', `${formatDuration(seconds.total)} (${parts.join(', ')})`],
    ['results', join(out, FILES.index)],
    ...(report ? [['report', report] as const] : []),
  ]);
}

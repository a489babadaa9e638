import type { Facts, Table } from '../../report/page.js';
import { formatCount, formatNumber, plural } from '../../support/format.js';
import { gigabytes, percent, tableOf, threeDigits } from '../columns.js';
import type { Projection } from './projection.js';

function assumptions(projection: Projection): Facts {
  const { costs, totalBandwidth, check, forecasts, hadOwnCores } = projection;
  const micro = (seconds: number): string => `${formatNumber(1e6 * seconds, 3)} µs`;
  const sources = [...new Set(forecasts.map(({ countsFrom }) => countsFrom))].join(' and ');
  const bandwidth = totalBandwidth
    ? `${gigabytes(totalBandwidth)} GB/s in all, as given`
    : `${gigabytes(costs.sharedRate)} GB/s for every core, as here; most servers have less, so give --bandwidth`;
  const warning = ['WARNING', 'the costs were measured with more threads than cores'] as const;
  return {
    kind: 'facts',
    title: 'What the projection assumes',
    rows: [
      ...(hadOwnCores ? [] : [warning]),
      ['cores', `as fast as these: ${micro(costs.cellSeconds)} a cell, with no gain from caches`],
      ['bandwidth', bandwidth],
      ['iterations', `as many as on ${sources} threads; more parts often need more`],
      ['slowest rank', `beyond its cells' share, it moves as many bytes as on ${sources} threads`],
      [
        'halos',
        `${micro(costs.messageSeconds)} a message and ${micro(1000 * costs.byteSeconds)} a kB, between any two cores`,
      ],
      ['reductions', `${micro(costs.childSeconds)} for each child on the way up the tree`],
      ['noise', 'none: no other work ever delays a core'],
      [
        'check',
        `on ${plural(check.threads, 'thread')} the model gives ${percent(check.model)}, and ${percent(check.measured)} was measured`,
      ],
    ],
  };
}

export function projectionTables(projection: Projection): (Table | Facts)[] {
  const table = tableOf(
    'Projection: a model, not a measurement',
    projection.forecasts,
    [
      ['Cores', ({ cores }) => String(cores)],
      ['Cells', ({ slowest }) => formatCount(slowest.cells)],
      ['Halo', ({ slowest }) => formatCount(slowest.haloCells)],
      ['Neighbours', ({ slowest }) => String(slowest.neighbours)],
      ['Solve, s', ({ seconds }) => threeDigits(seconds.solve)],
      ['In halos', ({ seconds }) => percent(seconds.halos / seconds.solve)],
      ['In reductions', ({ seconds }) => percent(seconds.reductions / seconds.solve)],
      ['Efficiency', ({ efficiency }) => percent(efficiency)],
      ['Whole run', ({ wholeEfficiency }) => percent(wholeEfficiency)],
    ],
    'Cells, halo and neighbours are those of the slowest rank in a real partition of this mesh.',
  );
  return [table, assumptions(projection)];
}

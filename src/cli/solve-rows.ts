import { nameOf } from '../run/system/explain.js';
import type { LinearResult } from '../run/system/types.js';
import { formatCount, formatNumber, plural } from '../support/format.js';
import type { Row } from './table.js';

export function matrixRows(results: readonly LinearResult[]): Row[] {
  const [{ matrix, threads, partitioner }] = results;
  const kind = [matrix.isSymmetric ? 'symmetric' : 'unsymmetric'];
  const sign = matrix.diagonalSign > 0 ? 'positive' : 'negative';
  if (matrix.isSymmetric)
    kind.push(matrix.seemsDefinite ? `seems ${sign} definite` : 'not definite');
  if (matrix.isDominant) kind.push('diagonally dominant');
  const rows: Row[] = [
    ['size', `${plural(matrix.size, 'row')}, ${plural(matrix.nonzeros, 'nonzero')}`],
    ['kind', kind.join(', ')],
    ['threads', threads > 1 ? `${threads} (${partitioner})` : '1'],
  ];
  const condition = results.find((result) => result.conditionNumber)?.conditionNumber;
  if (condition) rows.push(['condition number', formatNumber(condition, 3)]);
  return rows;
}

/** A heading and a row for each solver, with the figures aligned on the right. */
export function solverRows(results: readonly LinearResult[]): Row[] {
  const heading = ['iterations', 'residual', 'setup, s', 'solve, s'];
  const line = (figures: readonly string[], verdict: string): string =>
    [...figures.map((figure) => figure.padStart(10)), verdict].join('  ');
  const rows = results.map((result): Row => {
    const { iterations, residual, seconds, reason } = result;
    const times = [seconds.setup, seconds.solve].map((time) => time.toFixed(3));
    const figures = [formatCount(iterations), residual.toExponential(1), ...times];
    return [nameOf(result), line(reason === 'unsuitable' ? figures.fill('-') : figures, reason)];
  });
  return [['solver', line(heading, 'result')], ...rows];
}

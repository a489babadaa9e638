// The outcome of benchmarks, for a terminal and in Markdown.
import { formatTable } from '../../support/columns.js';
import { formatCount, formatNumber, plural } from '../../support/format.js';
import { spreadOf } from '../medians.js';
import type { Outcome } from './campaign.js';
import { regressionsOf, type Comparison, type Objection } from './comparison.js';
import type { CountChange } from './counts.js';
import type { Results } from './results.js';
import { objectionsTo } from './verdict.js';

/** A paragraph, or a table whose first row is its heading. */
export type Block = string | string[][];

function formatTime(seconds: number): string {
  const units = ['s', 'ms', 'µs', 'ns'];
  const power = Math.min(units.length - 1, Math.max(0, -Math.floor(Math.log10(seconds) / 3)));
  return `${formatNumber(seconds * 1000 ** power, 3)} ${units[power]}`;
}

function resultsTable({ benchmarks }: Results): Block {
  const rows = benchmarks.map(({ name, seconds }) => {
    const { median, min, max } = spreadOf(seconds);
    return [name, ...[median, min, max].map(formatTime), String(seconds.length)];
  });
  return [['Benchmark', 'Median', 'Least', 'Most', 'Rounds'], ...rows];
}

function comparisonTable({ findings, judgesTimes }: Comparison): Block {
  const rows = findings.map(({ name, seconds, rounds, against }) => {
    if (!against) return [name, '', formatTime(seconds), '', '', String(rounds), 'no baseline'];
    const verdict = against.verdict === 'slower' ? 'SLOWER' : against.verdict;
    return [
      name,
      formatTime(against.seconds),
      formatTime(seconds),
      against.ratio.toFixed(3),
      against.interval
        .filter(Number.isFinite)
        .map((ratio) => ratio.toFixed(3))
        .join(' to '),
      String(rounds),
      judgesTimes ? verdict : 'not judged',
    ];
  });
  const heading = ['Benchmark', 'Baseline', 'Now', 'Ratio', '95% interval', 'Rounds', 'Verdict'];
  return [heading, ...rows];
}

export function changesTable(changes: readonly CountChange[]): Block {
  const show = (count?: number): string => (count === undefined ? 'none' : formatCount(count));
  const rows = changes.map(({ benchmark, count, baseline, current }) => {
    const percent = baseline && current !== undefined ? 100 * (current / baseline - 1) : 0;
    const change = percent === 0 ? '' : `${percent > 0 ? '+' : ''}${formatNumber(percent, 3)}%`;
    return [benchmark, count, show(baseline), show(current), change];
  });
  return [['Benchmark', 'Count', 'Baseline', 'Now', 'Change'], ...rows];
}

function conclusion(comparison: Comparison): string {
  const regressions = regressionsOf(comparison);
  if (regressions.length > 0) return `Regressions: ${regressions.join('; ')}.`;
  const open = comparison.findings.filter(({ against }) => against?.verdict === 'undecided');
  if (open.length === 0 || !comparison.judgesTimes) return 'No regression was found.';
  return `No regression was found, but noise leaves ${plural(open.length, 'benchmark')} undecided. Raise --seconds or --repeats to narrow the intervals.`;
}

function explain({ kind, message }: Objection): string {
  if (kind === 'time limit') return `FAILED: ${message} Raise --time-limit.`;
  return `FAILED: ${message} Save a new baseline, or pass ${kind === 'machine' ? '--counts-only' : `--allow ${kind}`}.`;
}

export function describeOutcome(outcome: Outcome): Block[] {
  const { results, comparison } = outcome;
  const objections = objectionsTo(outcome).map(explain);
  const { processor, usableCores, node } = results.machine;
  const machine = `${processor}, ${plural(usableCores, 'core')}, Node ${node}.`;
  if (!comparison) return [`${results.label}. ${machine}`, resultsTable(results), ...objections];

  const { baseline, limit, findings, changes, countsCompared, notes } = comparison;
  return [
    `${results.label} against ${baseline}, with a limit of ${limit.toFixed(2)} on the ratio of times. ${machine}`,
    comparisonTable(comparison),
    ...(changes.length > 0 ? [changesTable(changes)] : []),
    ...(changes.length === 0 && countsCompared > 0
      ? [`All ${countsCompared} counts are equal.`]
      : []),
    ...notes,
    ...objections,
    ...(findings.some(({ against }) => against) &&
    (objections.length === 0 || regressionsOf(comparison).length > 0)
      ? [conclusion(comparison)]
      : []),
  ];
}

export const asText = (blocks: readonly Block[]): string =>
  blocks.map((block) => (typeof block === 'string' ? block : formatTable(block))).join('\n\n');

/** Names and messages hold users' text, which must not turn into markup. */
const escape = (text: string): string =>
  text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>|&~#$]/g, '\\$&');

function markdownTable([heading, ...rows]: string[][]): string {
  const rule = heading.map((_, column) => (column === 0 ? '---' : '---:'));
  const lines = [heading, rule, ...rows].map((row) => `| ${row.map(escape).join(' | ')} |`);
  return lines.join('\n');
}

export const asMarkdown = (blocks: readonly Block[]): string =>
  blocks
    .map((block) => `${typeof block === 'string' ? escape(block) : markdownTable(block)}\n`)
    .join('\n');

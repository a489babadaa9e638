// Whether benchmarks pass, for the exit status and for CI services.
import { escapeXml } from '../../formats/xml.js';
import { median } from '../medians.js';
import type { Outcome } from './campaign.js';
import type { Comparison, Objection } from './comparison.js';
import { hasRisen } from './counts.js';

export interface Check {
  readonly name: string;
  readonly seconds?: number;
  /** Why it fails, if it does. */
  readonly failure?: string;
}

/** The contents of the file that `--json` names. */
export interface GateVerdict {
  readonly version: 1;
  readonly passed: boolean;
  readonly checks: readonly Check[];
  readonly comparison?: Comparison;
}

export function objectionsTo({ comparison, shortfall }: Outcome): Objection[] {
  return [...(comparison?.objections ?? []), ...(shortfall ? [shortfall] : [])];
}

export function verdictOf(outcome: Outcome): GateVerdict {
  const { results, comparison } = outcome;
  const benchmarks = results.benchmarks.map(({ name, seconds }): Check => {
    const { against } = comparison?.findings.find((finding) => finding.name === name) ?? {};
    const risen = (comparison?.changes ?? []).filter(
      (change) => change.benchmark === name && hasRisen(change),
    );
    const causes = risen.map(
      ({ count, baseline, current }) => `Its ${count} rose from ${baseline} to ${current}.`,
    );
    if (comparison?.judgesTimes && against?.verdict === 'slower')
      causes.unshift(`It takes ${against.ratio.toFixed(2)} times as long.`);
    return { name, seconds: median(seconds), failure: causes.join(' ') || undefined };
  });
  const checks = [
    ...benchmarks,
    ...objectionsTo(outcome).map(({ kind, message }) => ({ name: kind, failure: message })),
  ];
  return { version: 1, passed: checks.every(({ failure }) => !failure), checks, comparison };
}

export function asJUnit({ checks }: GateVerdict): string {
  const cases = checks.map(({ name, seconds = 0, failure }: Check) => {
    const start = `    <testcase classname="haloflow" name="${escapeXml(name)}" time="${seconds}"`;
    return failure
      ? `${start}><failure message="${escapeXml(failure)}"/></testcase>`
      : `${start}/>`;
  });
  const totals = `tests="${checks.length}" failures="${checks.filter(({ failure }) => failure).length}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite name="haloflow bench" ${totals}>`,
    ...cases,
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}

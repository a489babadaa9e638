// Sets the timings so far against a baseline: another installation, or stored results.
import { median } from '../medians.js';
import { countChanges, hasRisen, type CountChange, type Counts } from './counts.js';
import { judge, pairedRatio, unpairedRatio } from './inference.js';
import type { Estimate, Judgement, Standard } from './inference.js';
import type { Results } from './results.js';
import type { Series } from './samples.js';

export interface Finding {
  readonly name: string;
  readonly rounds: number;
  readonly seconds: number;
  /** Absent if the baseline lacks the benchmark. */
  readonly against?: Judgement & { readonly seconds: number };
}

export interface Comparison {
  readonly baseline: string;
  readonly limit: number;
  /** False if the baseline's times are from another machine. */
  readonly judgesTimes: boolean;
  readonly findings: readonly Finding[];
  /** The counts that both sides have, and that differ. */
  readonly changes: readonly CountChange[];
  readonly countsCompared: number;
  readonly notes: readonly string[];
}

/** By name: the current side, and then any other installation. */
export type Samples = ReadonlyMap<string, readonly Series[]>;

/** What a baseline has of one benchmark. */
type Counterpart = { seconds: readonly number[]; counts?: Counts; estimate: Estimate } | string;

function compare(
  samples: Samples,
  standard: Standard,
  counterpartOf: (name: string, sides: readonly Series[]) => Counterpart,
): Omit<Comparison, 'baseline' | 'judgesTimes'> {
  const changes: CountChange[] = [];
  const notes: string[] = [];
  let countsCompared = 0;
  const findings = [...samples].map(([name, sides]): Finding => {
    const { rounds, seconds, counts = {} } = sides[0];
    const own = { name, rounds: rounds.length, seconds: median(seconds) };
    const other = counterpartOf(name, sides);
    if (typeof other === 'string') {
      notes.push(`The baseline has no "${name}": ${other}.`);
      return own;
    }
    const differing = countChanges(name, counts, other.counts);
    const lacking = differing.filter(({ baseline }) => baseline === undefined);
    if (lacking.length > 0) {
      const list = lacking.map(({ count }) => count).join(', ');
      notes.push(`The baseline does not count ${list} for "${name}".`);
    }
    changes.push(...differing.filter((change) => !lacking.includes(change)));
    countsCompared += Object.keys(counts).length - lacking.length;
    return {
      ...own,
      against: { seconds: median(other.seconds), ...judge(other.estimate, standard) },
    };
  });
  return { limit: standard.limit, findings, changes, countsCompared, notes };
}

export function compareInterleaved(
  samples: Samples,
  baseline: string,
  standard: Standard,
): Comparison {
  const comparison = compare(samples, standard, (_, [current, other]) => {
    const { absence, seconds, counts, rounds } = other;
    return absence ?? { seconds, counts, estimate: pairedRatio(current.rounds, rounds) };
  });
  return { baseline, judgesTimes: true, ...comparison };
}

export function compareStored(
  samples: Samples,
  [now, then]: readonly [Results, Results],
  { limit, tests }: Standard,
): Comparison {
  const isSameMachine = hardwareOf(now) === hardwareOf(then);
  // Nothing pairs these timings, so a machine that is busier today must not pass for slower code.
  const drift = isSameMachine ? Math.max(1, now.yardstickSeconds / then.yardstickSeconds) : 1;
  const comparison = compare(samples, { limit: limit * drift, tests }, (name, [current]) => {
    const stored = then.benchmarks.find((benchmark) => benchmark.name === name);
    if (!stored) return 'it was not among those stored';
    return { ...stored, estimate: unpairedRatio(current.seconds, stored.seconds) };
  });

  const notes = [
    !isSameMachine &&
      `The baseline is from another machine (${hardwareOf(then)}), so only its counts are judged.`,
    drift >= 1.01 &&
      `The machine takes ${drift.toFixed(2)} times as long over fixed work as it did for the baseline. The limit allows for that.`,
    softwareOf(now) !== softwareOf(then) && `The baseline ran on ${softwareOf(then)}.`,
    String(now.set) !== String(then.set) &&
      `The baseline had other --set values: ${then.set.join(', ') || 'none'}.`,
    ...comparison.notes,
  ].filter((note) => note !== false);
  const baseline = `${then.label}, stored on ${then.date.slice(0, 10)}`;
  return { ...comparison, baseline, judgesTimes: isSameMachine, notes };
}

const hardwareOf = ({ machine }: Results): string =>
  `${machine.processor}, ${machine.usableCores} usable`;
const softwareOf = ({ machine }: Results): string => `Node ${machine.node}, ${machine.system}`;

/** The benchmarks that are slower, and the counts that rose. */
export function regressionsOf({ findings, changes, judgesTimes }: Comparison): string[] {
  const slower = findings.filter(({ against }) => judgesTimes && against?.verdict === 'slower');
  return [
    ...slower.map(({ name }) => name),
    ...changes.filter(hasRisen).map(({ benchmark, count }) => `${count} of ${benchmark}`),
  ];
}

// Sets the timings so far against a baseline: another installation, or stored results.
import { formatCount } from '../../support/format.js';
import { median } from '../medians.js';
import { type Answer, describeDrift } from './answers.js';
import { countChanges, hasRisen, type CountChange, type Counts } from './counts.js';
import {
  judge,
  pairedRatio,
  unpairedRatio,
  type Estimate,
  type Judgement,
  type Standard,
} from './inference.js';
import type { Results } from './results.js';
import { Series } from './samples.js';

export interface Finding {
  readonly name: string;
  readonly rounds: number;
  readonly seconds: number;
  /** Absent if the baseline lacks the benchmark. */
  readonly against?: Judgement & { readonly seconds: number };
}

/** What makes a comparison worthless, unless the user allows it. */
export const MISMATCHES = ['machine', 'mesh', 'answer', 'missing'] as const;
export type Mismatch = (typeof MISMATCHES)[number];

export interface Rules extends Standard {
  readonly allow?: readonly Mismatch[];
  readonly countsOnly?: boolean;
  /** As a share of the largest result of the same kind. */
  readonly answerTolerance?: number;
}

export const ANSWER_TOLERANCE = 1e-4;

export interface Objection {
  readonly kind: Mismatch | 'time limit';
  readonly message: string;
}

export interface Comparison {
  readonly objections: readonly Objection[];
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
type Counterpart =
  { seconds: readonly number[]; counts?: Counts; answer?: Answer; estimate: Estimate } | string;

function compare(
  samples: Samples,
  standard: Rules,
  counterpartOf: (name: string, sides: readonly Series[]) => Counterpart,
): Omit<Comparison, 'baseline' | 'judgesTimes'> {
  const changes: CountChange[] = [];
  const notes: string[] = [];
  let countsCompared = 0;
  const objections: Objection[] = [];
  const object = (kind: Mismatch, message: string): unknown =>
    standard.allow?.includes(kind) ? notes.push(message) : objections.push({ kind, message });
  const findings = [...samples].map(([name, sides]): Finding => {
    const { rounds, seconds, counts = {}, answer } = sides[0];
    const own = { name, rounds: rounds.length, seconds: median(seconds) };
    const other = counterpartOf(name, sides);
    if (typeof other === 'string') {
      const message = `The baseline has no "${name}": ${other}.`;
      if (sides.length > 1) notes.push(message);
      else object('missing', message);
      return own;
    }
    const cells = other.counts?.cells ?? counts.cells;
    const drift =
      answer &&
      other.answer &&
      describeDrift(answer, other.answer, standard.answerTolerance ?? ANSWER_TOLERANCE);
    if (cells !== counts.cells)
      object(
        'mesh',
        `The mesh of "${name}" had ${formatCount(cells)} cells, and has ${formatCount(counts.cells)}.`,
      );
    else if (answer && other.answer && answer.mesh !== other.answer.mesh)
      object('mesh', `The mesh of "${name}" has changed.`);
    if (drift) object('answer', `The answer of "${name}" has changed: ${drift}.`);
    if (answer && !other.answer)
      notes.push(`The baseline holds no answer of "${name}". Save a new one to have that checked.`);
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
  return { limit: standard.limit, findings, changes, countsCompared, notes, objections };
}

export function compareInterleaved(
  samples: Samples,
  baseline: string,
  standard: Rules,
): Comparison {
  const comparison = compare(samples, standard, (_, [current, other]) => {
    const { absence, seconds, counts, answer, rounds } = other;
    return absence ?? { seconds, counts, answer, estimate: pairedRatio(current.rounds, rounds) };
  });
  return { baseline, judgesTimes: !standard.countsOnly, ...comparison };
}

export function compareStored(
  samples: Samples,
  [now, then]: readonly [Results, Results],
  rules: Rules,
): Comparison {
  const isSameMachine = hardwareOf(now) === hardwareOf(then);
  // Nothing pairs these timings, so a machine that is busier today must not pass for slower code.
  const drift = isSameMachine ? Math.max(1, now.yardstickSeconds / then.yardstickSeconds) : 1;
  const comparison = compare(
    samples,
    { ...rules, limit: rules.limit * drift },
    (name, [current]) => {
      const stored = then.benchmarks.find((benchmark) => benchmark.name === name);
      if (!stored) return 'it was not among those stored';
      return { ...stored, estimate: unpairedRatio(current.seconds, stored.seconds) };
    },
  );

  const wantsTimes = !rules.countsOnly && !rules.allow?.includes('machine');
  const hasRounds = [now, then].every(({ benchmarks }) =>
    benchmarks.every(({ seconds }) => seconds.length > 1),
  );
  const objections = [...comparison.objections];
  if (wantsTimes && !isSameMachine)
    objections.push({
      kind: 'machine',
      message: `The baseline is from another machine (${hardwareOf(then)}), so its times cannot be judged.`,
    });
  if (!rules.countsOnly && !hasRounds && !rules.allow?.includes('missing'))
    objections.push({
      kind: 'missing',
      message: 'Times need two rounds on each side, and --counts-only takes one.',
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
  return {
    ...comparison,
    baseline,
    judgesTimes: isSameMachine && hasRounds && !rules.countsOnly,
    notes,
    objections,
  };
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

/** The samples that stored results were made from. */
export const samplesOf = ({ benchmarks }: Results): Samples =>
  new Map(
    benchmarks.map(({ name, seconds, counts, answer }) => {
      const series = new Series();
      for (const time of seconds) series.add({ bursts: [time], counts, answer });
      return [name, [series]];
    }),
  );

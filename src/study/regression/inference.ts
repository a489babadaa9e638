// Whether one program is slower than another, from rounds of noisy timings.
//
// A round has processes of its own and counts as one observation, however many bursts it holds:
// each process has a bias, from its memory layout and compiled code, that all its bursts share.
import { mean, sum } from 'd3-array';
import jStat from 'jstat';
import { median } from '../medians.js';

/** Of the logarithm of a time, or of a ratio of times. */
export interface Estimate {
  readonly value: number;
  /** The square of its standard error. */
  readonly variance: number;
  readonly freedom: number;
  /** What each round made of it. */
  readonly rounds: readonly number[];
}

export interface Standard {
  /** The largest ratio of times that is tolerated. */
  readonly limit: number;
  /** How often a verdict may be sought in all: the benchmarks times the looks at each. */
  readonly tests: number;
}

export type Verdict = 'slower' | 'undecided' | 'no slower' | 'faster';

export interface Judgement {
  readonly ratio: number;
  /** At 95%, for this benchmark alone. */
  readonly interval: readonly [low: number, high: number];
  readonly verdict: Verdict;
  /** Whether enough rounds were past the limit that more of them may well prove a slowdown. */
  readonly isSuspect: boolean;
}

/** The chance that a whole comparison fails although no benchmark is past the limit. */
const FALSE_ALARM = 0.05;
/** The share of the rounds that is set aside at each end. */
const TRIM = 0.15;

/** The trimmed mean, with its error from the winsorised values (Yuen 1974). Needs two values. */
function trimmedMean(values: readonly number[]): Estimate {
  const cut = Math.floor(TRIM * values.length);
  const kept = values.toSorted((a, b) => a - b).slice(cut, values.length - cut);
  const freedom = kept.length - 1;
  const winsorised = values.map((value) => Math.min(Math.max(value, kept[0]), kept[freedom]));
  const centre = mean(winsorised) ?? NaN;
  const squares = sum(winsorised.map((value) => (value - centre) ** 2));
  const variance = squares / (kept.length * freedom);
  return { value: mean(kept) ?? NaN, variance, freedom, rounds: values };
}

/** Each side has its bursts for each round. Those at the same place were neighbours in time. */
export function pairedRatio(
  current: readonly (readonly number[])[],
  baseline: readonly (readonly number[])[],
): Estimate {
  return trimmedMean(
    current.map((bursts, round) =>
      median(bursts.map((seconds, k) => Math.log(seconds / baseline[round][k]))),
    ),
  );
}

/** Each side has one time for each round. The degrees of freedom are Welch's. */
export function unpairedRatio(current: readonly number[], baseline: readonly number[]): Estimate {
  const [a, b] = [current, baseline].map((times) => trimmedMean(times.map(Math.log)));
  const variance = a.variance + b.variance;
  const freedom = variance ** 2 / (a.variance ** 2 / a.freedom + b.variance ** 2 / b.freedom);
  const rounds = a.rounds.map((value) => value - b.value);
  return { value: a.value - b.value, variance, freedom: freedom || a.freedom + b.freedom, rounds };
}

/** A slowdown needs proof that survives Bonferroni's correction. An acquittal needs only 95%. */
export function judge(estimate: Estimate, { limit, tests }: Standard): Judgement {
  const { value, variance, freedom, rounds } = estimate;
  const ratioAt = (probability: number): number =>
    freedom > 0
      ? Math.exp(value + jStat.studentt.inv(probability, freedom) * Math.sqrt(variance))
      : NaN;
  const [low, high] = [ratioAt(0.025), ratioAt(0.975)];

  let verdict: Verdict = 'undecided';
  if (high < limit) verdict = high < 1 / limit ? 'faster' : 'no slower';
  else if (low > limit && ratioAt(FALSE_ALARM / tests) > limit) verdict = 'slower';

  // A vote, since one wild round among the first few can hide a slowdown from their mean.
  const votes = rounds.filter((round) => round > Math.log(limit)).length;
  const isSuspect = votes + 1 >= (2 * rounds.length) / 3;
  return { ratio: Math.exp(value), interval: [low, high], verdict, isSuspect };
}

// Runs benchmarks in rounds, for as long as a comparison needs.
import { haloflowBuild } from '../../support/manifest.js';
import type { Journal } from '../journal.js';
import { describeMachine } from '../machine.js';
import { median } from '../medians.js';
import {
  compareInterleaved,
  compareStored,
  type Comparison,
  type Finding,
  type Rules,
  type Objection,
} from './comparison.js';
import type { Standard } from './inference.js';
import type { Results } from './results.js';
import { Series, type Group, type Installation } from './samples.js';
import { timeYardstick } from './yardstick.js';

export type Baseline = Results | { readonly label: string; readonly installation: string };

export interface Campaign extends Omit<Rules, keyof Standard> {
  /** After this time, any run is ended and what has been measured is reported [s]. */
  readonly timeLimit?: number;
  /** What is being timed, such as a version or a commit. */
  readonly label: string;
  readonly installation?: Installation;
  readonly groups: readonly Group[];
  /** Chooses benchmarks by name. The standard of proof stays that for all of them. */
  readonly filter?: (name: string) => boolean;
  readonly baseline?: Baseline;
  /** The rounds that every benchmark gets; at least 2. */
  readonly repeats: number;
  /** The slowdown that is tolerated [%]. */
  readonly threshold: number;
  /** Until this much time has passed, any undecided benchmark gets another round. */
  readonly seconds: number;
  readonly set?: readonly string[];
  /** Where finished measurements are kept, if anywhere. */
  readonly journal?: Journal;
  readonly signal?: AbortSignal;
  readonly onRound?: (index: number, names: readonly string[]) => void;
}

export interface Outcome {
  readonly results: Results;
  readonly comparison?: Comparison; /** Set if the time limit came before every benchmark had had its rounds. */
  readonly shortfall?: Objection;
}

/** The rounds beyond `repeats` that a benchmark can get. */
const MOST_EXTRA_ROUNDS = 30;

export async function runCampaign(campaign: Campaign, yardstick = timeYardstick): Promise<Outcome> {
  const { label, groups, filter = () => true, baseline, set = [], journal, timeLimit } = campaign;
  const repeats = campaign.countsOnly ? 1 : campaign.repeats;
  const expiry =
    timeLimit === undefined ? undefined : AbortSignal.timeout(Math.ceil(1000 * timeLimit));
  const signal = AbortSignal.any([campaign.signal, expiry].filter((given) => given !== undefined));
  const sides = [campaign.installation];
  if (baseline && 'installation' in baseline) sides.push(baseline.installation);
  const allNames = groups.flatMap(({ names }) => names);
  const samples = new Map(
    allNames.filter(filter).map((name) => [name, sides.map(() => new Series())]),
  );
  const standard = {
    ...campaign,
    limit: 1 + campaign.threshold / 100,
    tests: allNames.length * (1 + MOST_EXTRA_ROUNDS),
  };
  const header = {
    label,
    date: new Date().toISOString(),
    haloflow: haloflowBuild,
    machine: describeMachine(),
    set,
  };
  const yardsticks: number[] = [];
  const deadline = performance.now() + 1000 * campaign.seconds;

  async function playRound(index: number, wanted: readonly string[]): Promise<void> {
    campaign.onRound?.(index, wanted);
    for (const group of groups) {
      const names = group.names.filter((name) => wanted.includes(name));
      if (names.length === 0) continue;
      const readings = await group.measure({ index, names, sides, signal, journal });
      yardsticks.push(await (journal?.measure('yardstick', yardstick) ?? yardstick()));
      for (const name of names) {
        readings.get(name)?.forEach((reading, side) => samples.get(name)?.[side].add(reading));
      }
    }
  }

  function takeStock(): Outcome {
    for (const [name, [{ rounds }]] of samples) if (rounds.length === 0) samples.delete(name);
    const benchmarks = [...samples].map(([name, [{ seconds, counts, answer }]]) => ({
      name,
      seconds,
      counts,
      answer,
    }));
    const yardstickSeconds = yardsticks.length > 0 ? median(yardsticks) : NaN;
    const results: Results = { version: 1, ...header, yardstickSeconds, benchmarks };
    if (!baseline) return { results };
    const comparison =
      'installation' in baseline
        ? compareInterleaved(samples, baseline.label, standard)
        : compareStored(samples, [results, baseline], standard);
    return { results, comparison };
  }

  let index = 0;
  try {
    for (; index < repeats; index++) await playRound(index, [...samples.keys()]);
    for (; index < repeats + MOST_EXTRA_ROUNDS; index++) {
      const open = openQuestions(takeStock().comparison, performance.now() < deadline);
      if (open.length === 0) break;
      await playRound(index, open);
    }
  } catch (error) {
    if (!expiry?.aborted || error !== expiry.reason) throw error;
    const outcome = takeStock();
    const isSuspect = outcome.comparison?.findings.some(
      ({ against }) => against?.verdict === 'undecided' && against.isSuspect,
    );
    if (index >= repeats && !isSuspect) return outcome;
    const when =
      index < repeats ? `in round ${index + 1} of ${repeats}` : 'while a benchmark looked slower';
    return {
      ...outcome,
      shortfall: { kind: 'time limit', message: `The time limit of ${timeLimit} s came ${when}.` },
    };
  }
  return takeStock();
}

/** An undecided benchmark gets more rounds while there is time, or while it looks slower. */
function openQuestions(comparison: Comparison | undefined, hasTime: boolean): string[] {
  if (!comparison?.judgesTimes) return [];
  const isOpen = ({ against }: Finding): boolean =>
    against?.verdict === 'undecided' && (hasTime || against.isSuspect);
  return comparison.findings.filter(isOpen).map(({ name }) => name);
}

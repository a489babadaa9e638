// Whole cases as benchmarks.
import { fingerprintOf } from '../../case/fingerprint.js';
import { loadCase } from '../../case/load.js';
import { HaloflowError } from '../../support/errors.js';
import { plural } from '../../support/format.js';
import { runTrial } from '../trial.js';
import { answerOf } from './answers.js';
import { countsOf } from './counts.js';
import { inTurn, type Group, type Installation, type Reading, type Round } from './samples.js';

export interface BenchCase {
  readonly name: string;
  readonly file: string;
  readonly threads?: number;
  readonly set?: readonly string[];
}

export const titleOf = ({ name, threads }: BenchCase): string =>
  threads === undefined ? name : `${name} on ${plural(threads, 'thread')}`;

/** Two benchmarks from each run: its solve, which carries the counts, and the whole of it. */
export function caseGroup(benchCase: BenchCase, onNotice?: (message: string) => void): Group {
  const names = ['solve', 'whole run'].map((part) => `${titleOf(benchCase)}: ${part}`);
  const { file, threads, set } = benchCase;

  async function time(installation: Installation, signal?: AbortSignal): Promise<Reading[]> {
    const summary = await runTrial(file, { threads, set, installation, signal, onNotice });
    const { solve, total } = summary.seconds;
    return [
      {
        bursts: [solve],
        counts: countsOf(summary),
        answer: answerOf(loadCase(file, set), summary),
      },
      { bursts: [total] },
    ];
  }

  function read(installation: Installation, { signal, journal }: Round): Promise<Reading[]> {
    const work = (): Promise<Reading[]> => time(installation, signal);
    if (!journal) return work();
    const loaded = loadCase(file, set);
    const task = [names, installation, fingerprintOf(loaded), loaded.settings.partitioner];
    return journal.measure(task, work);
  }

  return {
    names,
    async measure(round) {
      const { index, sides, signal } = round;
      const bySide: Reading[][] = [];
      for (const side of inTurn([...sides.keys()], index)) {
        bySide[side] = await read(sides[side], round).catch((error: unknown) => {
          // A baseline may be too old for the case.
          if (side === 0 || signal?.aborted || !(error instanceof HaloflowError)) throw error;
          return names.map(() => ({ absence: `it cannot run the case (${error.message})` }));
        });
      }
      return new Map(names.map((name, k) => [name, bySide.map((readings) => readings[k])]));
    },
  };
}

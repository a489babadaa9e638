// Checks that every run of a scaling study gave the same answer.
import type { AnySummary } from '../../run/types.js';
import { formatNumber, plural } from '../../support/format.js';
import { noiseLevels, quantitiesOf } from '../quantities.js';
import type { Subject } from '../subject.js';
import type { Sample } from './points.js';

export interface Agreement {
  /** How many numbers of each run were compared. */
  readonly quantities: number;
  /** The difference allowed between thread counts, as a share of each kind's largest value. */
  readonly limit?: number;
  /** The thread counts that passed the limit, but were cleared by a tighter solve. */
  readonly cleared: readonly number[];
  /** Empty if all agree. */
  readonly faults: readonly string[];
}

/** Each of two runs may be out by four tolerances (docs/methods.md). */
const MARGIN = 10;
const TIGHTENING = 100;

type Rerunner = Pick<Subject, 'settings' | 'tolerance' | 'run'>;

interface Difference {
  readonly name: string;
  readonly size: number;
  readonly isWithinLimit: boolean;
  readonly values: string;
}

function differences(first: AnySummary, second: AnySummary, limit: number): Difference[] {
  const [ours, theirs] = [quantitiesOf(first), quantitiesOf(second)];
  const levels = noiseLevels(ours, limit);
  return ours.map(({ name, kind, value }, k) => {
    const size = Math.abs(theirs[k].value - value);
    const isWithinLimit = size <= (levels.get(kind) ?? 0);
    return { name, size, isWithinLimit, values: `${theirs[k].value} against ${value}` };
  });
}

function repeatFaults({ threads, runs: [first, ...others] }: Sample): string[] {
  const unequal = others
    .flatMap((run) => differences(first, run, 0))
    .find(({ size }) => size !== 0);
  if (!unequal) return [];
  return [`Repeats on ${plural(threads, 'thread')} differ: ${unequal.name} is ${unequal.values}.`];
}

/** A fixed step's tolerance is a share of that step's change, and the errors do not add up. */
function limitFor({ settings, tolerance }: Rerunner, { steps }: AnySummary): number {
  const isPerStep = settings.time && 'adaptive' in settings.time && !settings.time.adaptive;
  return (MARGIN * tolerance) / (isPerStep ? steps : 1);
}

/**
 * A residual does not bound the error of an ill-conditioned case. So a difference past the limit
 * gets a second hearing with a tighter tolerance: the solver's error shrinks, and a fault's stays.
 */
export async function checkAgreement(
  subject: Rerunner,
  samples: readonly Sample[],
  isWeak: boolean,
): Promise<Agreement> {
  const [base, ...others] = samples;
  const [reference] = base.runs;
  const quantities = quantitiesOf(reference).length;
  const faults = samples.flatMap(repeatFaults);
  const cleared: number[] = [];
  if (isWeak) return { quantities, cleared, faults };

  const limit = limitFor(subject, reference);
  const tighter = [`solver.tolerance=${subject.tolerance / TIGHTENING}`];
  const rerun = (threads: number): Promise<AnySummary> =>
    subject.run('tighter solve, to compare answers', tighter, threads);
  let tightReference: AnySummary | undefined;
  for (const { threads, runs } of others) {
    const found = differences(reference, runs[0], limit);
    if (found.every(({ isWithinLimit }) => isWithinLimit)) continue;
    tightReference ??= await rerun(base.threads);
    const again = differences(tightReference, await rerun(threads), limit);
    // Two runs may by chance have much the same error, as where a quantity ought to be zero.
    const errors = differences(reference, tightReference, limit);
    const lasting = again.find(
      ({ isWithinLimit, size }, k) =>
        !isWithinLimit && !(size <= Math.max(found[k].size / MARGIN, errors[k].size)),
    );
    if (!lasting) cleared.push(threads);
    else {
      faults.push(
        `${plural(threads, 'thread')} and ${base.threads} differ, even at a solver tolerance of ` +
          `${formatNumber(subject.tolerance / TIGHTENING, 2)}: ${lasting.name} is ${lasting.values}.`,
      );
    }
  }
  return { quantities, limit, cleared, faults };
}

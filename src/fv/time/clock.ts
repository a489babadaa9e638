import type { Archive } from '../../support/archive.js';

/** How far a run has come. */
export interface Moment {
  /** The steps taken. */
  readonly number: number;
  /** [s] */
  readonly end: number;
  /** That of the last step. */
  readonly size: number;
}

export interface Step extends Moment {
  readonly start: number;
  /** Whether results are due at its end. */
  readonly isOutput: boolean;
  /** 1 for the first step of the run, and for the first after a jump in the case's values. */
  readonly sinceRestart: number;
  /** The times at which to take those values at its start and end: just inside it, beside a jump. */
  readonly inside: readonly [start: number, end: number];
}

export interface Schedule {
  readonly end: number;
  /** The interval between outputs. */
  readonly every?: number;
}

/** Chooses the steps. Its methods are collective. */
export interface Clock {
  next(now: Moment): Step;
  /** Whether the step just taken stands. If not, the next one is shorter. */
  accepts(step: Step): boolean;
  /** Whether a step that failed can be tried again shorter. */
  retries(step: Step): boolean;
  persist(archive: Archive): void;
}

/** Times that differ by less than this share of a step are one time, spelt two ways. */
const ROUNDING = 1e-6;

/** 0.06 rather than 0.06000000000000001, for a time that is exact to the digits of `scale`. */
export function tidy(time: number, scale: number): number {
  const digits = 14 + Math.floor(Math.log10(time)) - Math.floor(Math.log10(scale));
  return digits < 1 ? time : Number(time.toPrecision(Math.min(digits, 15)));
}

export function nextOutput(time: number, { end, every = end }: Schedule): number {
  const output = (Math.floor(time / every + ROUNDING) + 1) * every;
  return output < end - ROUNDING * Math.min(every, end) ? tidy(output, output) : end;
}

/**
 * The first of the equal steps, none longer than `wanted`, that lead to `stop`. Shrinking them all
 * alike spares the schemes a sudden change.
 */
export function stepTowards(now: Moment, wanted: number, stop: number, output: number): Step {
  const start = now.end;
  const slack = 1e-12 * stop;
  const count = Math.max(1, Math.ceil((stop - start - slack) / wanted - ROUNDING));
  // An unchanged size lets the solver keep its matrix.
  const fits = (size: number): boolean => Math.abs(count * size - (stop - start)) <= slack;
  const size = [now.size, wanted].find(fits) ?? (stop - start) / count;
  // Counted back from the stop, rounding cannot pile up; but a tiny step would drown in it.
  const counted = size > 1e3 * slack ? tidy(stop - (count - 1) * size, stop) : start + size;
  const end = count === 1 ? stop : counted;
  const number = now.number + 1;
  return {
    number,
    start,
    end,
    size,
    isOutput: end === output,
    sinceRestart: number,
    inside: [start, end],
  };
}

/** Steps of the given sizes in turn, the last of them for ever after. */
export function fixedClock(schedule: Schedule, sizes: readonly number[]): Clock {
  return {
    next(now) {
      const output = nextOutput(now.end, schedule);
      const wanted = sizes[Math.min(now.number, sizes.length - 1)];
      const isListed = now.number < sizes.length - 1 && now.end + wanted * (1 + ROUNDING) < output;
      return stepTowards(now, wanted, isListed ? now.end + wanted : output, output);
    },
    accepts: () => true,
    retries: () => false,
    persist() {},
  };
}

export interface Step {
  /** Counted from 1. */
  readonly number: number;
  /** [s] */
  readonly start: number;
  readonly end: number;
  readonly size: number;
  /** Whether results are due at its end. */
  readonly isOutput: boolean;
  readonly isLast: boolean;
}

/** Times that differ by less than this share of a step are one time, spelt two ways. */
const ROUNDING = 1e-6;

/** 0.06 rather than 0.06000000000000001. */
const tidy = (time: number): number => Number(time.toPrecision(14));

/**
 * The steps from 0 to `end`. Where `step` does not divide the time to the next output, all steps
 * up to it shrink alike, which spares the schemes a sudden change.
 */
export function* fixedSteps(end: number, step: number, every = end): Generator<Step> {
  let number = 0;
  let size = step;
  for (let output = 1, from = 0; from < end; output++) {
    const to = output * every < end - ROUNDING * Math.min(step, every) ? tidy(output * every) : end;
    const count = Math.max(1, Math.ceil((to - from) / step - ROUNDING));
    // An unchanged size lets the solver keep its matrix.
    if (Math.abs(count * size - (to - from)) > 1e-13 * to) size = (to - from) / count;
    for (let k = 1, start = from; k <= count; k++) {
      const isOutput = k === count;
      const time = isOutput ? to : tidy(from + k * size);
      yield { number: ++number, start, end: time, size, isOutput, isLast: isOutput && to === end };
      start = time;
    }
    from = to;
  }
}

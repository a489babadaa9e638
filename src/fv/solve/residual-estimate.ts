// Measuring the residual that a pass leaves costs half a pass. So, as in solvers for stiff equations
// (Hairer and Wanner 1996), it is estimated from the size of the pass and the ratio that the two last had.

/** The estimate grows by this factor at each step, and lapses after so many. */
const DOUBT = { growth: 1.05, steps: 40 };

/** The ratio of residual to size, and the steps since it was measured. */
export type Calibration = Record<'ratio' | 'age', number>;

export const uncalibrated = (): Calibration => ({ ratio: 0, age: DOUBT.steps });

export function calibrate(calibration: Calibration, residual: number, size: number): void {
  calibration.ratio = size > 0 ? residual / size : 0;
  calibration.age = 0;
}

/** Call once in a step. It is infinite if the calibration has lapsed. */
export function estimateResidual(calibration: Calibration, size: number): number {
  const age = ++calibration.age;
  return age > DOUBT.steps ? Infinity : calibration.ratio * DOUBT.growth ** age * size;
}

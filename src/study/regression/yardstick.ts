// Work that owes nothing to Haloflow, to tell how fast the machine is running just now.
// Stored results hold its time, so it must not change within a version of their format.
import { median } from '../medians.js';

const LENGTH = 2 ** 16;
const PASSES = 31;

function smooth(out: Float64Array, x: Float64Array): void {
  for (let i = 1; i < LENGTH - 1; i++) out[i] = 0.5 * x[i] + 0.25 * (x[i - 1] + x[i + 1]);
}

/** The seconds of one pass. */
export function timeYardstick(): number {
  const [out, x] = [0, 1].map((value) => new Float64Array(LENGTH).fill(value));
  const times = Array.from({ length: PASSES }, () => {
    const start = performance.now();
    smooth(out, x);
    return (performance.now() - start) / 1000;
  });
  return median(times);
}

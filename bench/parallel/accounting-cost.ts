import { allocate } from '../../src/kernels/arena.js';
import { kernels } from '../../src/kernels/kernels.js';
import { median } from '../../src/study/medians.js';
import { accounts, Doing } from '../../src/support/accounts.js';

/** In seconds. */
export interface UnitCosts {
  /** A change of activity. */
  switch: number;
  /** A whole kernel call on no data, which bounds the cost of counting its bytes. */
  kernel: number;
}

const CALLS = 100_000;
const BATCHES = 11;

function secondsFor(call: () => void): number {
  const batches = Array.from({ length: BATCHES }, () => {
    const start = performance.now();
    for (let k = 0; k < CALLS; k++) call();
    return (performance.now() - start) / 1000 / CALLS;
  });
  return median(batches);
}

export function measureUnitCosts(): UnitCosts {
  const x = allocate(Float64Array, 8);
  accounts.open();
  return {
    switch: secondsFor(() => accounts.resume(accounts.begin(Doing.product))) / 2,
    kernel: secondsFor(() => kernels.descend(x, x, 0, x, x, 0)),
  };
}

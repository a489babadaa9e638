import { expect, test } from 'vitest';
import { usableMemory } from '#src/parallel/machine';
import { planResources } from '#src/run/resources';
import { sharedArray } from '#src/support/shared-array';

const transient = { physics: 'conduction', mesh: { sphere: {} }, time: {} };

test('the check of memory counts every process on the machine', () => {
  // At a few hundred bytes a cell, an eighth of these fits and the whole does not.
  const cells = Math.round(usableMemory() / 200);
  const demand = { processes: 8, threads: 64 };
  expect(planResources(transient, cells, { processes: 8 }).memoryBytes).toBeLessThan(
    usableMemory(),
  );
  expect(() => planResources(transient, cells, { ...demand, sharers: 8 })).toThrow(
    /for the 8 processes here/,
  );
});

test('a shared array of 4 GiB is refused', () => {
  expect(() => sharedArray(Int32Array, 2 ** 30)).toThrow(/passes 4 GiB/);
});

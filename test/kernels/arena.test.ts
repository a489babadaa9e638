import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allocate, release, withScratch } from '#src/kernels/arena';
import { clear } from '#src/kernels/kernels';

test('arrays come zeroed and never overlap, in any order of release', () => {
  const actions = fc.array(fc.tuple(fc.boolean(), fc.nat(300)), { maxLength: 80 });
  const property = fc.property(actions, (steps) => {
    const live = [];
    steps.forEach(([releases, number], step) => {
      if (releases && live.length > 0)
        return release(live.splice(number % live.length, 1)[0].array);
      const array = allocate(Int32Array, number);
      expect(array.every((value) => value === 0)).toBe(true);
      live.push({ array: array.fill(step + 1), mark: step + 1 });
    });
    for (const { array, mark } of live) expect(array.every((value) => value === mark)).toBe(true);
    release(...live.map(({ array }) => array));
  });
  fc.assert(property, { seed: 1 });
});

test('in tests, a kernel refuses an array that has outlived its scratch', () => {
  let kept;
  withScratch(() => clear((kept = allocate(Float64Array, 8))));
  expect(() => clear(kept)).toThrow('after its release');
});

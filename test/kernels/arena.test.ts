import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allocate, release } from '#src/kernels/arena';
import { kernels } from '#src/kernels/kernels';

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

test('kernels reach arrays above 2 GiB and from before growth; 4 GiB is refused', () => {
  const early = allocate(Float64Array, 3).fill(2);
  allocate(Uint8Array, 2 ** 31);
  const late = allocate(Float64Array, 2 ** 20).fill(5, 0, 3);
  expect(late.byteOffset).toBeGreaterThan(2 ** 31);
  expect(kernels.dot(early, late, 3)).toBe(30);
  expect(() => allocate(Uint8Array, 2 ** 31)).toThrow(/4 GiB.*more threads/);
  expect(() => kernels.dot(early, new Float64Array(3), 3)).toThrow(/outside the arena/);
});

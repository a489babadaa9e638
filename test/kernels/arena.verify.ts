import { expect, test } from 'vitest';
import { allocate } from '#src/kernels/arena';
import { kernels } from '#src/kernels/kernels';

test('kernels reach arrays above 2 GiB and from before growth; 4 GiB is refused', () => {
  const early = allocate(Float64Array, 3).fill(2);
  allocate(Uint8Array, 2 ** 31);
  const late = allocate(Float64Array, 2 ** 20).fill(5, 0, 3);
  expect(late.byteOffset).toBeGreaterThan(2 ** 31);
  expect(kernels.dot(early, late, 3)).toBe(30);
  expect(() => allocate(Uint8Array, 2 ** 31)).toThrow(/4 GiB.*more threads/);
  expect(() => kernels.dot(early, new Float64Array(3), 3)).toThrow(/outside the arena/);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fixedClock } from '#src/fv/time/clock';

function* fixedSteps(end, size, every) {
  const clock = fixedClock({ end, every }, [size]);
  for (let now = { number: 0, end: 0, size: 0 }; now.end < end;) yield (now = clock.next(now));
}

test('a step that divides the outputs is kept to the bit', () => {
  const steps = [...fixedSteps(0.26, 0.001, 0.02)];
  expect(steps).toHaveLength(260);
  expect(steps.every((step) => step.size === 0.001)).toBe(true);
  expect(steps[59]).toMatchObject({ end: 0.06, isOutput: true });
});

test('steps join up, never exceed the one asked for, and land on every output', () => {
  const length = fc.double({ min: 0.01, max: 3, noNaN: true });
  const property = fc.property(length, length, length, (end, size, every) => {
    const steps = [...fixedSteps(end, size, every)];
    steps.forEach((step, k) => {
      expect(step.start).toBe(steps[k - 1]?.end ?? 0);
      expect(step.size).toBeCloseTo(step.end - step.start, 11);
      expect(step.size).toBeLessThanOrEqual(size * (1 + 2e-6));
    });
    const outputs = steps.filter((step) => step.isOutput).map((step) => step.end);
    expect(outputs.pop()).toBe(end);
    outputs.forEach((time, k) => expect(time).toBeCloseTo((k + 1) * every, 11));
    expect(end - outputs.length * every).toBeLessThan(every * (1 + 2e-6));
  });
  fc.assert(property, { seed: 1 });
});

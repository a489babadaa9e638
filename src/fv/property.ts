import { compileQuantity, type QuantitySetting } from '../expression/quantity.js';
import { describePoint } from '../mesh/vectors.js';
import { SettingError, type KeyPath } from '../support/errors.js';

/** A physical value over space and time, such as a conductivity or a wall temperature. */
export interface Property {
  readonly variesInTime: boolean;
  readonly isZero: boolean;
  /** Sets `out[i]` to the value at item i of `points`, for i from `start` up to `end`. */
  fill(out: Float64Array, points: Float64Array, time: number, start: number, end: number): void;
}

const ranges = {
  any: { allows: Number.isFinite, expected: 'a finite number' },
  positive: { allows: (value: number) => value > 0 && value < Infinity, expected: 'above 0' },
};

/** The property that a case gives at `key`, which is named if a value falls out of range. */
export function property(
  setting: QuantitySetting,
  key: KeyPath,
  range: keyof typeof ranges = 'any',
): Property {
  const quantity = compileQuantity(setting);
  const { variesInSpace, variesInTime } = quantity;
  const { allows, expected } = ranges[range];

  function valueAt(points: Float64Array, i: number, time: number): number {
    const value = quantity.at(points[3 * i], points[3 * i + 1], points[3 * i + 2], time);
    if (allows(value)) return value;
    const when = variesInTime ? ` and t = ${Number(time.toPrecision(6))} s` : '';
    throw new SettingError(
      key,
      `This comes to ${Number(value.toPrecision(6))} at ${describePoint(points, i)}${when}, ` +
        `but must be ${expected}. Correct the expression.`,
    );
  }

  return {
    variesInTime,
    isZero: !variesInSpace && !variesInTime && quantity.at(0, 0, 0, 0) === 0,
    fill(out, points, time, start, end) {
      if (variesInSpace) for (let i = start; i < end; i++) out[i] = valueAt(points, i, time);
      else if (start < end) out.fill(valueAt(points, start, time), start, end);
    },
  };
}

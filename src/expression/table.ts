import { countBelow } from '../support/bisect.js';
import { spanning } from './interval.js';
import type { Quantity } from './quantity-type.js';

/** A column of a CSV file against its first. Loading the case fills in the `rows`. */
export interface TableSetting {
  table: string | readonly (readonly number[])[];
  readonly column?: string;
  readonly over: 'time' | 'temperature' | 'scalar' | 'voidage' | 'strainRate';
  rows?: TableRows;
}

export interface TableRows {
  /** Never falling. One that is given twice marks a jump. */
  readonly inputs: readonly number[];
  readonly values: readonly number[];
}

/** Linear between rows, and constant beyond the ends. At a jump, the earlier value holds. */
export function interpolate({ rows, over, table }: TableSetting): Quantity {
  if (!rows) throw new Error(`The table ${table} has not been read.`);
  const { inputs, values } = rows;
  function at(input: number): number {
    if (Number.isNaN(input)) return NaN;
    const above = countBelow(inputs, input);
    if (above === 0) return values[0];
    if (above === inputs.length) return values[above - 1];
    const share = (input - inputs[above - 1]) / (inputs[above] - inputs[above - 1]);
    return values[above - 1] + share * (values[above] - values[above - 1]);
  }

  return {
    variesInSpace: false,
    variesInTime: over === 'time',
    variesWithField: over !== 'time' && over !== 'strainRate',
    variesWithStrainRate: over === 'strainRate',
    at: (_x, _y, _z, t, T = NaN, strainRate = NaN) =>
      at(over === 'time' ? t : over === 'strainRate' ? strainRate : T),
    enclose(box) {
      if (over === 'strainRate') return spanning(-Infinity, Infinity);
      const { low: from, high: to } = over === 'time' ? box.t : box.T;
      let { low, high } = spanning(at(from), at(to));
      let mayJump = false;
      for (let row = countBelow(inputs, from); inputs[row] < to; row++) {
        [low, high] = [Math.min(low, values[row]), Math.max(high, values[row])];
        mayJump ||= inputs[row] === inputs[row + 1];
      }
      return { low, high, mayJump };
    },
  };
}

/** Every table anywhere in `settings`, with its key. */
export function* tablesIn(
  settings: unknown,
  key: readonly string[] = [],
): Generator<{ key: readonly string[]; setting: TableSetting }> {
  if (typeof settings !== 'object' || settings === null) return;
  if ('table' in settings && 'over' in settings && typeof settings.over === 'string') {
    yield { key, setting: settings as TableSetting };
    return;
  }
  for (const [name, entry] of Object.entries(settings)) yield* tablesIn(entry, [...key, name]);
}

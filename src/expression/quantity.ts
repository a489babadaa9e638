import { InputError } from '../support/errors.js';
import { compile } from './compile.js';
import { enclose } from './interval.js';
import { parse } from './parse.js';
import type { Quantity } from './quantity-type.js';
import type { Syntax } from './syntax.js';
import { interpolate, type TableSetting } from './table.js';
import { variables, type Point, type Variable } from './vocabulary.js';

/** A physical value as a case gives it: a number, an expression such as `300 + t`, or a table. */
export type QuantitySetting = number | string | TableSetting;

export type { Quantity };

/** Throws an InputError if the expression is malformed, or is constant but not finite. */
export function compileQuantity(setting: QuantitySetting): Quantity {
  // An initial value from another run is ready as it is.
  if (typeof setting === 'object' && 'enclose' in setting) return setting as object as Quantity;
  if (typeof setting === 'object') return interpolate(setting);
  return quantityOf(
    typeof setting === 'number' ? { kind: 'numeral', value: setting, column: 1 } : parse(setting),
  );
}

export function quantityOf(syntax: Syntax): Quantity {
  const point: Point = { x: 0, y: 0, z: 0, t: 0, T: 0, strainRate: 0 };
  const { evaluate, inputs } = compile(syntax, point);

  if (inputs.size === 0 && !Number.isFinite(evaluate())) {
    throw new InputError(
      `The expression comes to ${evaluate()}. ` +
        'Look for a division by zero, an overflow, or a function used outside its domain.',
    );
  }
  const variesIn = (kind: Variable['variesIn']): boolean =>
    [...inputs].some((name) => variables.get(name)?.variesIn === kind);

  return {
    at(x, y, z, t, T = NaN, strainRate = NaN) {
      point.x = x;
      point.y = y;
      point.z = z;
      point.t = t;
      point.T = T;
      point.strainRate = strainRate;
      return evaluate();
    },
    enclose: (box) => enclose(syntax, box),
    variesInSpace: variesIn('space'),
    variesInTime: variesIn('time'),
    variesWithField: variesIn('field'),
    variesWithStrainRate: variesIn('strainRate'),
  };
}

// Formulas that are applied entry by entry, each compiled into one fused kernel on its first use:
//
//   evaluate(cellCount)`${residual} = ${inflow} - ${rate} * ${volumes} * (${u} - ${old})`;
//
// Statements are parted by `;` and assign with `=`, `+=`, `-=` or `*=`, to an operand or to a
// variable such as `chi`. They know + − * /, unary minus, whole powers with `**`, min, max, abs, sqrt,
// exp, log and tanh. The text is always the program's own, never a user's.
import { accounts } from '../support/accounts.js';
import { addressOf } from './arena.js';
import { compileFormula, type Access, type Reduction } from './formula-compiler.js';
import type { RawKernel } from './memory.js';

/** Entry `offset` of every `stride`, such as one component of a gradient. */
export interface Strided {
  readonly values: Float64Array;
  readonly offset: number;
  readonly stride: number;
}

/** The entries that a list of indices picks, such as a cell field's value at each face's owner. */
export interface Indexed {
  readonly values: Float64Array;
  readonly indices: Int32Array;
}

/** Arrays come from the arena. Only whole and strided ones can be assigned to. */
export type Operand = number | Float64Array | Strided | Indexed;

type Formula<Result> = (text: TemplateStringsArray, ...operands: Operand[]) => Result;

interface Compiled {
  readonly kernel: RawKernel;
  readonly uses: readonly { readonly isWritten: boolean; readonly isRead: boolean }[];
}

/** A place in the source keeps its text, but may be given a number one time and an array the next. */
const compiled = new Map<TemplateStringsArray, Map<number, Compiled>>();
const numbers: number[] = [];

function accessOf(operand: Operand): Access {
  if (typeof operand === 'number') return 'number';
  if (operand instanceof Float64Array) return 'array';
  return 'stride' in operand ? 'strided' : 'indexed';
}

const CODES = { number: 0, array: 1, strided: 2, indexed: 3 };

function kernelFor(
  text: TemplateStringsArray,
  operands: Operand[],
  reduction?: Reduction,
): Compiled {
  let key = 0;
  for (const operand of operands) key = (4 * key + CODES[accessOf(operand)]) % (2 ** 50 - 27);
  let forms = compiled.get(text);
  if (!forms) compiled.set(text, (forms = new Map()));
  let form = forms.get(key);
  if (!form) forms.set(key, (form = compileFormula(text, operands.map(accessOf), reduction)));
  return form;
}

function run(
  count: number,
  text: TemplateStringsArray,
  operands: Operand[],
  reduction?: Reduction,
): number {
  const { kernel, uses } = kernelFor(text, operands, reduction);
  let bytes = 0;
  numbers.length = 0;
  numbers.push(count);
  for (let k = 0; k < operands.length; k++) {
    const operand = operands[k];
    if (typeof operand === 'number') numbers.push(operand);
    else if (operand instanceof Float64Array) {
      if (operand.length < count) throw new RangeError('An array is too short for its formula.');
      numbers.push(addressOf(operand));
      const isFirstRead = uses[k].isRead && operands.indexOf(operand) === k;
      bytes += 8 * count * (Number(uses[k].isWritten) + Number(isFirstRead));
    } else if ('stride' in operand) {
      numbers.push(addressOf(operand.values) + 8 * operand.offset, 8 * operand.stride);
      bytes += operand.values.byteLength;
    } else {
      numbers.push(addressOf(operand.values), addressOf(operand.indices));
      bytes += operand.values.byteLength + 4 * count;
    }
  }
  accounts.counts.kernelBytes += bytes;
  accounts.kernelCalls++;
  return kernel(...numbers);
}

/** Carries out the statements for the first `count` entries. */
export const evaluate =
  (count: number): Formula<void> =>
  (text, ...operands) =>
    void run(count, text, operands);

/** The same, and returns this rank's sum of the expression that comes last. */
export const sumOver =
  (count: number): Formula<number> =>
  (text, ...operands) =>
    run(count, text, operands, 'sum');

/** The same, and returns this rank's largest value of that expression, or NaN if any is. */
export const maxOver =
  (count: number): Formula<number> =>
  (text, ...operands) =>
    run(count, text, operands, 'max');

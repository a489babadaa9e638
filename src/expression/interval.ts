// Interval arithmetic: bounds on an expression over a whole range of its variables. Unlike samples,
// they cannot miss a narrow pulse. They may be too wide, but close in as the ranges shrink.
import { erf, erfc } from './error-function.js';
import type { Syntax } from './syntax.js';
import { constants, changedParameters } from './vocabulary.js';

export interface Interval {
  readonly low: number;
  readonly high: number;
  /** Whether the value may be discontinuous. */
  readonly mayJump?: boolean;
}

/** The range of each variable. */
export type Box = Readonly<Record<'x' | 'y' | 'z' | 't' | 'T', Interval>>;

type Rule = (...operands: Interval[]) => Interval;

const ANY: Interval = { low: -Infinity, high: Infinity };

export const exactly = (value: number): Interval => ({ low: value, high: value });

export const spanning = (a: number, b = a, c = a, d = a): Interval => ({
  low: Math.min(a, b, c, d),
  high: Math.max(a, b, c, d),
});

const monotone =
  (f: (a: number) => number, least = -Infinity, most = Infinity): Rule =>
  ({ low, high }) =>
    spanning(f(Math.max(low, least)), f(Math.min(high, most)));

const stepwise =
  (f: (a: number) => number): Rule =>
  (a) => ({ ...monotone(f)(a), mayJump: true });

const truth = (isAlways: boolean, isNever: boolean): Interval => ({
  low: Number(isAlways),
  high: Number(!isNever),
  mayJump: true,
});

const isTrue = ({ low, high }: Interval): boolean => low > 0 || high < 0;
const isFalse = ({ low, high }: Interval): boolean => low === 0 && high === 0;

const plus: Rule = (a, b) => ({ low: a.low + b.low, high: a.high + b.high });
const minus: Rule = (a, b) => ({ low: a.low - b.high, high: a.high - b.low });
const size: Rule = ({ low, high }) => ({
  low: Math.max(0, low, -high),
  high: Math.max(-low, high),
});

/** Zero times an unbounded value is zero. */
export const times: Rule = (a, b) =>
  spanning(a.low * b.low || 0, a.low * b.high || 0, a.high * b.low || 0, a.high * b.high || 0);

const over: Rule = (a, b) => (isTrue(b) ? times(a, spanning(1 / b.low, 1 / b.high)) : ANY);

const power: Rule = (base, exponent) => {
  const n = exponent.low;
  if (n === exponent.high && Number.isInteger(n)) {
    const raised = monotone((a) => a ** Math.abs(n))(n % 2 === 0 ? size(base) : base);
    return n < 0 ? over(exactly(1), raised) : raised;
  }
  const [low, high] = [Math.max(0, base.low), base.high];
  return spanning(low ** n, high ** n, low ** exponent.high, high ** exponent.high);
};

const sine: Rule = ({ low, high }) => {
  const passes = (phase: number): boolean =>
    Math.floor((high - phase) / (2 * Math.PI)) >= Math.ceil((low - phase) / (2 * Math.PI));
  const ends = spanning(Math.sin(low), Math.sin(high));
  return { low: passes(-Math.PI / 2) ? -1 : ends.low, high: passes(Math.PI / 2) ? 1 : ends.high };
};

const cosine: Rule = (a) => sine(plus(a, exactly(Math.PI / 2)));

const hypot: Rule = (...parts) => ({
  low: Math.hypot(...parts.map((part) => size(part).low)),
  high: Math.hypot(...parts.map((part) => size(part).high)),
});

const pairwise =
  (f: (...values: number[]) => number): Rule =>
  (...parts) => ({
    low: f(...parts.map(({ low }) => low)),
    high: f(...parts.map(({ high }) => high)),
  });

const less: Rule = (a, b) => truth(a.high < b.low, a.low >= b.high);
const not: Rule = (a) => truth(isFalse(a), isTrue(a));
const equal: Rule = (a, b) => not(minus(a, b));

const rules = new Map<string, Rule>([
  ['unary -', (a) => minus(exactly(0), a)],
  ['unary !', not],
  ['+', plus],
  ['-', minus],
  ['*', times],
  ['/', over],
  ['^', power],
  ['<', less],
  ['<=', (a, b) => not(less(b, a))],
  ['>', (a, b) => less(b, a)],
  ['>=', (a, b) => not(less(a, b))],
  ['==', equal],
  ['!=', (a, b) => not(equal(a, b))],
  ['&&', (a, b) => truth(isTrue(a) && isTrue(b), isFalse(a) || isFalse(b))],
  ['||', (a, b) => truth(isTrue(a) || isTrue(b), isFalse(a) && isFalse(b))],
  ['sin', sine],
  ['cos', cosine],
  ['tan', (a) => over(sine(a), cosine(a))],
  ['asin', monotone(Math.asin, -1, 1)],
  ['acos', monotone(Math.acos, -1, 1)],
  ['atan', monotone(Math.atan)],
  [
    'atan2',
    (y, x) =>
      isTrue(y) || x.low > 0
        ? spanning(
            Math.atan2(y.low, x.low),
            Math.atan2(y.low, x.high),
            Math.atan2(y.high, x.low),
            Math.atan2(y.high, x.high),
          )
        : { low: -Math.PI, high: Math.PI, mayJump: true },
  ],
  ['sinh', monotone(Math.sinh)],
  ['cosh', (a) => monotone(Math.cosh)(size(a))],
  ['tanh', monotone(Math.tanh)],
  ['exp', monotone(Math.exp)],
  ['log', monotone(Math.log, 0)],
  ['log10', monotone(Math.log10, 0)],
  ['sqrt', monotone(Math.sqrt, 0)],
  ['abs', size],
  ['sign', stepwise(Math.sign)],
  ['floor', stepwise(Math.floor)],
  ['ceil', stepwise(Math.ceil)],
  ['min', pairwise(Math.min)],
  ['max', pairwise(Math.max)],
  ['pow', power],
  ['hypot', hypot],
  ['erf', monotone(erf)],
  ['erfc', monotone(erfc)],
  // It falls steadily from 0 to beyond 4.
  [
    'sinc',
    (a) =>
      size(a).high < 4
        ? monotone((b) => (b ? Math.sin(b) / b : 1))(size(a))
        : isTrue(a)
          ? over(sine(a), a)
          : spanning(-0.22, 1),
  ],
  [
    'mod',
    (a, period) => {
      const turns = monotone(Math.floor)(over(a, period));
      if (turns.low === turns.high) return minus(a, times(period, turns));
      return { ...spanning(0, period.low, period.high), mayJump: true };
    },
  ],
]);

/** `syntax` must have compiled. `indices` are those of the sums that it stands in. */
export function enclose(syntax: Syntax, box: Box, indices?: ReadonlyMap<string, number>): Interval {
  if (syntax.kind === 'numeral') return exactly(syntax.value);
  if (syntax.kind === 'name') {
    const { name } = syntax;
    const fixed = indices?.get(name) ?? constants.get(name);
    if (fixed !== undefined) return exactly(fixed);
    if (name === 'strainRate') return spanning(0, Infinity);
    if (name === 'r') return hypot(box.x, box.y, box.z);
    return box[name === 'scalar' ? 'T' : (name as keyof Box)];
  }
  const of = (operand: Syntax): Interval => enclose(operand, box, indices);
  const { name, operands } = syntax;
  if (name === '?:') {
    const test = of(operands[0]);
    if (isTrue(test) || isFalse(test)) return of(operands[isTrue(test) ? 1 : 2]);
    const [a, b] = [of(operands[1]), of(operands[2])];
    return { ...spanning(a.low, a.high, b.low, b.high), mayJump: true };
  }
  if (name === 'parameter')
    return exactly(changedParameters[of(operands[0]).low] ?? of(operands[1]).low);
  if (name !== 'sum') return apply(rules.get(name) as Rule, operands.map(of));

  const [index, first, last, term] = operands;
  const inner = new Map(indices);
  let total = exactly(0);
  for (let n = of(first).low, end = of(last).low; index.kind === 'name' && n <= end; n++)
    total = apply(plus, [total, enclose(term, box, inner.set(index.name, n))]);
  return total;
}

export function apply(rule: Rule, operands: Interval[]): Interval {
  const { low, high, mayJump } = rule(...operands);
  if (!(low <= high)) return ANY;
  return { low, high, mayJump: low < high && (mayJump || operands.some((part) => part.mayJump)) };
}

// Everything that an expression can name. The tables are Maps, so a name such as "constructor"
// finds nothing.
import { erf, erfc } from './error-function.js';

export type Evaluate = () => number;

/** Where and when an expression is being evaluated. */
export interface Point {
  x: number;
  y: number;
  z: number;
  t: number;
  /** The field there: a temperature, or a transported scalar. */
  T: number;
  /** √(2 S:S) for a fluid's rate of strain S [1/s]. */
  strainRate: number;
}

export interface Variable {
  variesIn: 'space' | 'time' | 'field' | 'strainRate';
  reader(point: Point): Evaluate;
}

export const variables = new Map<string, Variable>([
  ['x', { variesIn: 'space', reader: (point) => () => point.x }],
  ['y', { variesIn: 'space', reader: (point) => () => point.y }],
  ['z', { variesIn: 'space', reader: (point) => () => point.z }],
  ['r', { variesIn: 'space', reader: (point) => () => distanceFromOrigin(point) }],
  ['t', { variesIn: 'time', reader: (point) => () => point.t }],
  ['T', { variesIn: 'field', reader: (point) => () => point.T }],
  ['scalar', { variesIn: 'field', reader: (point) => () => point.T }],
  ['strainRate', { variesIn: 'strainRate', reader: (point) => () => point.strainRate }],
]);

export const constants = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
]);

/** Makes the closure for a result from those for its operands. */
export type Combine = (...operands: Evaluate[]) => Evaluate;

/** Truth is 1 and falsehood 0. */
export const operators = new Map<string, Combine>([
  ['unary -', (a) => () => -a()],
  ['unary !', (a) => () => (a() ? 0 : 1)],
  ['+', (a, b) => () => a() + b()],
  ['-', (a, b) => () => a() - b()],
  ['*', (a, b) => () => a() * b()],
  ['/', (a, b) => () => a() / b()],
  ['^', (a, b) => () => power(a(), b())],
  ['<', (a, b) => () => (a() < b() ? 1 : 0)],
  ['<=', (a, b) => () => (a() <= b() ? 1 : 0)],
  ['>', (a, b) => () => (a() > b() ? 1 : 0)],
  ['>=', (a, b) => () => (a() >= b() ? 1 : 0)],
  ['==', (a, b) => () => (a() === b() ? 1 : 0)],
  ['!=', (a, b) => () => (a() !== b() ? 1 : 0)],
  ['&&', (a, b) => () => (a() && b() ? 1 : 0)],
  ['||', (a, b) => () => (a() || b() ? 1 : 0)],
  ['?:', (test, a, b) => () => (test() ? a() : b())],
]);

export interface MathsFunction {
  arity: 1 | 2 | '2 or more';
  combine: Combine;
}

export const functions = new Map<string, MathsFunction>([
  ['sin', ofOne(Math.sin)],
  ['cos', ofOne(Math.cos)],
  ['tan', ofOne(Math.tan)],
  ['asin', ofOne(Math.asin)],
  ['acos', ofOne(Math.acos)],
  ['atan', ofOne(Math.atan)],
  ['atan2', ofTwo(Math.atan2)],
  ['sinh', ofOne(Math.sinh)],
  ['cosh', ofOne(Math.cosh)],
  ['tanh', ofOne(Math.tanh)],
  ['exp', ofOne(Math.exp)],
  ['log', ofOne(Math.log)],
  ['log10', ofOne(Math.log10)],
  ['sqrt', ofOne(Math.sqrt)],
  ['abs', ofOne(Math.abs)],
  ['sign', ofOne(Math.sign)],
  ['floor', ofOne(Math.floor)],
  ['ceil', ofOne(Math.ceil)],
  ['min', ofMany(Math.min)],
  ['max', ofMany(Math.max)],
  ['pow', ofTwo(power)],
  ['hypot', ofMany(Math.hypot)],
  ['erf', ofOne(erf)],
  ['erfc', ofOne(erfc)],
  ['sinc', ofOne((a) => (a === 0 ? 1 : Math.sin(a) / a))],
  ['mod', ofTwo((a, period) => a - period * Math.floor(a / period))],
]);

function ofOne(f: (a: number) => number): MathsFunction {
  return { arity: 1, combine: (a) => () => f(a()) };
}

function ofTwo(f: (a: number, b: number) => number): MathsFunction {
  return { arity: 2, combine: (a, b) => () => f(a(), b()) };
}

/** Pairs the operands off when compiling, so that evaluation needs no list of them. */
function ofMany(f: (a: number, b: number) => number): MathsFunction {
  const pair = ofTwo(f).combine;
  return { arity: '2 or more', combine: (...operands) => operands.reduce((a, b) => pair(a, b)) };
}

/** Most powers are squares, for which the general routine is many times slower. */
function power(base: number, exponent: number): number {
  return exponent === 2 ? base * base : base ** exponent;
}

function distanceFromOrigin({ x, y, z }: Point): number {
  return Math.sqrt(x * x + y * y + z * z);
}

/**
 * `parameter(k, first)` stands for a case's k-th parameter while a program may still change it. These are the
 * values that it has been given since. A thread solves one case, so it has one list.
 */
export const changedParameters: number[] = [];

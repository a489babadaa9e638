import { didYouMean } from '../support/suggest.js';
import { ExpressionError, type Application, type Name, type Syntax } from './syntax.js';
import {
  constants,
  functions,
  operators,
  variables,
  type Combine,
  type Evaluate,
  type Point,
  changedParameters,
} from './vocabulary.js';

/** Bounds the work at one point, over all of an expression's sums. */
const maxTerms = 10_000;

export interface Compiled {
  evaluate: Evaluate;
  /** The variables and summation indices that the value depends on. */
  inputs: ReadonlySet<string>;
}

interface Scope {
  /** The variables, and the indices of the enclosing sums. */
  readers: ReadonlyMap<string, Evaluate>;
  /** How often the enclosing sums evaluate this part. */
  repeats: number;
  /** Shared by the whole expression. */
  tally: { terms: number };
}

/** Turns syntax into nested closures, which read their variables from `point` when called. */
export function compile(
  syntax: Syntax,
  point: Point,
  others: ReadonlyMap<string, Evaluate> = new Map(),
): Compiled {
  const readers = new Map(others);
  for (const [name, variable] of variables) readers.set(name, variable.reader(point));
  return compileIn({ readers, repeats: 1, tally: { terms: 0 } }, syntax);
}

function compileIn(scope: Scope, syntax: Syntax): Compiled {
  if (syntax.kind === 'numeral') return constant(syntax.value);
  if (syntax.kind === 'name') return compileName(scope, syntax);

  if (syntax.name === 'parameter' && syntax.operands.length === 2) {
    const [k, first] = syntax.operands.map((operand) => compileIn(scope, operand).evaluate());
    return { evaluate: () => changedParameters[k] ?? first, inputs: new Set(['t']) };
  }
  const compiled = syntax.name === 'sum' ? compileSum(scope, syntax) : compileCall(scope, syntax);
  return compiled.inputs.size === 0 ? constant(compiled.evaluate()) : compiled;
}

function constant(value: number): Compiled {
  return { evaluate: () => value, inputs: new Set() };
}

function compileName(scope: Scope, { name, column }: Name): Compiled {
  const reader = scope.readers.get(name);
  if (reader) return { evaluate: reader, inputs: new Set([name]) };
  const value = constants.get(name);
  if (value !== undefined) return constant(value);

  if (functions.has(name)) {
    throw new ExpressionError(column, `"${name}" has no argument`, `Write ${name}(…).`);
  }
  const known = [...scope.readers.keys(), ...constants.keys()];
  const advice = `The names are ${known.join(', ')}.${didYouMean(name, known)}`;
  throw new ExpressionError(column, `Unknown name "${name}"`, advice);
}

function compileCall(scope: Scope, call: Application): Compiled {
  const combine = operators.get(call.name) ?? findFunction(scope, call);
  const operands = call.operands.map((operand) => compileIn(scope, operand));
  return {
    evaluate: combine(...operands.map((operand) => operand.evaluate)),
    inputs: new Set(operands.flatMap((operand) => [...operand.inputs])),
  };
}

function findFunction(scope: Scope, { name, operands, column }: Application): Combine {
  const found = functions.get(name);
  if (!found) throw new ExpressionError(column, `Unknown function "${name}"`, advise(scope, name));

  const count = operands.length;
  if (found.arity === '2 or more' ? count < 2 : count !== found.arity) {
    const advice = `It takes ${found.arity}, not ${count}.`;
    throw new ExpressionError(column, `"${name}" has the wrong number of arguments`, advice);
  }
  return found.combine;
}

function advise(scope: Scope, unknownFunction: string): string {
  if (isTaken(scope, unknownFunction)) return `Write a product as ${unknownFunction}*(…).`;
  const known = [...functions.keys(), 'sum'];
  return didYouMean(unknownFunction, known).trim() || `The functions are ${known.join(', ')}.`;
}

function isTaken(scope: Scope, name: string): boolean {
  return scope.readers.has(name) || constants.has(name);
}

/** sum(n, first, last, term). The limits are constant, so its cost is known before it runs. */
function compileSum(scope: Scope, { operands, column }: Application): Compiled {
  const [index, from, to, summand] = operands;
  if (operands.length !== 4 || index.kind !== 'name') {
    throw new ExpressionError(column, 'A malformed sum starts', 'Write sum(n, first, last, term).');
  }
  if (isTaken(scope, index.name)) {
    const problem = `The index "${index.name}" already has a meaning`;
    throw new ExpressionError(index.column, problem, 'Choose another letter.');
  }
  const first = compileLimit(scope, from);
  const count = compileLimit(scope, to) - first + 1;
  if (count < 1) {
    throw new ExpressionError(column, 'A sum has no terms', 'Put the lower limit first.');
  }
  const repeats = scope.repeats * count;
  scope.tally.terms += repeats;
  if (scope.tally.terms > maxTerms) {
    throw new ExpressionError(column, `The sums pass ${maxTerms} terms`, 'Use fewer terms.');
  }

  let position = 0;
  const readers = new Map(scope.readers).set(index.name, () => first + position);
  const term = compileIn({ ...scope, readers, repeats }, summand);
  const evaluate = (): number => {
    let total = 0;
    for (position = 0; position < count; position++) total += term.evaluate();
    return total;
  };
  return { evaluate, inputs: new Set([...term.inputs].filter((name) => name !== index.name)) };
}

function compileLimit(scope: Scope, syntax: Syntax): number {
  const { evaluate, inputs } = compileIn(scope, syntax);
  if (inputs.size > 0 || !Number.isSafeInteger(evaluate())) {
    const advice = 'The limits of a sum must be constant whole numbers.';
    throw new ExpressionError(syntax.column, 'Unusable limit', advice);
  }
  return evaluate();
}

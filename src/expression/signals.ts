// How the values of a case change with time, for the steps to follow.
import { InputError } from '../support/errors.js';
import { exactly, spanning } from './interval.js';
import { parse } from './parse.js';
import { compileQuantity, quantityOf, type Quantity } from './quantity.js';
import type { Curve } from './subdivide.js';
import type { Syntax } from './syntax.js';
import { tablesIn } from './table.js';
import { variables } from './vocabulary.js';

/** The keys of a case whose values do not drive the solution once it has started. */
const PASSIVE = new Set(['mesh', 'initial', 'exact', 'probes', 'lines', 'events']);

/** Every expression in the keys of `settings` that drive the solution. Other words do not compile. */
function* expressionsIn(settings: unknown): Generator<{ syntax: Syntax; quantity: Quantity }> {
  if (
    typeof settings === 'object' &&
    settings !== null &&
    !('rows' in settings && 'over' in settings)
  ) {
    for (const [key, entry] of Object.entries(settings))
      if (!PASSIVE.has(key)) yield* expressionsIn(entry);
  }
  if (typeof settings !== 'string') return;
  try {
    yield { syntax: parse(settings), quantity: compileQuantity(settings) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

export const variesInSpace = (settings: object): boolean =>
  [...expressionsIn(settings)].some(({ quantity }) => quantity.variesInSpace);

function namesIn(syntax: Syntax): string[] {
  if (syntax.kind === 'name') return [syntax.name];
  return syntax.kind === 'numeral' ? [] : syntax.operands.flatMap(namesIn);
}

/** The largest parts that depend on time and on nothing else, such as `t < 5` in `r < 1 && t < 5`. */
function partsInTime(syntax: Syntax, indices: readonly string[] = []): Syntax[] {
  const names = namesIn(syntax);
  if (!names.includes('t')) return [];
  const isBound = (name: string): boolean =>
    name !== 't' && (variables.has(name) || indices.includes(name));
  if (syntax.kind !== 'application' || !names.some(isBound)) return [syntax];
  const own = syntax.name === 'sum' ? namesIn(syntax.operands[0]) : [];
  return syntax.operands.flatMap((operand) => partsInTime(operand, [...indices, ...own]));
}

/**
 * Each table over time, and each part of an expression that depends on time alone. A wave such as
 * `sin(t − x)` has no such part but t, so an expression in space and time counts at the origin too.
 */
export function signalsIn(settings: object): Curve[] {
  const parts = [...expressionsIn(settings)].flatMap(({ syntax, quantity }) => [
    ...partsInTime(syntax).filter(({ kind }) => kind !== 'name'),
    ...(quantity.variesInTime && quantity.variesInSpace && !quantity.variesWithField
      ? [syntax]
      : []),
  ]);
  const tables = [...tablesIn(settings)].filter(
    ({ key, setting }) => setting.over === 'time' && !PASSIVE.has(key[0]),
  );
  const zero = exactly(0);
  return [...parts.map(quantityOf), ...tables.map(({ setting }) => compileQuantity(setting))].map(
    ({ at, enclose }) => ({
      at: (t) => at(0, 0, 0, t),
      enclose: (from, to) => enclose({ x: zero, y: zero, z: zero, t: spanning(from, to), T: zero }),
    }),
  );
}

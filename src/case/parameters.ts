// Named numbers that a case's expressions use. They are put in before the case is validated.

import * as z from 'zod';
import { compileQuantity } from '../expression/quantity.js';
import { constants, variables, functions } from '../expression/vocabulary.js';
import { refuse } from '../physics/settings.js';
import { InputError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import { applyOverride } from './overrides.js';
import { validate } from './validate.js';
import { entryOf, isMap } from './values.js';

/** The values of these keys are names, whatever they look like. */
const NAMING = new Set([
  'physics',
  'parameters',
  'name',
  'zone',
  'file',
  'geometry',
  'table',
  'column',
  'reference',
  'of',
  'between',
  'corners',
  'periodic',
  'phase',
]);
/** These are read once, so a parameter that a program changes stays as it was in them. */
const AT_THE_START = new Set(['initial']);
const NAME = /(?<![\w.])[A-Za-z_]\w*(?![\w.]|\s*\()/g;

export const parameterKeys = z
  .record(z.string(), z.number())
  .superRefine((given, context) => {
    for (const name of Object.keys(given)) {
      if (!/^[A-Za-z_]\w*$/.test(name))
        refuse(
          context,
          [name],
          'A name has only letters, digits and _, and starts with no digit. Choose another.',
        );
      else if (
        [variables, constants, functions, new Set(['sum', 'parameter'])].some((taken) =>
          taken.has(name),
        )
      )
        refuse(context, [name], `This would hide the built-in name "${name}". Choose another.`);
    }
  })
  .optional()
  .describe('Numbers, by name, that any expression or number may use.');

/** One value of a case that names some parameters. */
interface Use {
  readonly key: readonly string[];
  readonly text: string;
  readonly names: readonly string[];
}

export class CaseParameters {
  readonly values: Readonly<Record<string, number>>;
  private readonly uses: Use[] = [];

  constructor(private readonly data: unknown) {
    this.values = validate(parameterKeys, entryOf(data, 'parameters'), ['parameters']) ?? {};
    if (Object.keys(this.values).length > 0) this.findUses(data, []);
  }

  /** Refuses a parameter that the case lacks, as a slip in `--set` would otherwise change nothing. */
  static refuseUnknown(names: readonly string[], known: object): void {
    const unknown = names.find((name) => !Object.hasOwn(known, name));
    if (unknown === undefined) return;
    const list = Object.keys(known);
    throw new InputError(
      `The case has no parameter "${unknown}".${didYouMean(unknown, list)} ${list.length > 0 ? `Its parameters are ${list.join(', ')}.` : 'Add it under "parameters".'}`,
    );
  }

  /** The case with their values in their places. What is then constant becomes a number. */
  substituted(): unknown {
    return this.uses.reduce((data, { key, text }) => {
      const expression = this.rewritten(text, (name) => `(${this.values[name]})`);
      return applyOverride(data, { place: '', key, value: constantOf(expression) ?? expression });
    }, this.data);
  }

  /**
   * The same, but with the parameters still open to change wherever a value may vary in time.
   * `fixedIn` has a key for each parameter that some other value uses.
   */
  changeable(isValid: (data: unknown) => boolean): { data: unknown; fixedIn: Map<string, string> } {
    const order = Object.keys(this.values);
    const fixedIn = new Map<string, string>();
    let data = this.substituted();
    for (const { key, text, names } of this.uses) {
      if (key.some((part) => AT_THE_START.has(part))) continue;
      const value = this.rewritten(
        text,
        (name) => `parameter(${order.indexOf(name)}, ${this.values[name]})`,
      );
      const changed = applyOverride(data, { place: '', key, value });
      if (key[0] !== 'mesh' && isValid(changed)) data = changed;
      else for (const name of names) fixedIn.set(name, key.join('.'));
    }
    return { data, fixedIn };
  }

  private rewritten(text: string, write: (name: string) => string): string {
    return text.replace(NAME, (name) => (Object.hasOwn(this.values, name) ? write(name) : name));
  }

  private findUses(value: unknown, key: readonly string[]): void {
    if (typeof value === 'string') {
      const names = (value.match(NAME) ?? []).filter((name) => Object.hasOwn(this.values, name));
      if (names.length > 0) this.uses.push({ key, text: value, names });
    }
    if (!isMap(value) && !Array.isArray(value)) return;
    for (const [name, entry] of Object.entries(value)) {
      const isText = typeof entry === 'string' || Array.isArray(entry);
      const isNaming =
        (NAMING.has(name) && (isText || key.length === 0)) ||
        (name === 'from' && ['initial', 'mesh'].includes(key[0]));
      if (!isNaming && [...key, name].join() !== 'mesh,blocks,patches')
        this.findUses(entry, [...key, name]);
    }
  }
}

/** Validation has the words for an expression that is faulty. */
function constantOf(expression: string): number | undefined {
  try {
    const { at, variesInSpace, variesInTime, variesWithField, variesWithStrainRate } =
      compileQuantity(expression);
    return variesInSpace || variesInTime || variesWithField || variesWithStrainRate
      ? undefined
      : at(0, 0, 0, 0);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

import * as z from 'zod';
import { didYouMean } from '../support/suggest.js';
import { shorten } from '../support/text.js';
import { showValue } from './values.js';

type Schema = z.core.$ZodType;

/** The schema inside any `optional` and `default`. */
export function unwrap(schema: Schema): Schema {
  const wraps =
    schema instanceof z.ZodOptional ||
    schema instanceof z.ZodDefault ||
    schema instanceof z.ZodPrefault;
  return wraps ? unwrap(schema.unwrap()) : schema;
}

/** Says that `value` is not what `schema` wants, and what to write instead. */
export function describeMismatch(schema: Schema, value: unknown): string {
  const expected = expectation(schema);
  if (value === undefined) return `This key is missing. Add it, with ${expected}.`;
  const advice = typeof value === 'string' ? adviseOnText(unwrap(schema), value) : '';
  return `Expected ${expected}, but found ${showValue(value)}.${advice}`;
}

/** The keys without which an object schema is not satisfied. */
export function requiredKeys(schema: z.ZodObject): string[] {
  return Object.keys(schema.shape).filter(
    (key) => !z.safeParse(schema.shape[key], undefined).success,
  );
}

function expectation(schema: Schema): string {
  const choices = alternatives(schema);
  if (choices.length === 1) return choices[0];
  return `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`;
}

function alternatives(wrapped: Schema): string[] {
  const schema = unwrap(wrapped);
  if (schema instanceof z.ZodUnion) return schema.options.flatMap(alternatives);
  if (schema instanceof z.ZodEnum) return schema.options.map(String);
  if (schema instanceof z.ZodLiteral) return [String(schema.value)];
  if (schema instanceof z.ZodBoolean) return ['true', 'false'];
  if (schema instanceof z.ZodString) return [schema.minLength ? 'a name' : 'an expression'];
  if (schema instanceof z.ZodNumber) return [describeNumber(schema)];
  if (schema instanceof z.ZodArray) return [describeList(schema)];
  if (schema instanceof z.ZodObject) return [describeMap(schema)];
  return ['a map of names to values'];
}

function describeNumber(schema: z.ZodNumber): string {
  const { type, minimum, maximum, exclusiveMinimum, exclusiveMaximum } = z.toJSONSchema(schema);
  const bounds = Object.entries({
    above: exclusiveMinimum,
    'of at least': minimum,
    below: exclusiveMaximum,
    'at most': maximum === Number.MAX_SAFE_INTEGER ? undefined : maximum,
  })
    .filter(([, bound]) => bound !== undefined)
    .map(([relation, bound]) => ` ${relation} ${bound}`);
  return (type === 'integer' ? 'a whole number' : 'a number') + bounds.join(' and');
}

function describeList(schema: z.ZodArray): string {
  const { minItems, maxItems } = z.toJSONSchema(schema);
  return `a list of ${minItems === maxItems ? minItems : `${minItems} to ${maxItems}`} values in [ ]`;
}

function describeMap(schema: z.ZodObject): string {
  const required = requiredKeys(schema);
  const shown = required.length > 0 ? required : Object.keys(schema.shape);
  return `{ ${shown.map((key) => `${key}: …`).join(', ')} }`;
}

function adviseOnText(schema: Schema, text: string): string {
  const options = schema instanceof z.ZodUnion ? schema.options : [schema];
  if (!options.some((option) => option instanceof z.ZodNumber))
    return didYouMean(text, wordsOf(schema));
  if (/^[-+]?\d+,\d+(e[-+]?\d+)?$/i.test(text)) {
    return ` Write decimals with a point: ${shorten(text.replace(',', '.'))}.`;
  }
  return ' Write the number alone, in SI units, with no quotes, unit or arithmetic.';
}

function wordsOf(schema: Schema): string[] {
  if (schema instanceof z.ZodUnion) return schema.options.flatMap(wordsOf);
  return schema instanceof z.ZodEnum ? schema.options.map(String) : [];
}

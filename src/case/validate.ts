// zod decides whether a value is valid. This file decides which one fault to report, by walking
// the schema and the data together, so that a cause is never buried under its consequences.
import * as z from 'zod';
import { SettingError, type KeyPath } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import { describeMismatch, requiredKeys, unwrap } from './expectation.js';
import { entryOf, isMap } from './values.js';

type Schema = z.core.$ZodType;

/** Compiling a schema pays only if it is used many times. */
const ONCE = { jitless: true };

/** Returns `value` with its defaults filled in, or throws a SettingError for its first fault. */
export function validate<S extends Schema>(schema: S, value: unknown, key: KeyPath): z.output<S> {
  validateParts(unwrap(schema), value, key);

  const result = z.safeParse(schema, value, ONCE);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  if (issue.code !== 'custom') throw new SettingError(key, describeMismatch(schema, value));
  throw new SettingError([...key, ...(issue.path as KeyPath)], issue.message);
}

function validateParts(schema: Schema, value: unknown, key: KeyPath): void {
  if (schema instanceof z.ZodArray && Array.isArray(value)) {
    value.forEach((item, index) => validate(schema.element, item, [...key, index]));
  }
  if (schema instanceof z.ZodUnion) validateAlternative(schema, value, key);
  if (!isMap(value)) return;
  if (schema instanceof z.ZodObject) validateObject(schema, value, key);
  if (schema instanceof z.ZodRecord) validateRecord(schema, value, key);
  if (schema instanceof z.ZodUnion) validateChoice(schema, value, key);
}

/** A list is meant for the list among the options, and anything else for a union among them. */
function validateAlternative(schema: z.ZodUnion, value: unknown, key: KeyPath): void {
  const Kind = Array.isArray(value) ? z.ZodArray : z.ZodUnion;
  const option = schema.options.find((candidate) => candidate instanceof Kind);
  if (option) validate(option, value, key);
}

function validateObject(schema: z.ZodObject, map: Record<string, unknown>, key: KeyPath): void {
  // First, because a misspelt key also leaves the right one missing.
  refuseUnknownKeys(Object.keys(schema.shape), map, key);
  for (const [name, entrySchema] of Object.entries(schema.shape)) {
    validate(entrySchema, entryOf(map, name), [...key, name]);
  }
}

function validateRecord(schema: z.ZodRecord, map: Record<string, unknown>, key: KeyPath): void {
  for (const [name, entry] of Object.entries(map)) {
    // zod would drop it without a word.
    if (name === '__proto__') {
      throw new SettingError([...key, name], 'JavaScript reserves this name. Choose another.');
    }
    validate(schema.valueType, entry, [...key, name]);
  }
}

/** Each map in a union is known by its first required key, as `sphere` and `box` are. */
function validateChoice(schema: z.ZodUnion, map: Record<string, unknown>, key: KeyPath): void {
  const branches = schema.options.filter((option) => option instanceof z.ZodObject);
  if (branches.length === 0) return;
  const known = new Set(branches.flatMap((branch) => Object.keys(branch.shape)));
  refuseUnknownKeys([...known], map, key);

  const byName = new Map(branches.map((branch) => [requiredKeys(branch)[0], branch]));
  const [name, rival] = Object.keys(map).filter((candidate) => byName.has(candidate));
  if (rival !== undefined) {
    const message = `"${name}" and "${rival}" exclude each other. Remove one of them.`;
    throw new SettingError([...key, rival], message);
  }
  const chosen = byName.get(name);
  if (chosen) validate(chosen, map, key);
}

function refuseUnknownKeys(known: string[], map: Record<string, unknown>, key: KeyPath): void {
  const unknown = Object.keys(map).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  // YAML reads the colon of an unquoted `a ? b : c` as that of a map.
  if (/\s\?|\?\s/.test(unknown))
    throw new SettingError(key, 'Put an expression with "? :" in quotes.');
  const advice = didYouMean(unknown, known) || ` The keys here are ${known.join(', ')}.`;
  throw new SettingError([...key, unknown], `Unknown key.${advice}`);
}

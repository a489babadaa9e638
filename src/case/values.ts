// Helpers for case data that has not been validated yet.
import { InputError, SettingError, type KeyPath } from '../support/errors.js';
import { shorten } from '../support/text.js';

export const maxDepth = 32;
export const tooDeep = `Values nest more than ${maxDepth} deep. Check the brackets and aliases.`;
/** A few lines of aliases to aliases can stand for billions of values. */
const maxValues = 1_000_000;
/** A file's name has to keep its bytes. */
const PATH_KEYS = ['file', 'geometry', 'table', 'reference'];

export function isMap(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** A copy with names in Unicode's composed form, since é can be typed as one character or as two. */
export function normalised(data: unknown): unknown {
  let count = 0;
  function copy(value: unknown, key: KeyPath): unknown {
    if (key.length > maxDepth) throw new SettingError(key.slice(0, 1), tooDeep);
    if (++count > maxValues)
      throw new SettingError(
        key.slice(0, 1),
        'The case has over a million values, with those that aliases repeat. Use fewer.',
      );
    if (Array.isArray(value)) return value.map((item, index) => copy(item, [...key, index]));
    if (typeof value === 'string')
      return PATH_KEYS.includes(String(key.at(-1))) ? value : value.normalize();
    if (!isMap(value)) return value;
    const entries = Object.entries(value);
    return Object.fromEntries(
      entries.map(([name, entry]) => [name.normalize(), copy(entry, [...key, name])]),
    );
  }
  return copy(data, []);
}

/** The entry of a map or list. Never an inherited property, such as "constructor". */
export function entryOf(container: unknown, key: string | number): unknown {
  if (!isMap(container) && !Array.isArray(container)) return undefined;
  return Object.hasOwn(container, key) ? Reflect.get(container, key) : undefined;
}

/** The longest start of `key` that leads to a value in `data`. */
export function existingPart(data: unknown, key: KeyPath): KeyPath {
  if (key.length === 0) return [];
  const [first, ...rest] = key;
  const entry = entryOf(data, first);
  return entry === undefined ? [] : [first, ...existingPart(entry, rest)];
}

/** The form of every error in a case: `sphere.yaml:12: time.step: message`. */
export function placedError(place: string, key: KeyPath, message: string): InputError {
  const parts = [place, shorten(key.join('.')), message];
  return new InputError(parts.filter((part) => part !== '').join(': '));
}

export function showValue(value: unknown): string {
  if (value === null || value === undefined) return 'nothing';
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (isMap(value)) return Object.keys(value).length === 0 ? 'an empty map' : 'a map';
  if (typeof value === 'string') return JSON.stringify(shorten(value));
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  return `a JavaScript ${typeof value}`;
}

import { InputError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import { shorten } from '../support/text.js';
import { entryOf, isMap, maxDepth, placedError } from './values.js';
import { YamlSource } from './yaml.js';

/** One `--set path.to.key=value`. */
export interface Override {
  /** How an error names it. */
  place: string;
  key: readonly string[];
  /** null removes the key. */
  value: unknown;
}

export function parseOverride(text: string): Override {
  const place = `--set ${shorten(text)}`;
  const equals = text.indexOf('=');
  const key = text.slice(0, equals).trim().normalize().split('.');
  const valueText = text.slice(equals + 1).trim();

  if (equals < 0 || key.includes('') || key.length > maxDepth) {
    throw new InputError(`${place}: Write path.to.key=value, as in time.step=0.01.`);
  }
  if (key.some((name) => /\[\d+\]$/.test(name))) {
    throw new InputError(`${place}: Name an item of a list with a dot, as in mesh.box.cells.0.`);
  }
  const value = new YamlSource(valueText, () => place).data;
  // A blank is more often an unset shell variable than a wish to remove the key.
  if (valueText === '') {
    throw new InputError(`${place}: The value is missing. Give one, or null to remove the key.`);
  }
  if (valueText.startsWith('#')) {
    throw new InputError(`${place}: YAML takes "#" for a comment. Put the value in quotes.`);
  }
  return { place, key, value };
}

/** Returns changed data, copying only the maps and lists on the way to the key. */
export function applyOverride(data: unknown, override: Override): unknown {
  return change(data, override, 0);
}

function change(current: unknown, override: Override, depth: number): unknown {
  if (depth === override.key.length) return override.value;
  if (Array.isArray(current)) return changeList(current, override, depth);
  if (isMap(current)) return changeMap(current, override, depth);
  return override.value === null ? current : changeMap({}, override, depth);
}

function changeMap(map: Record<string, unknown>, override: Override, depth: number): unknown {
  const name = override.key[depth];
  const entry = entryOf(map, name);

  if (entry === undefined && override.value === null) {
    // Removing what is absent is harmless, unless it was a slip for something present.
    const suggestion = didYouMean(
      name,
      Object.keys(map).filter((other) => other !== name),
    );
    if (suggestion === '') return map;
    throw faultAt(override, depth, `There is no such key to remove.${suggestion}`);
  }
  const entries = new Map(Object.entries(map));
  if (removes(override, depth)) entries.delete(name);
  else entries.set(name, change(entry, override, depth + 1));
  return Object.fromEntries(entries);
}

function changeList(list: readonly unknown[], override: Override, depth: number): unknown[] {
  const name = override.key[depth];
  const index = Number(name);
  if (!/^\d+$/.test(name) || index >= list.length) {
    const problem = `There is no such item in this list of ${list.length}.`;
    throw faultAt(override, depth, `${problem} Count from 0, or set the whole list.`);
  }
  if (removes(override, depth)) return list.toSpliced(index, 1);
  return list.with(index, change(list[index], override, depth + 1));
}

function removes({ key, value }: Override, depth: number): boolean {
  return value === null && depth === key.length - 1;
}

function faultAt({ place, key }: Override, depth: number, message: string): InputError {
  return placedError(place, key.slice(0, depth + 1), message);
}

/** Lists are arrays; anything else with its own notation, such as dimensions, is a string. */
export type Value = string | number | readonly Value[];

export interface Dictionary {
  readonly [keyword: string]: Value | Dictionary;
}

export function formatDictionary(dictionary: Dictionary): string {
  const entries = Object.entries(dictionary).map(([keyword, value]) =>
    isValue(value)
      ? `${keyword} ${formatValue(value)};`
      : `${keyword} { ${formatDictionary(value)} }`,
  );
  return entries.join('\n');
}

export function formatValue(value: Value): string {
  return typeof value === 'object' ? `(${value.map(formatValue).join(' ')})` : String(value);
}

function isValue(entry: Value | Dictionary): entry is Value {
  return typeof entry !== 'object' || Array.isArray(entry);
}

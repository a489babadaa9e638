/** A map's own entry. A name that a user chose may be one that every object has, as "constructor" is. */
export function ownEntry<Value>(
  map: Readonly<Record<string, Value>> | undefined,
  name: string,
): Value | undefined {
  return map && Object.hasOwn(map, name) ? map[name] : undefined;
}

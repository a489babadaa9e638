import { SettingError, type KeyPath } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import { isPattern, matchesPattern } from '../support/wildcard.js';

const MOST_LISTED = 30;

export function listNames(names: readonly string[]): string {
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  return names.slice(0, MOST_LISTED).join(', ') + more;
}

/** The names that a case's name or wildcard stands for, of which there has to be one. */
export function resolveName(
  given: string,
  known: Pick<ReadonlySet<string>, 'has' | 'keys'>,
  kind: 'patch' | 'zone',
  key: KeyPath,
): string[] {
  if (known.has(given)) return [given];
  const names = [...known.keys()];
  const matches = isPattern(given) ? names.filter((name) => matchesPattern(given, name)) : [];
  if (matches.length > 0) return matches;
  const plural = kind === 'patch' ? 'patches' : 'zones';
  const choice =
    names.length > 0 ? `Its ${plural} are ${listNames(names)}.` : `It has no ${plural}.`;
  throw new SettingError(
    key,
    `The mesh has no ${kind} "${given}".${didYouMean(given, names)} ${choice}`,
  );
}

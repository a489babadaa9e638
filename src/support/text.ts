/** Stands in decoded text for bytes that are not Unicode, such as a legacy code page's accents. */
export const undecodable = '\uFFFD';

/** Cuts a user's text down to a length that a message can quote. */
export function shorten(text: string): string {
  const longest = 80;
  return text.length > longest ? `${text.slice(0, longest - 1)}…` : text;
}

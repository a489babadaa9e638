const ESCAPES: Readonly<Record<string, string | undefined>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

/** Makes text safe inside a quoted attribute. XML cannot hold other control characters at all. */
export function escapeXml(text: string): string {
  return text.replace(/[&<>"\p{Control}]/gu, (character) => ESCAPES[character] ?? '\uFFFD');
}

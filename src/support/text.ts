/** Stands in decoded text for bytes that are not Unicode, such as a legacy code page's accents. */
export const undecodable = '\uFFFD';

/**
 * Decodes UTF-8 or UTF-16, with or without a byte-order mark, and ends every line with `\n`.
 *
 * A code page cannot be told from its bytes, so none is guessed. That is harmless in a comment;
 * a reader must refuse a name or value that contains `undecodable`.
 */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(detectEncoding(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
}

function detectEncoding(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';

  // Our formats are mostly ASCII, which UTF-16 pads with a zero byte on one side.
  const sample = bytes.subarray(0, 1024);
  const zeros = [0, 0];
  sample.forEach((byte, offset) => {
    if (byte === 0) zeros[offset % 2]++;
  });
  const [even, odd] = zeros;
  if (Math.max(even, odd) <= sample.length / 8) return 'utf-8';
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Cuts a user's text down to a length that a message can quote. */
export function shorten(text: string): string {
  const longest = 80;
  return text.length > longest ? `${text.slice(0, longest - 1)}…` : text;
}

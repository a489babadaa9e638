import { legacyHookDecode } from '@exodus/bytes/encoding-lite.js';

/**
 * Decodes UTF-8, or UTF-16 with a byte-order mark, and ends every line with `\n`.
 *
 * A code page cannot be told from its bytes, so none is guessed. That is harmless in a comment;
 * a reader must refuse a name or value that contains `undecodable`.
 */
export const decodeText = (bytes: Uint8Array): string =>
  legacyHookDecode(bytes, 'utf-8').replace(/\r\n?/g, '\n');

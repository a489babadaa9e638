import { expect, test } from 'vitest';
import { decodeText } from '#src/formats/decode';
import { undecodable } from '#src/support/text';

const text = '# 20 °C, 温度\nprobes: { côté: [0] }\n';
const encoders = {
  'UTF-8': (source) => Buffer.from(source),
  'UTF-16 LE': (source) => Buffer.from(source, 'utf16le'),
  'UTF-16 BE': (source) => Buffer.from(source, 'utf16le').swap16(),
};

test.each(Object.entries(encoders))('%s is read with any line end', (name, encode) => {
  for (const mark of name === 'UTF-8' ? ['', '\uFEFF'] : ['\uFEFF']) {
    for (const lineEnd of ['\n', '\r\n', '\r']) {
      expect(decodeText(encode(mark + text.replaceAll('\n', lineEnd)))).toBe(text);
    }
  }
});

test('bytes of a legacy code page are marked, not guessed', () => {
  expect(decodeText(Buffer.from('côte', 'latin1'))).toBe(`c${undecodable}te`);
});

import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ChunkWriter } from '#src/formats/chunk-writer';
import { temporaryFolder } from '../support/system.js';

test('positions and values may need more than 32 bits', () => {
  const position = 2 ** 32 + 3; // the file is sparse, so this takes no space
  const values = [-1, 2 ** 31, 2 ** 40 + 5];
  const file = openSync(join(temporaryFolder(), 'large'), 'w+');
  const writer = new ChunkWriter(file, position);
  for (const value of values) writer.int64(value);
  writer.flush();

  const found = new BigInt64Array(values.length);
  readSync(file, found, 0, found.byteLength, position);
  closeSync(file);
  expect([...found]).toEqual(values.map(BigInt));
});

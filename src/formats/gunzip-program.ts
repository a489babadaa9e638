// Unpacks standard input onto standard output, up to the number of bytes given as its argument.
// It has its own process because readers are synchronous, and Node's gzip streams are not.
import { createReadStream, writeFileSync } from 'node:fs';
import { createGunzip } from 'node:zlib';

const STANDARD_INPUT = 0;
const STANDARD_OUTPUT = 1;

async function unpack(allowedBytes: number): Promise<void> {
  const gunzip = createGunzip({ chunkSize: 2 ** 20 });
  createReadStream('', { fd: STANDARD_INPUT, start: 0 })
    .on('error', (error) => gunzip.destroy(error))
    .pipe(gunzip);

  let written = 0;
  for await (const chunk of gunzip) {
    written += chunk.length;
    if (written > allowedBytes) throw new Error('it expands far more than any mesh does');
    writeFileSync(STANDARD_OUTPUT, chunk);
  }
}

unpack(Number(process.argv[2])).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});

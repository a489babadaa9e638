import { Console } from 'node:console';
import { fstatSync, writeFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { explainFileError } from '../support/files.js';

/** A reader that leaves early, as `head` or a closed terminal does, is no reason to fail. */
const READER_GONE = ['EPIPE', 'EIO', 'ERR_STREAM_DESTROYED'];

/** Returns a function that throws if anything that was printed has been lost, as on a full disk. */
export function watchOutput(): () => Promise<void> {
  let failure: unknown;
  const note = (error: NodeJS.ErrnoException): void => {
    if (!READER_GONE.includes(error.code ?? '')) failure ??= error;
  };
  process.stdout.on('error', note);
  process.stderr.on('error', () => {});

  // Node's own stream does not notice when a file takes only part of a write.
  if (fstatSync(process.stdout.fd).isFile()) {
    const write: Writable['_write'] = (chunk: Buffer, _encoding, done) => {
      try {
        writeFileSync(process.stdout.fd, chunk);
      } catch (error) {
        failure ??= error;
      }
      done();
    };
    globalThis.console = new Console(new Writable({ write }), process.stderr);
  }
  return async () => {
    await setImmediate();
    if (failure) throw explainFileError(failure, 'write', 'the standard output');
  };
}

// Checksums are the first 48 bits of a SHA-256, which travel between ranks as one double.
import { createHash, type Hash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';

const CHUNK_BYTES = 2 ** 18;

export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** The checksum of all that has been added so far. */
export class Checksum {
  private readonly hash: Hash = createHash('sha256');

  add(pieces: Iterable<ArrayBufferView>): this {
    for (const piece of pieces) this.hash.update(bytesOf(piece));
    return this;
  }

  get value(): number {
    return this.hash.copy().digest().readUIntBE(0, 6);
  }
}

export const checksumOf = (pieces: Iterable<ArrayBufferView>): number =>
  new Checksum().add(pieces).value;

/** So many bytes of a file, or as many as it has. Each piece lasts until the next is taken. */
export function* chunksOf(path: string, start = 0, bytes = Infinity): Generator<Uint8Array> {
  const buffer = new Uint8Array(Math.min(CHUNK_BYTES, bytes));
  const file = openSync(path, 'r');
  try {
    for (let done = 0, count; done < bytes; done += count) {
      count = readSync(file, buffer, 0, Math.min(buffer.length, bytes - done), start + done);
      if (count === 0) return;
      yield buffer.subarray(0, count);
    }
  } finally {
    closeSync(file);
  }
}

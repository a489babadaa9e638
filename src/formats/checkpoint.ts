// A checkpoint is a preamble, binary sections, and an index in JSON. docs/checkpoints.md gives the
// layout. Every byte is under a checksum.
import { createHash } from 'node:crypto';
import {
  closeSync,
  fstatSync,
  fsyncSync,
  openSync,
  readSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import type { Communicator } from '../parallel/communicator.js';
import { gatherObjects } from '../parallel/gather-objects.js';
import type { Slab } from '../parallel/gather.js';
import { InputError } from '../support/errors.js';
import { explainFileError, partialOf, updateFile, writeAt, writingTo } from '../support/files.js';

const MAGIC = Buffer.from('HALOFLOW CHECKPOINT\n');
const VERSION = 1;
const PREAMBLE = { version: 20, indexStart: 24, indexHash: 32, bytes: 64 };
const CHUNK_BYTES = 2 ** 18;

interface Place {
  readonly start: number;
  readonly bytes: number;
}

/** Its checksum is the first 48 bits of its SHA-256, which travel between ranks as one double. */
export interface Section extends Place {
  readonly checksum: number;
}

export interface CheckpointIndex<Contents> {
  readonly contents: Contents;
  /** Arrays for the whole mesh, in its own cell order. */
  readonly arrays: Readonly<Record<string, Section>>;
  /** One for each rank that wrote. */
  readonly blocks: readonly Section[];
}

const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

const hashOf = (index: Buffer): Buffer => createHash('sha256').update(index).digest();

export function checksumOf(pieces: Iterable<ArrayBufferView>): number {
  const hash = createHash('sha256');
  for (const piece of pieces) hash.update(bytesOf(piece));
  return hash.digest().readUIntBE(0, 6);
}

/** Builds a checkpoint beside `path`, which it replaces only once it is whole and on the disk. */
export class CheckpointWriter {
  private readonly partial: string;
  private readonly places = new Map<string, Place>();
  private end = PREAMBLE.bytes;

  /** Collective, as are the methods. */
  constructor(
    private readonly path: string,
    private readonly comm: Communicator,
  ) {
    this.partial = partialOf(path);
    if (comm.rank === 0) writingTo(path, () => writeFileSync(this.partial, ''));
    comm.barrier();
  }

  /** Each rank writes its slab of an array of `length` values. */
  addArray(name: string, { start, values }: Slab, length: number): void {
    this.write(this.end + start * values.BYTES_PER_ELEMENT, [values]);
    this.places.set(name, { start: this.end, bytes: length * values.BYTES_PER_ELEMENT });
    this.end += length * values.BYTES_PER_ELEMENT;
  }

  /** Each rank writes its own block, and rank 0 the contents. */
  finish(block: readonly ArrayBufferView[], contents: () => unknown): void {
    const { comm, places } = this;
    const bytes = block.reduce((sum, piece) => sum + piece.byteLength, 0);
    const { before, total } = comm.prefixSum(bytes); // By now, all have written their slabs.
    const own = { start: this.end + before, bytes, checksum: checksumOf(block) };
    this.write(own.start, block);
    // Rank 0 may be on another machine, from which it cannot do this.
    if (comm.rank > 0) writingTo(this.path, () => updateFile(this.partial, fsyncSync));
    // An array is in one piece only in the file, from which the ranks take turns to read it back.
    const checksums = Float64Array.from(places.values(), (place, k) =>
      k % comm.size === comm.rank ? checksumOf(chunksOf(this.partial, place)) : 0,
    );
    comm.sumEach(checksums);
    const blocks = gatherObjects(comm, own);
    if (comm.rank !== 0) return;

    const arrays = Object.fromEntries(
      [...places].map(([name, place], k) => [name, { ...place, checksum: checksums[k] }]),
    );
    const index = Buffer.from(JSON.stringify({ contents: contents(), arrays, blocks }));
    const preamble = Buffer.alloc(PREAMBLE.bytes);
    MAGIC.copy(preamble);
    preamble.writeUInt32LE(VERSION, PREAMBLE.version);
    preamble.writeDoubleLE(this.end + total, PREAMBLE.indexStart);
    hashOf(index).copy(preamble, PREAMBLE.indexHash);
    writingTo(this.path, () => {
      updateFile(this.partial, (file) => {
        writeAt(file, this.end + total, index);
        writeAt(file, 0, preamble);
        fsyncSync(file);
      });
      renameSync(this.partial, this.path);
    });
  }

  private write(start: number, pieces: readonly ArrayBufferView[]): void {
    if (pieces.every(({ byteLength }) => byteLength === 0)) return;
    const writeAll = (file: number): void => {
      for (const piece of pieces) {
        writeAt(file, start, bytesOf(piece));
        start += piece.byteLength;
      }
    };
    writingTo(this.path, () => updateFile(this.partial, writeAll));
  }
}

export class CheckpointReader<Contents> {
  readonly index: CheckpointIndex<Contents>;

  constructor(private readonly path: string) {
    const preamble = Buffer.alloc(PREAMBLE.bytes);
    this.read(0, preamble);
    if (!MAGIC.equals(preamble.subarray(0, MAGIC.length)))
      throw damaged(this.path, 'it does not start as one');
    const version = preamble.readUInt32LE(PREAMBLE.version);
    if (version !== VERSION) {
      throw new InputError(
        `${path} is a checkpoint in format ${version}, and this Haloflow reads format ${VERSION}. ` +
          'Upgrade Haloflow; if that is no newer format, the file is damaged.',
      );
    }
    const start = preamble.readDoubleLE(PREAMBLE.indexStart);
    const bytes = reading(path, (file) => fstatSync(file).size) - start;
    if (!Number.isInteger(start) || start < 0 || bytes <= 0 || bytes > 2 ** 28)
      throw damaged(this.path, 'its index is missing');
    const index = Buffer.alloc(bytes);
    this.read(start, index);
    if (!hashOf(index).equals(preamble.subarray(PREAMBLE.indexHash))) {
      throw damaged(this.path, 'its index fails its checksum');
    }
    this.index = JSON.parse(index.toString()) as CheckpointIndex<Contents>;
  }

  /** Checks every section, each rank taking its turn. Collective. */
  verify(comm: Communicator): void {
    const { arrays, blocks } = this.index;
    [...blocks, ...Object.values(arrays)].forEach((section, k) => {
      if (k % comm.size !== comm.rank) return;
      if (checksumOf(chunksOf(this.path, section)) === section.checksum) return;
      throw damaged(this.path, `the data from byte ${section.start} fail their checksum`);
    });
    comm.barrier();
  }

  read(position: number, out: ArrayBufferView): void {
    readAt(this.path, position, out);
  }
}

function readAt(path: string, position: number, out: ArrayBufferView): void {
  const target = bytesOf(out);
  reading(path, (file) => {
    for (let done = 0; done < target.length;) {
      const length = Math.min(CHUNK_BYTES, target.length - done);
      const count = readSync(file, target, done, length, position + done);
      if (count === 0) throw damaged(path, 'it ends early');
      done += count;
    }
  });
}

function* chunksOf(path: string, { start, bytes }: Place): Generator<Uint8Array> {
  const buffer = new Uint8Array(Math.min(CHUNK_BYTES, bytes));
  for (let done = 0; done < bytes; done += CHUNK_BYTES) {
    const chunk = buffer.subarray(0, bytes - done);
    readAt(path, start + done, chunk);
    yield chunk;
  }
}

function reading<Result>(path: string, use: (file: number) => Result): Result {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    return use(file);
  } catch (error) {
    throw explainFileError(error, 'read', path);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function damaged(path: string, how: string): InputError {
  return new InputError(
    `The checkpoint ${path} is damaged: ${how}. Restore it from a copy, or start again with ` +
      '--overwrite in place of --resume.',
  );
}

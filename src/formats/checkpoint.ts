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
import { InputError } from '../support/errors.js';
import { explainFileError, updateFile, writeAt, writingTo } from '../support/files.js';

const MAGIC = Buffer.from('HALOFLOW CHECKPOINT\n');
const VERSION = 1;
const PREAMBLE = { version: 20, indexStart: 24, indexHash: 32, bytes: 64 };
const CHUNK_BYTES = 2 ** 22;

/** Its checksum is the first 48 bits of its SHA-256, which travel between ranks as one double. */
export interface Section {
  readonly start: number;
  readonly bytes: number;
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

export function checksumOf(pieces: Iterable<ArrayBufferView>): number {
  const hash = createHash('sha256');
  for (const piece of pieces) hash.update(bytesOf(piece));
  return hash.digest().readUIntBE(0, 6);
}

/** Builds a checkpoint beside `path`, which it replaces only once it is whole and on the disk. */
export class CheckpointWriter {
  private readonly partial: string;
  private readonly arrays: Record<string, Section> = {};
  /** Known only to rank 0. */
  private end = PREAMBLE.bytes;

  constructor(
    private readonly path: string,
    private readonly comm: Communicator,
  ) {
    this.partial = `${path}.partial`;
    if (comm.rank === 0) writingTo(path, () => writeFileSync(this.partial, ''));
  }

  /** For rank 0. */
  addArray(name: string, values: Float64Array): void {
    this.arrays[name] = this.write(this.end, [values]);
    this.end += values.byteLength;
  }

  /** Collective. Each rank writes its own block, and rank 0 the contents. */
  finish(block: readonly ArrayBufferView[], contents: () => unknown): void {
    const { rank, size } = this.comm;
    const starts = new Float64Array(size + 1).fill(rank === 0 ? this.end : 0);
    const bytes = block.reduce((sum, piece) => sum + piece.byteLength, 0);
    for (let later = rank + 1; later <= size; later++) starts[later] += bytes;
    this.comm.sumEach(starts);
    const checksums = new Float64Array(size);
    checksums[rank] = this.write(starts[rank], block).checksum;
    this.comm.sumEach(checksums);
    if (rank !== 0) return;

    const blocks = [...checksums].map((checksum, k) => ({
      start: starts[k],
      bytes: starts[k + 1] - starts[k],
      checksum,
    }));
    const index = Buffer.from(
      JSON.stringify({ contents: contents(), arrays: this.arrays, blocks }),
    );
    const preamble = Buffer.alloc(PREAMBLE.bytes);
    MAGIC.copy(preamble);
    preamble.writeUInt32LE(VERSION, PREAMBLE.version);
    preamble.writeDoubleLE(starts[size], PREAMBLE.indexStart);
    createHash('sha256').update(index).digest().copy(preamble, PREAMBLE.indexHash);
    writingTo(this.path, () => {
      updateFile(this.partial, (file) => {
        writeAt(file, starts[size], index);
        writeAt(file, 0, preamble);
        fsyncSync(file);
      });
      renameSync(this.partial, this.path);
    });
  }

  private write(start: number, pieces: readonly ArrayBufferView[]): Section {
    let bytes = 0;
    const writeAll = (file: number): void => {
      for (const piece of pieces) {
        writeAt(file, start + bytes, bytesOf(piece));
        bytes += piece.byteLength;
      }
    };
    writingTo(this.path, () => updateFile(this.partial, writeAll));
    return { start, bytes, checksum: checksumOf(pieces) };
  }
}

export class CheckpointReader<Contents> {
  readonly index: CheckpointIndex<Contents>;

  constructor(private readonly path: string) {
    const preamble = Buffer.alloc(PREAMBLE.bytes);
    this.read(0, preamble);
    if (!MAGIC.equals(preamble.subarray(0, MAGIC.length)))
      throw this.damaged('it does not start as one');
    const version = preamble.readUInt32LE(PREAMBLE.version);
    if (version !== VERSION) {
      throw new InputError(
        `${path} is a checkpoint in format ${version}, and this Haloflow reads format ${VERSION}. ` +
          'Upgrade Haloflow; if that is no newer format, the file is damaged.',
      );
    }
    const start = preamble.readDoubleLE(PREAMBLE.indexStart);
    const bytes = this.withFile((file) => fstatSync(file).size) - start;
    if (!Number.isInteger(start) || start < 0 || bytes <= 0 || bytes > 2 ** 28)
      throw this.damaged('its index is missing');
    const index = Buffer.alloc(bytes);
    this.read(start, index);
    if (
      !createHash('sha256').update(index).digest().equals(preamble.subarray(PREAMBLE.indexHash))
    ) {
      throw this.damaged('its index fails its checksum');
    }
    this.index = JSON.parse(index.toString()) as CheckpointIndex<Contents>;
  }

  /** Checks every section, each rank taking its turn. Collective. */
  verify(comm: Communicator): void {
    const { arrays, blocks } = this.index;
    [...blocks, ...Object.values(arrays)].forEach((section, k) => {
      if (k % comm.size !== comm.rank || checksumOf(this.chunksOf(section)) === section.checksum)
        return;
      throw this.damaged(`the data from byte ${section.start} fail their checksum`);
    });
    comm.barrier();
  }

  read(position: number, out: ArrayBufferView): void {
    const target = bytesOf(out);
    this.withFile((file) => {
      for (let done = 0; done < target.length;) {
        const count = readSync(
          file,
          target,
          done,
          Math.min(CHUNK_BYTES, target.length - done),
          position + done,
        );
        if (count === 0) throw this.damaged('it ends early');
        done += count;
      }
    });
  }

  private *chunksOf({ start, bytes }: Section): Generator<Uint8Array> {
    const buffer = new Uint8Array(Math.min(CHUNK_BYTES, bytes));
    for (let done = 0; done < bytes; done += CHUNK_BYTES) {
      const chunk = buffer.subarray(0, bytes - done);
      this.read(start + done, chunk);
      yield chunk;
    }
  }

  private withFile<Result>(use: (file: number) => Result): Result {
    let file: number | undefined;
    try {
      file = openSync(this.path, 'r');
      return use(file);
    } catch (error) {
      throw explainFileError(error, 'read', this.path);
    } finally {
      if (file !== undefined) closeSync(file);
    }
  }

  private damaged(how: string): InputError {
    return new InputError(
      `The checkpoint ${this.path} is damaged: ${how}. Restore it from a copy, or start again ` +
        'with --overwrite in place of --resume.',
    );
  }
}

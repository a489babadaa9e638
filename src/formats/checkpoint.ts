// A checkpoint is a preamble, binary sections, and an index in JSON. docs/checkpoints.md gives the
// layout. Every byte is under a checksum.
import { createHash } from 'node:crypto';
import { fsyncSync, renameSync, statSync, writeFileSync } from 'node:fs';
import type { Communicator } from '../parallel/communicator.js';
import { gatherObjects } from '../parallel/gather-objects.js';
import type { Slab } from '../parallel/gather.js';
import { bytesOf, checksumOf, chunksOf } from '../support/checksum.js';
import { InputError } from '../support/errors.js';
import { partialOf, readingFrom, updateFile, writeAt, writingTo } from '../support/files.js';

const MAGIC = Buffer.from('HALOFLOW CHECKPOINT\n');
const VERSION = 2;
const PREAMBLE = { version: 20, indexStart: 24, indexHash: 32, bytes: 64 };

interface Place {
  readonly start: number;
  readonly bytes: number;
}

export interface Section extends Place {
  readonly checksum: number;
}

export interface CheckpointIndex<Contents> {
  readonly contents: Contents;
  /** Arrays for the whole mesh, in its own cell order. */
  readonly arrays: Readonly<Record<string, Place>>;
  /** The parts of those that each rank wrote. */
  readonly slabs: readonly Section[];
  /** One for each rank that wrote. */
  readonly blocks: readonly Section[];
}

const hashOf = (index: Buffer): Buffer => createHash('sha256').update(index).digest();

const checksumIn = (path: string, { start, bytes }: Place): number =>
  readingFrom(path, () => checksumOf(chunksOf(path, start, bytes)));

/** Whether a file starts as a checkpoint does. */
export const isCheckpoint = (path: string): boolean =>
  statSync(path, { throwIfNoEntry: false })?.isFile() === true &&
  checksumIn(path, { start: 0, bytes: MAGIC.length }) === checksumOf([MAGIC]);

/** Builds a checkpoint beside `path`, which it replaces only once it is whole and on the disk. */
export class CheckpointWriter {
  private readonly partial: string;
  private readonly places = new Map<string, Place>();
  private readonly slabs: Section[] = [];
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
    const place = { start: this.end + start * values.BYTES_PER_ELEMENT, bytes: values.byteLength };
    this.write(place.start, [values]);
    if (place.bytes > 0) this.slabs.push({ ...place, checksum: checksumOf([values]) });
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
    const written = gatherObjects(comm, { block: own, slabs: this.slabs });
    if (comm.rank !== 0) return;

    const sections = {
      slabs: written.flatMap(({ slabs }) => slabs),
      blocks: written.map(({ block }) => block),
    };
    const index = Buffer.from(
      JSON.stringify({ contents: contents(), arrays: Object.fromEntries(places), ...sections }),
    );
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
    if (version < 1 || version > VERSION) {
      throw new InputError(
        `${path} is a checkpoint in format ${version}, and this Haloflow reads formats 1 to ${VERSION}. ` +
          'Upgrade Haloflow; if that is no newer format, the file is damaged.',
      );
    }
    const start = preamble.readDoubleLE(PREAMBLE.indexStart);
    const bytes = readingFrom(path, () => statSync(path).size) - start;
    if (!Number.isInteger(start) || start < 0 || bytes <= 0 || bytes > 2 ** 28)
      throw damaged(this.path, 'its index is missing');
    const index = Buffer.alloc(bytes);
    this.read(start, index);
    if (!hashOf(index).equals(preamble.subarray(PREAMBLE.indexHash))) {
      throw damaged(this.path, 'its index fails its checksum');
    }
    const stored = JSON.parse(index.toString());
    // Format 1 has one checksum for each whole array.
    this.index = version === 1 ? { ...stored, slabs: Object.values(stored.arrays) } : stored;
  }

  /** Checks every section, each rank taking its turn. Collective. */
  verify(comm: Communicator): void {
    const { slabs, blocks } = this.index;
    [...blocks, ...slabs].forEach((section, k) => {
      if (k % comm.size !== comm.rank) return;
      if (checksumIn(this.path, section) === section.checksum) return;
      throw damaged(this.path, `the data from byte ${section.start} fail their checksum`);
    });
    comm.barrier();
  }

  read(position: number, out: ArrayBufferView): void {
    const { path } = this;
    const target = bytesOf(out);
    let done = 0;
    readingFrom(path, () => {
      for (const chunk of chunksOf(path, position, target.length)) {
        target.set(chunk, done);
        done += chunk.length;
      }
    });
    if (done < target.length) throw damaged(path, 'it ends early');
  }
}

function damaged(path: string, how: string): InputError {
  return new InputError(
    `The checkpoint ${path} is damaged: ${how}. Restore it from a copy, or start again with ` +
      '--overwrite in place of --resume.',
  );
}

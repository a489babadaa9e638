import {
  closeSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { checksumOf } from '../support/checksum.js';
import { InputError } from '../support/errors.js';
import { readingFrom, writingTo } from '../support/files.js';

/** One line of the file. */
interface Entry {
  readonly version: 1;
  /** A checksum of what was measured, and on which machine. */
  readonly key: number;
  readonly result: unknown;
}

/** The finished measurements of a study, each kept on the disk as it ends. */
export class Journal {
  private readonly earlier = new Map<number, unknown[]>();
  /** The length of the whole lines in the file. A kill may have cut the last one short. */
  private bytes = 0;

  /** `open` gives the file's path, once there is something to write. */
  constructor(
    private readonly open: () => string,
    private readonly machine: object,
  ) {}

  /** Takes the measurements in an earlier file, which it will go on writing. */
  read(path: string): void {
    const contents = readingFrom(path, () => readFileSync(path));
    this.bytes = contents.lastIndexOf('\n') + 1;
    const lines = contents.toString('utf8', 0, this.bytes).split('\n').slice(0, -1);
    lines.forEach((line, k) => {
      const { key, result } = parseEntry(line, `${path}:${k + 1}`);
      this.earlier.set(key, [...(this.earlier.get(key) ?? []), result]);
    });
  }

  /** The next unused result of the same `task` from before a resume, or else a new one. */
  async measure<Result>(task: unknown, work: () => Result | Promise<Result>): Promise<Result> {
    const key = checksumOf([Buffer.from(JSON.stringify([task, this.machine]))]);
    const known = this.earlier.get(key)?.shift();
    if (known !== undefined) return known as Result;
    const result = await work();
    const entry: Entry = { version: 1, key, result };
    this.append(Buffer.from(`${JSON.stringify(entry)}\n`));
    return result;
  }

  private append(line: Buffer): void {
    const path = this.open();
    writingTo(path, () => {
      const file = openSync(path, 'a+');
      try {
        ftruncateSync(file, this.bytes);
        writeFileSync(file, line);
        fsyncSync(file);
      } finally {
        closeSync(file);
      }
    });
    this.bytes += line.length;
  }
}

function parseEntry(line: string, place: string): Entry {
  try {
    const entry: Entry = JSON.parse(line);
    if (entry.version === 1) return entry;
  } catch {
    // The message covers both causes.
  }
  throw new InputError(
    `${place}: This line is damaged, or from a later Haloflow. Remove it, or start again with ` +
      '--overwrite in place of --resume.',
  );
}

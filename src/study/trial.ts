// One run of a case in a process of its own, so that it inherits no compiled code and no heap.
import { fork } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { unpackFailure } from '../parallel/failure.js';
import type { AnySummary } from '../run/types.js';
import { HaloflowError, InputError } from '../support/errors.js';
import { writingTo } from '../support/files.js';
import type { Order, Reply } from './trial-process.js';

export interface TrialOptions {
  readonly threads?: number;
  /** Changes to the case, each as `path.to.key=value`. */
  readonly set?: readonly string[];
  readonly pin?: boolean;
  readonly signal?: AbortSignal;
  /** The folder of another, built Haloflow, to run instead of this one. */
  readonly installation?: string;
  readonly onNotice?: (message: string) => void;
}

const ENTRY = new URL('trial-process.js', import.meta.url);

/** Runs a case file and keeps nothing but its summary. */
export async function runTrial(file: string, options: TrialOptions = {}): Promise<AnySummary> {
  const { threads, set = [], pin, signal, installation } = options;
  signal?.throwIfAborted();
  const library = libraryOf(installation).href;
  const out = writingTo(tmpdir(), () => mkdtempSync(join(tmpdir(), 'haloflow-trial-')));
  try {
    const runOptions = { threads, set: [...set, 'checkpoint=false'], pin, out };
    return await carryOut({ library, file, options: runOptions }, options);
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

function libraryOf(installation?: string): URL {
  if (installation === undefined) return new URL('../index.js', import.meta.url);
  const path = join(installation, 'dist', 'src', 'index.js');
  if (existsSync(path)) return pathToFileURL(path);
  throw new InputError(`${installation} holds no built Haloflow. Run "npm ci" there.`);
}

/** Settles only once the process is gone, so that nothing still writes to its folder. */
function carryOut(order: Order, { signal, onNotice }: TrialOptions): Promise<AnySummary> {
  return new Promise((resolve, reject) => {
    const child = fork(ENTRY, {
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    const stop = (): boolean => child.kill('SIGKILL');
    signal?.addEventListener('abort', stop);

    let ending: Exclude<Reply, { notice: string }> | undefined;
    child.on('message', (reply: Reply) => {
      if ('notice' in reply) return onNotice?.(reply.notice);
      ending = reply;
      stop();
    });
    child.on('error', reject);
    child.on('close', (status, killer) => {
      signal?.removeEventListener('abort', stop);
      if (signal?.aborted) reject(signal.reason);
      else if (!ending) reject(suddenEnd(status, killer));
      else if ('summary' in ending) resolve(ending.summary);
      else reject(unpackFailure(ending.failure));
    });
    child.send(order, () => {}); // If it cannot be sent, the process has ended and says why.
  });
}

function suddenEnd(status: number | null, killer: string | null): Error {
  if (killer === 'SIGKILL') {
    return new InputError('The system killed a run, most likely for memory. Use fewer cells.');
  }
  return new HaloflowError(`A run ended early, with ${killer ?? `exit status ${status}`}.`);
}

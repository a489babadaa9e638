// Work in processes that an MPI launcher starts afresh.
import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { unpackFailure } from '../parallel/failure.js';
import { InputError } from '../support/errors.js';
import { writingTo } from '../support/files.js';
import type { LaunchedOrder, LaunchedReply, Task } from './launched-process.js';

const ENTRY = fileURLToPath(new URL('launched-process.js', import.meta.url));

export interface Cluster {
  /** The words before the number of processes, as in "mpirun -np". */
  readonly launcher: string;
  /** Those of each process. */
  readonly threads: number;
}

export interface LaunchedOptions {
  /** The threads of all processes. By default, those of one. */
  readonly size?: number;
  readonly signal?: AbortSignal;
  /** Hears of a run's notices once it has ended. */
  readonly onNotice?: (message: string) => void;
}

export async function runLaunched<Result>(
  task: Task,
  { launcher, threads }: Cluster,
  { size = threads, signal, onNotice }: LaunchedOptions,
): Promise<Result> {
  signal?.throwIfAborted();
  const processes = size / threads;
  // Not among the temporary files, which other machines do not share.
  const folder = writingTo('.', () => mkdtempSync(resolve('.haloflow-trial-')));
  const order: LaunchedOrder = {
    task,
    threads,
    out: join(folder, 'results'),
    reply: join(folder, 'reply.json'),
  };
  try {
    const complaint = await launch(launcher, processes, order, signal);
    signal?.throwIfAborted();
    if (!existsSync(order.reply))
      throw new InputError(
        `"${launcher} ${processes}" failed. Install Open MPI or MPICH, or change --launcher.\n${complaint}`,
      );
    const reply: LaunchedReply<Result> = JSON.parse(readFileSync(order.reply, 'utf8'));
    for (const notice of reply.notices) onNotice?.(notice);
    if ('failure' in reply) throw unpackFailure(reply.failure);
    if (reply.processes === processes) return reply.result;
    throw new InputError(
      `"${launcher} ${processes}" started ${reply.processes} processes. End --launcher with the option that takes their number.`,
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Waits for the launcher to end, and gives whatever it complained of. */
function launch(
  launcher: string,
  processes: number,
  order: LaunchedOrder,
  signal?: AbortSignal,
): Promise<string> {
  const [program, ...words] = launcher.trim().split(/\s+/);
  const command = [...words, String(processes), process.execPath, ENTRY, JSON.stringify(order)];
  return new Promise((done) => {
    const stop = (): boolean => child.kill();
    const child = execFile(program, command, (error, _output, text) => {
      signal?.removeEventListener('abort', stop);
      done(error?.code === 'ENOENT' ? 'It is not installed.' : text.trim());
    });
    signal?.addEventListener('abort', stop);
  });
}

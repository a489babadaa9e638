// Each of the processes that a study has a launcher start.
import { randomUUID } from 'node:crypto';
import { renameSync, writeFileSync } from 'node:fs';
import { inWorld, type Launch } from '../parallel/mpi/world.js';
import { packFailure, type Failure } from '../parallel/failure.js';
import { runTeam } from '../parallel/team.js';
import { run } from '../run/run.js';
import type { ProgressEvent } from '../run/types.js';

/** A run of a case, or a rank program and its input. */
export type Task =
  | { readonly file: string; readonly set: readonly string[] }
  | { readonly program: string; readonly input: unknown };

export interface LaunchedOrder {
  readonly task: Task;
  readonly threads: number;
  readonly out: string;
  /** The file that the first process answers in. */
  readonly reply: string;
}

type Ending<Result> =
  { readonly result: Result; readonly processes: number } | { readonly failure: Failure };

export type LaunchedReply<Result> = Ending<Result> & { readonly notices: readonly string[] };

const { task, threads, out, reply }: LaunchedOrder = JSON.parse(process.argv[2]);
const notices: string[] = [];

function onProgress(event: ProgressEvent): void {
  if (event.type === 'notice') notices.push(event.message);
}

/** Several may fail at once, so each drafts its answer apart. */
function answer(ending: Ending<unknown>): void {
  const draft = `${reply}.${randomUUID()}`;
  writeFileSync(draft, JSON.stringify({ ...ending, notices }));
  renameSync(draft, reply);
}

async function work(launch?: Launch): Promise<void> {
  const [result] =
    'file' in task
      ? [await run(task.file, { threads, set: task.set, out, mpi: true, onProgress })]
      : await runTeam(new URL(task.program), task.input, { size: threads, launch });
  const world = launch?.join();
  if (world?.process === 0) answer({ result, processes: world.processes });
}

await inWorld(true, work).catch((error) => {
  process.exitCode = 1;
  answer({ failure: packFailure(error) });
});

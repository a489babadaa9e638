import { loadCase, type LoadedCase } from '../case/load.js';
import type { CaseInput } from '../case/schema.js';
import type { Decomposition } from '../mesh/decomposition.js';
import { runTeam } from '../parallel/team.js';
import { SettingError } from '../support/errors.js';
import type { Prepared, Request } from './prepare-program.js';
import { checkThreads } from './threads.js';
import type { CheckOptions, Layout } from './types.js';

/** Loads a case for `work`, and gives any fault that turns up later its file and line. */
export async function withCase<Result>(
  source: string | CaseInput,
  options: CheckOptions,
  work: (loaded: LoadedCase) => Promise<Result>,
): Promise<Result> {
  options.signal?.throwIfAborted();
  checkThreads(options.threads);
  const loaded = loadCase(source, options.set);
  try {
    return await work(loaded);
  } catch (error) {
    throw error instanceof SettingError ? loaded.locate(error) : error;
  }
}

export interface PreparedMesh {
  readonly layout: Layout;
  readonly memoryBytes: number;
  readonly notices: readonly string[];
  /** Gives the decomposition away, once, so that nothing here keeps the whole mesh alive. */
  take(): Decomposition;
}

/** Makes the mesh and divides it among the threads. */
export async function prepareMesh(
  { settings, directory }: LoadedCase,
  options: CheckOptions,
): Promise<PreparedMesh> {
  const { threads, signal } = options;
  const program = new URL('prepare-program.js', import.meta.url);
  const request: Request = { settings, directory, threads };
  const [prepared] = await runTeam<Request, Prepared>(program, request, { size: 1, signal });
  const { resources, notices } = prepared;
  const { mesh, partitioner, notice } = prepared.decomposition as Decomposition;
  return {
    layout: { cells: mesh.cellCount, threads: resources.threads, partitioner },
    memoryBytes: resources.memoryBytes,
    notices: [...notices, resources.notice, notice].filter((text) => text !== undefined),
    take() {
      const decomposition = prepared.decomposition as Decomposition;
      delete prepared.decomposition;
      return decomposition;
    },
  };
}

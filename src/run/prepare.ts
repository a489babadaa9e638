import { resolve } from 'node:path';
import type { MeshOrder } from '../case/build-mesh.js';
import { meshGeometry } from '../case/geometry.js';
import { loadCase, type LoadedCase } from '../case/load.js';
import type { AnyCaseInput } from '../case/schema.js';
import { countCells } from '../mesh/generators/generate.js';
import type { Launch } from '../parallel/mpi/world.js';
import { Team } from '../parallel/team.js';
import { SettingError } from '../support/errors.js';
import type { ReadRequest, FileContents } from './read-program.js';
import { planResources } from './resources.js';
import { checkThreads } from './threads.js';
import type { CheckOptions, Layout } from './types.js';

const READER = new URL('read-program.js', import.meta.url);

/** Loads a case for `work`, and gives any fault that turns up later its file and line. */
export async function withCase<Result>(
  source: string | AnyCaseInput,
  options: CheckOptions & { readonly mayChange?: boolean },
  work: (loaded: LoadedCase) => Promise<Result>,
): Promise<Result> {
  options.signal?.throwIfAborted();
  checkThreads(options.threads);
  const loaded = loadCase(source, options.set, options.mayChange);
  try {
    const { mesh } = loaded.settings;
    if ('geometry' in mesh) await meshGeometry(mesh, loaded.directory, options.signal);
    return await work(loaded);
  } catch (error) {
    throw error instanceof SettingError ? loaded.locate(error) : error;
  }
}

export const threadsOfAProcess = ({ threads, processes = 1 }: Layout): number =>
  threads / processes;

export interface PreparedMesh {
  /** Its partitioner is the one asked for. The ranks know which they have used. */
  readonly layout: Layout;
  readonly memoryBytes: number;
  readonly notices: readonly string[];
  readonly order: MeshOrder;
}

/** The mesh files that have been read, by their paths, for runs that share them. */
export type MeshFiles = Map<string, Promise<FileContents[]>>;

interface MeshOptions extends CheckOptions {
  readonly files?: MeshFiles;
  readonly launch?: Launch;
  /** Work for this thread, while the first workers start. */
  readonly meanwhile?: () => void;
}

/**
 * Reads this process's slice of any mesh file, settles the thread count, and lends `work` the team that
 * `hire` gives. The ranks make their own pieces of the mesh.
 */
export async function withMesh<Hired extends Pick<Team<never, unknown>, 'dismiss'>, Result>(
  { settings, directory }: LoadedCase,
  { threads: requested, launch, signal, meanwhile, files }: MeshOptions,
  hire: (size: number) => Hired,
  work: (prepared: PreparedMesh, team: Hired) => Promise<Result>,
): Promise<Result> {
  const { mesh, partitioner } = settings;
  const { processes, sharers } = launch ?? {};
  const demand = { threads: requested, processes, sharers };
  const order = { settings: mesh, directory, partitioner } as MeshOrder;
  const notices: string[] = [];

  async function read(path: string): Promise<number | undefined> {
    const request = { settings, path, demand, process: launch?.join().process ?? 0 };
    const reader = files?.has(path)
      ? undefined
      : new Team<ReadRequest, FileContents>(READER, { size: 1 });
    const reading = (reader?.run(request, { signal }) ?? files?.get(path)) as Promise<
      FileContents[]
    >;
    files?.set(path, reading);
    const [[contents]] = await Promise.all([reading, (async () => meanwhile?.())()]).finally(() =>
      reader?.dismiss(),
    );
    notices.push(...contents.notices);
    return (order.slice = contents.slice)?.whole.cells;
  }

  const cells = 'file' in mesh ? await read(resolve(directory, mesh.file)) : countCells(mesh);
  // A process that has read nothing cannot tell, but the first one can.
  const { threads, memoryBytes, notice } = cells
    ? planResources(settings, cells, demand)
    : { threads: requested ?? 1, memoryBytes: 0, notice: undefined };
  const team = hire(threads);
  try {
    if (!('file' in mesh)) meanwhile?.();
    const layout = {
      cells: cells ?? 0,
      threads: threads * (processes ?? 1),
      ...(processes && { processes }),
      partitioner,
    };
    return await work(
      {
        layout,
        memoryBytes,
        notices: notices.concat(notice ?? []),
        order: Object.assign(order, { threads }),
      },
      team,
    );
  } finally {
    await team.dismiss();
  }
}

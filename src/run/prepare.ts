import { threadId } from 'node:worker_threads';
import { loadCase, type LoadedCase } from '../case/load.js';
import type { AnyCaseInput } from '../case/schema.js';
import { compileKernels } from '../kernels/modules.js';
import type { Decomposition } from '../mesh/decomposition.js';
import { Team } from '../parallel/team.js';
import { ALONE } from '../support/crew.js';
import { SettingError } from '../support/errors.js';
import { planCrew, type CrewPlan } from './crew-size.js';
import { prepareMesh, type Prepared } from './prepare-mesh.js';
import type { CrewNews } from './prepare-program.js';
import type { Demand } from './resources.js';
import { checkThreads } from './threads.js';
import type { CheckOptions, Layout } from './types.js';

const PROGRAM = new URL('prepare-program.js', import.meta.url);

/** Those that this thread has hired. */
let crews = 0;

/** Loads a case for `work`, and gives any fault that turns up later its file and line. */
export async function withCase<Result>(
  source: string | AnyCaseInput,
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

export const threadsOfAProcess = ({ threads, processes = 1 }: Layout): number =>
  threads / processes;

export interface PreparedMesh {
  readonly layout: Layout;
  readonly memoryBytes: number;
  readonly notices: readonly string[];
  /** The wall time of the work that more threads would shorten. */
  readonly dividedSeconds: number;
  /** Gives the decomposition away, once, so that nothing here keeps the whole mesh alive. */
  take(): Decomposition;
}

interface MeshOptions extends CheckOptions, Demand {
  /** Work for this thread, once the workers have theirs. */
  readonly meanwhile?: () => void;
}

type Hireable = Pick<Team<never, unknown>, 'dismiss' | 'runPrelude'>;

/**
 * Makes the mesh and divides it among the threads, while the team that `hire` gives loads its
 * program. That team is dismissed after `work`, or if anything fails.
 */
export async function withMesh<Hired extends Hireable, Result>(
  loaded: LoadedCase,
  options: MeshOptions,
  hire: (size: number) => Hired,
  work: (prepared: PreparedMesh, team: Hired) => Promise<Result>,
): Promise<Result> {
  let team: Hired | undefined;
  const hireOnce = (size: number): Hired => (team ??= hire(size));
  const plan = planCrew(loaded, options);
  const crew = typeof plan.crew === 'number' ? new Team(PROGRAM, { size: plan.crew }) : undefined;
  let dismissal: Promise<void> | undefined;
  try {
    const prepared = await prepare(loaded, options, { plan, crew, hire: hireOnce });
    dismissal = crew?.dismiss(); // The work need not wait for it.
    return await work(prepared, hireOnce(threadsOfAProcess(prepared.layout)));
  } finally {
    await Promise.all([dismissal ?? crew?.dismiss(), team?.dismiss()]);
  }
}

interface Staff {
  readonly plan: CrewPlan;
  /** Workers of the mesh's own, if the plan has any. */
  readonly crew?: Hireable;
  hire(threads: number): Hireable;
}

async function prepare(
  loaded: LoadedCase,
  { threads, processes, signal, meanwhile }: MeshOptions,
  { plan, crew, hire }: Staff,
): Promise<PreparedMesh> {
  const { settings, directory } = loaded;
  const demand = { threads, processes };
  const { crew: size, threads: foreseen = 0 } = plan;
  const request = { settings, directory, demand, crewName: `haloflow ${threadId} ${crews++}` };

  const onEvent = (news: CrewNews): void => {
    if (news === 'started') meanwhile?.();
    else hire(news.threads);
  };

  async function make(): Promise<Prepared> {
    if (size === 'ranks') return hire(foreseen).runPrelude(request, { signal, onEvent });
    // A larger crew needs the cores to start on, and tells when it has.
    if (foreseen && (!crew || size === 1)) hire(foreseen);
    if (crew) return crew.runPrelude(request, { signal, onEvent });
    meanwhile?.();
    return prepareMesh(ALONE, request, () => {});
  }

  // While any crew starts, and before it may compile METIS, for which the flags would be wrong.
  await compileKernels(processes !== undefined);
  return describe(await make(), processes);
}

function describe(prepared: Prepared, processes?: number): PreparedMesh {
  const { resources, notices, dividedSeconds = 0 } = prepared;
  const { mesh, partitioner, notice } = prepared.decomposition as Decomposition;
  return {
    layout: {
      cells: mesh.cellCount,
      threads: resources.threads * (processes ?? 1),
      ...(processes && { processes }),
      partitioner,
    },
    memoryBytes: resources.memoryBytes,
    notices: [...notices, resources.notice, notice].filter((text) => text !== undefined),
    dividedSeconds,
    take() {
      const decomposition = prepared.decomposition as Decomposition;
      delete prepared.decomposition;
      return decomposition;
    },
  };
}

// Starts and ends MPI, once for the process and on its main thread.
import { InputError } from '../../support/errors.js';
import { sharedArray } from '../../support/shared-array.js';
import { loadMpi, type Mpi } from './library.js';

/** A process's place among those that a launcher started. It can be posted to a worker. */
export interface World {
  readonly library: string;
  readonly process: number;
  readonly processes: number;
  /** Whether several threads may call MPI at once. */
  readonly isThreaded: boolean;
}

/** What is known of a world before it is joined. MPI takes long to start, and work can go on meanwhile. */
export interface Launch {
  readonly processes: number;
  /** How many of them share this machine, as far as the launcher tells. */
  readonly sharers: number;
  /** Blocks the first time. */
  join(): World;
  /** Says that every rank has ended in the same way, so that no process waits for another. */
  endInStep(): void;
}

/** A launcher that hears of an abort may drop the output that it has not yet passed on. */
const LAST_WORDS_MS = 300;
const THREAD_LEVELS = { serialised: 2, multiple: 3 };
const OPEN_MPI = ['libmpi.so.40', 'libmpi.40.dylib'];
const MPICH = ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib'];
/** Where launchers say how many processes they started. */
const SIZE_VARIABLES = {
  sure: ['OMPI_COMM_WORLD_SIZE', 'PMI_SIZE'],
  likely: ['SLURM_STEP_NUM_TASKS'],
  here: ['OMPI_COMM_WORLD_LOCAL_SIZE', 'MPI_LOCALNRANKS', 'SLURM_STEP_TASKS_PER_NODE'],
};

const countIn = (names: readonly string[]): number | undefined =>
  names.map((name) => Number.parseInt(process.env[name] ?? '')).find(Boolean);

let joined: World | undefined;
let isBroken = false;
let isInStep = false;

export const joinedWorld = (): World | undefined => joined;

/** Whether every process has the outcome of the last run, which the first one reports. */
export const hasEndedInStep = (): boolean => isInStep;

/** Runs `work` among the other processes if `isWanted`. Should it fail alone, this one's exit ends them. */
export async function inWorld<Result>(
  isWanted: boolean | undefined,
  work: (launch?: Launch) => Promise<Result>,
): Promise<Result> {
  if (!isWanted) return work();
  if (isBroken) throw new InputError('A run over MPI has failed. Start the processes again.');
  isInStep = false;
  const endInStep = (): void => void (isInStep = true);
  let hasTried = false;
  const join = (): World => ((hasTried = true), joinWorld());
  try {
    const processes = countIn(SIZE_VARIABLES.sure) ?? join().processes;
    return await work({ processes, sharers: countIn(SIZE_VARIABLES.here) ?? 1, join, endInStep });
  } catch (error) {
    // The others would wait for this process to join.
    if (!hasTried) join();
    isBroken ||= joined !== undefined && !isInStep;
    throw error;
  }
}

function joinWorld(): World {
  if (joined) return joined;
  // As it loads, UCX grows the heap by a page and shrinks it again. Where V8's code lies just beyond
  // the heap only the shrinking succeeds, and takes a page that is in use.
  process.env.UCX_MEM_EVENTS ??= 'no';
  const [library, mpi] = findMpi();
  const answer = new Int32Array(new ArrayBuffer(4));
  const ask = (call: () => number): number => (call() === 0 ? answer[0] : NaN);
  const level = ask(() => mpi.start(null, null, THREAD_LEVELS.multiple, answer));
  if (!(level >= THREAD_LEVELS.serialised))
    throw new InputError(
      `${library} cannot start with threads. Use an MPI that is built for them.`,
    );
  process.on('exit', (status) => {
    if ((status === 0 || isInStep) && !isBroken) mpi.finish();
    else if (joined?.processes !== 1) abort(mpi, status || 1);
  });

  const processes = ask(() => mpi.size(mpi.world, answer));
  const sure = countIn(SIZE_VARIABLES.sure);
  const launched = sure ?? countIn(SIZE_VARIABLES.likely) ?? 1;
  if (processes !== launched && (sure || processes === 1)) {
    throw new InputError(
      `${launched} processes were started, but ${library} finds ` +
        `${processes === 1 ? 'each one alone' : processes}, so it is not the launcher's own MPI. ` +
        'Set HALOFLOW_MPI_LIBRARY to the path of the library that is.',
    );
  }
  const isThreaded = level === THREAD_LEVELS.multiple;
  return (joined = {
    library,
    process: ask(() => mpi.rank(mpi.world, answer)),
    processes,
    isThreaded,
  });
}

function abort(mpi: Mpi, status: number): void {
  Atomics.wait(sharedArray(Int32Array, 1), 0, 0, LAST_WORDS_MS);
  mpi.abort(mpi.world, status);
}

function findMpi(): [name: string, Mpi] {
  const { HALOFLOW_MPI_LIBRARY: chosen, PMI_SIZE, OMPI_COMM_WORLD_SIZE } = process.env;
  const usual =
    PMI_SIZE && !OMPI_COMM_WORLD_SIZE ? [...MPICH, ...OPEN_MPI] : [...OPEN_MPI, ...MPICH];
  for (const name of chosen ? [chosen] : usual) {
    const mpi = loadMpi(name);
    if (mpi) return [name, mpi];
  }
  throw new InputError(
    `--mpi finds no MPI library${chosen ? ` at ${chosen}` : ''}. Install Open MPI or MPICH ` +
      '("sudo apt-get install openmpi-bin" or "mpich"), load its module, or set ' +
      "HALOFLOW_MPI_LIBRARY to its library's path.",
  );
}

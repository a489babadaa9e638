import type { Case } from '../case/schema.js';
import { usableMemory } from '../parallel/machine.js';
import { isThermal } from '../physics/multiphase/states.js';
import { SettingError } from '../support/errors.js';
import { formatBytes, formatCount, plural } from '../support/format.js';
import { planThreads, type ThreadPlan } from './threads.js';

/** What one process reads of a file is in lists of under 4 GiB, and a hexahedron has a dozen corners of faces. */
const MOST_CELLS_READ = 85e6;
/** Below this share, a thread costs more to start and to wait for than it saves. */
const FEWEST_CELLS_A_THREAD = 10_000;
/** Leaves room for the halo and for imbalance within a thread's 4 GiB. */
const MOST_BYTES_A_THREAD = 3.6e9;

// Measured on hexahedra. A steady solve has a multigrid, and may need double precision.
const BYTES_A_CELL = { transient: 400, steady: 900 };
/** A flow needs this much more memory, and has this much more work to share. */
const FLOW = { bytes: { transient: 4.2, steady: 2.7 }, work: 2 };
/** The same for each phase, and the further bytes of a block system for the square of their number. */
const PHASE = { bytes: { transient: 7.2, steady: 6 }, work: 3, blockBytes: 900 };
/** The further bytes of a turbulence model of two equations. */
const TURBULENCE_BYTES = 1500;
/** The same for the energy and the density of a compressible phase. */
const ENERGY_BYTES = 1800;
/** What has been read of a file, while it travels to the ranks. */
const FILE_BYTES_A_CELL = 250;
const BYTES_A_THREAD = 15e6;
const BYTES_A_PROCESS = 70e6;

/** What a mesh is to be divided among. */
export interface Demand {
  /** Of each process. */
  readonly threads?: number;
  readonly processes?: number;
  /** How many of those are on this machine. */
  readonly sharers?: number;
}

/** Those of one process. */
export interface Resources extends ThreadPlan {
  /** An estimate of the peak. */
  readonly memoryBytes: number;
}

/** Bytes, and work in units of conduction's. */
function costOfACell(settings: Case): { bytes: number; work: number } {
  const kind = settings.time ? 'transient' : 'steady';
  const bytes = BYTES_A_CELL[kind];
  const ofTurbulence = 'turbulence' in settings && settings.turbulence ? TURBULENCE_BYTES : 0;
  if (settings.physics === 'incompressible')
    return { bytes: bytes * FLOW.bytes[kind] + ofTurbulence, work: FLOW.work };
  if (settings.physics === 'compressible')
    return { bytes: bytes * FLOW.bytes[kind] + ofTurbulence + ENERGY_BYTES, work: FLOW.work };
  if (settings.physics !== 'multiphase') return { bytes, work: 1 };
  const phases = Object.keys(settings.phases).length;
  const blocks = ['coupled', 'newton'].includes(settings.solver.algorithm) ? PHASE.blockBytes : 0;
  return {
    bytes:
      phases *
        (bytes * PHASE.bytes[kind] + phases * blocks + (isThermal(settings) ? ENERGY_BYTES : 0)) +
      ofTurbulence,
    work: phases * PHASE.work,
  };
}

/** Chooses the thread count, and refuses a mesh that would not fit before any of it is made. */
export function planResources(settings: Case, cells: number, demand: Demand = {}): Resources {
  const { threads: requested, processes = 1, sharers = 1 } = demand;
  const size = `the mesh has ${plural(cells, 'cell')}`;
  if (cells < processes)
    throw new SettingError(['mesh'], `There are ${processes} processes, and ${size}. Start fewer.`);
  const { bytes, work } = costOfACell(settings);
  const meshBytes = (cells * bytes) / processes;
  const bounds = {
    fewest: meshBytes / MOST_BYTES_A_THREAD,
    // A launcher starts a process for each core, unless it is told otherwise.
    useful: demand.processes ? 1 : (cells * work) / FEWEST_CELLS_A_THREAD,
    most: Math.floor(cells / processes),
    size,
  };
  const { threads, notice } = planThreads(bounds, requested);
  const fileBytes = 'file' in settings.mesh ? (cells * FILE_BYTES_A_CELL) / processes : 0;
  const memoryBytes = BYTES_A_PROCESS + threads * BYTES_A_THREAD + meshBytes + fileBytes;

  if (sharers * memoryBytes > usableMemory()) {
    const [where, remedy] =
      sharers > 1 ? [` for the ${sharers} processes here`, ', or more machines'] : ['', ''];
    throw new SettingError(
      ['mesh'],
      `This mesh of ${formatCount(cells)} cells needs about ${formatBytes(sharers * memoryBytes)} of ` +
        `memory${where}, and the machine has ${formatBytes(usableMemory())}. Use fewer cells${remedy}.`,
    );
  }
  if (fileBytes > 0 && cells > processes * MOST_CELLS_READ) {
    const counts = `${formatCount(cells)} cells, and one process can read ${formatCount(MOST_CELLS_READ)}`;
    throw new SettingError(
      ['mesh'],
      `This mesh has ${counts}. Use fewer cells, or read a polyMesh with more MPI processes.`,
    );
  }
  return { threads, memoryBytes, notice };
}

/** Refuses a mesh that is still being read, if it is already too large. */
export function expectCells(settings: Case, cells: number, demand: Demand = {}): void {
  // More cells may follow, so the count cannot yet be too small.
  planResources(settings, Math.max(cells, demand.processes ?? 1), demand);
}

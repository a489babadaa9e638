// What the library takes and gives. All of it is public, and can only be added to.
import type { Partitioner } from '#partition/partition';
import type { ErrorStatistics, Statistics } from '../fv/statistics.js';
import type { Balance } from '../fv/time/ledger.js';
import type { MeshQuality } from '../mesh/quality.js';
import type { Inventory } from '../physics/flow/mixture/inventories.js';
import type { Findings, Characteristics } from '../physics/model.js';
import type { Statement } from '../support/accounts.js';
import type { ZoneSummary } from './zone-readings.js';

export interface CheckOptions {
  /** By default, as many as suit the machine and the mesh. */
  readonly threads?: number;
  /** Changes to the case, each as `path.to.key=value`. */
  readonly set?: readonly string[];
  /** Stops the work, whose promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface RunOptions extends CheckOptions {
  /** The folder for the results; by default `results/NAME`. */
  readonly out?: string;
  /** Replace results that are already in the folder. */
  readonly overwrite?: boolean;
  /** Go on from the checkpoint in the folder. */
  readonly resume?: boolean;
  /** Write `trace.json`, a timeline of each rank's activities. */
  readonly trace?: boolean;
  /** Keep each thread on one core. Where that cannot be done, the run gives a notice and goes on. */
  readonly pin?: boolean;
  /** Share the run with the other processes that mpirun started. `threads` is then that of each. */
  readonly mpi?: boolean;
  readonly onProgress?: (event: ProgressEvent) => void;
}

export interface Layout {
  readonly cells: number;
  /** Over all processes. */
  readonly threads: number;
  /** Only over MPI. */
  readonly processes?: number;
  readonly partitioner: Partitioner;
}

/** More types may be added. */
export type ProgressEvent =
  | { readonly type: 'notice'; readonly message: string }
  | ({ readonly type: 'started'; readonly out: string } & Layout)
  | ({ readonly type: 'progress' } & Progress)
  | { readonly type: 'written'; readonly file: string; readonly time: number };

export interface Progress {
  /** The share of the work done, from 0 to 1. */
  readonly fraction: number;
  /** Both stay 0 in a steady case. */
  readonly steps: number;
  readonly time: number;
  readonly linearIterations: number;
  readonly residual: number;
}

/** One rank's share of the mesh, and what it spent. */
export interface RankAccount extends Statement {
  readonly cells: number;
  readonly haloCells: number;
  /** Its faces on a cut. Each is also one of another rank's. */
  readonly cutFaces: number;
  readonly neighbours: number;
  /** The most that its arrays needed at once. */
  readonly arenaBytes: number;
}

/** What `summary.json` holds after a completed run of any physics. */
export interface RunSummary extends Layout {
  readonly version: 1;
  readonly status: 'completed';
  readonly steps: number;
  readonly time: number;
  readonly linearIterations: number;
  readonly seconds: {
    readonly total: number;
    readonly setup: number;
    readonly solve: number;
    readonly write: number;
    /** The part of `setup` that more threads would not shorten. */
    readonly serial: number;
  };
  /** The most that each process has held, summed. */
  readonly peakMemoryBytes: number;
  readonly ranks: readonly RankAccount[];
  /** Only if the mesh has any. */
  readonly zones?: Readonly<Record<string, ZoneSummary>>;
  /** The time of each, or null if it has not happened [s]. */
  readonly events?: Readonly<Record<string, number | null>>;
  /** The notices about its mesh and its threads. A summary of release 0.1 lacks this and the next two. */
  readonly warnings?: readonly string[];
  /** The case, with its defaults. */
  readonly settings?: object;
  readonly haloflow?: { readonly version: string; readonly commit?: string };
  /** The last `.vtu`, relative to the folder of results. */
  readonly result: string; /** The file of the boundary's last values, in the same folder. */
  readonly surfaces?: string;
  /** By probe, then by field. */
  readonly probes: Readonly<Record<string, Readonly<Record<string, number | readonly number[]>>>>;
}

/** That of conduction. */
export interface Summary extends RunSummary {
  readonly temperature: Statistics;
  /** Only if some material melts. */
  readonly liquidFraction?: Statistics;
  readonly probes: Readonly<
    Record<string, { readonly temperature: number; readonly liquidFraction?: number }>
  >;
  /** Into the body through each patch and group of patches, at the last time [W]. */
  readonly heatFlow: Readonly<Record<string, number>>;
  /** In W for a steady case, and otherwise in J since time 0. */
  readonly energy: Balance;
  /** The temperature less the case's `exact`, at the last time. */
  readonly error?: ErrorStatistics;
}

/** That of transport and of flows. */
export interface FlowSummary extends RunSummary, Findings {}

/** That of a multiphase flow. */
export interface MixtureSummary extends FlowSummary, MixtureReadings {
  /** The steps that failed, and were tried again shorter. */
  readonly retries: number;
  readonly phases: Readonly<Record<string, Inventory>>;
  /** The means over time, if the case asks for them. */
  readonly averages?: MixtureReadings;
}

interface MixtureReadings extends Pick<FlowSummary, 'patches'> {
  /** By quantity, from the bottom up. */
  readonly layers?: Readonly<Record<string, readonly number[]>>;
}

/** That of a case whose physics is not known until it is read. */
export type AnySummary = RunSummary &
  Partial<Omit<Summary, keyof RunSummary> & Omit<MixtureSummary, keyof RunSummary>>;

export interface CheckReport extends Layout {
  readonly faces: number;
  readonly patches: readonly { readonly name: string; readonly faces: number }[];
  readonly quality: MeshQuality;
  /** Only for two phases that share some cell at the start. */
  readonly characteristics?: Characteristics;
  /** An estimate of what a run needs. */
  readonly memoryBytes: number;
  readonly notices: readonly string[];
}

export interface OpenOptions
  extends CheckOptions, Pick<RunOptions, 'overwrite' | 'resume' | 'mpi' | 'onProgress'> {
  /** The folder for results. Without it, no file is written. */
  readonly out?: string;
}

/** A case that is set up, and waits between calls. Calls take effect in the order in which they are made. */
export interface Simulation {
  /** How far it has come [s]. */
  readonly time: number;
  /** Goes on to this time [s], or by default to the case's end. An event may stop it sooner. A steady case is solved. */
  advance(time?: number): Promise<void>;
  /** Changes some of the case's parameters, from now on. */
  set(parameters: Readonly<Record<string, number>>): Promise<void>;
  /** In the mesh's cell order, with the three components of a vector together. */
  field(name: string): Promise<Float64Array>;
  setField(name: string, values: ArrayLike<number>): Promise<void>;
  summary(): Promise<AnySummary>;
  /** Ends its threads, and writes the last state if there is a folder. */
  close(): Promise<void>;
}

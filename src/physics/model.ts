// What a run needs of a physics. Every method is collective.
import type { Laplacian } from '../fv/diffusion/laplacian.js';
import type { Reading } from '../fv/sampler.js';
import type { Statistics } from '../fv/statistics.js';
import type { Term } from '../fv/terms/term.js';
import type { Moment, Step } from '../fv/time/clock.js';
import type { Balance } from '../fv/time/ledger.js';
import type { Effort } from '../linear/solver.js';
import type { FaceDetail } from '../mesh/face-details.js';
import type { MeshPart } from '../mesh/part.js';
import type { Subdomain } from '../mesh/subdomain.js';
import type { Archive, SolverState } from '../support/archive.js';
import { AXES } from '../support/axes.js';

export interface Physics<Settings> {
  /** Those of the model, in its order. The geometry is written before there is one. */
  fields(settings: Settings): readonly FieldName[];
  readonly faceDetail?: FaceDetail;
  /** Any initial values that it averages over cells, which takes their shapes. */
  averagedAtStart?(settings: Settings): object;
  /** At time 0. */
  model(mesh: Subdomain, settings: Settings): Model;
}

export interface FieldName {
  readonly name: string;
  readonly isVector?: boolean;
}

/** A scalar field, or one component of a vector. */
export interface Component {
  /** In the cells of the whole mesh. */
  owned(): Float64Array;
  /** Given if it lives on only some of them. */
  readonly part?: MeshPart;
  /** On that part. */
  read(): Reading;
}

/** A vector may leave out its last components, which are then zero. */
export interface OutputField extends FieldName {
  readonly components: readonly Component[]; /** It has no values up to this time [s]. */
  readonly startsAt?: number;
}

export interface Residuals extends Effort {
  /** One for each of the model's `residualNames`. */
  readonly parts?: readonly number[];
}

/** Each is written if the case's `output` has its key. */
export const LOG_NAMES = ['heatFlow', 'forces', 'inventory'] as const;

/** Columns that get a row at every step. */
export interface Log {
  readonly header: readonly string[];
  row(): Iterable<number>;
}

export interface Stepper {
  readonly now: Moment;
  /** The step ends no later than `latest` [s]. */
  advance(latest?: number): Step & Residuals;
  /** Says that the case's values have just jumped, so that the next step owes nothing to earlier ones. */
  restart(): void;
  persist(archive: Archive, solverState?: SolverState): void;
}

export interface SteadyProgress extends Residuals {
  /** The share of the way that it has come. */
  readonly fraction: number;
  /** Set in the middle of a linear solve, when the fields are not fit to be saved. */
  readonly isTrial?: boolean;
}

export interface SteadySolver {
  /** Iterates until it has converged, or until `goesOn`, which hears of each iteration, says no. */
  solve(goesOn: (progress: SteadyProgress) => boolean): void;
  persist(archive: Archive): void;
}

/** What is read off each patch, by their names. */
export type PatchReadings = Record<string, Record<string, number | readonly number[]>>;

/** What any physics reports of its last state. */
export interface Findings {
  /** Outer iterations, over all steps. */
  readonly iterations?: number;
  /** The force that keeps the case's `meanVelocity` [N/m³]. */
  readonly drivingForce?: readonly number[];
  /** A vector counts by its magnitude. */
  readonly fields: Readonly<Record<string, Statistics>>;
  /** Each field less the case's `exact`. */
  readonly errors?: Readonly<Record<string, Statistics>>;
  /** Of energy or of a transported scalar: as rates in a steady case, and otherwise since time 0. */
  readonly balances?: Readonly<Record<string, Balance>>;
  /** Flow rates, forces and the like, for each patch and group of patches. */
  readonly patches: Readonly<PatchReadings>;
}

/** The speeds at which disturbances travel along the slip, in the cell that is furthest from hyperbolic. */
export interface Characteristics {
  readonly formulation: string;
  /** Such as "cell 3 at (0.1, 0, 0)". */
  readonly place: string;
  /** The finite ones, in rising order [m/s]. */
  readonly speeds: readonly Readonly<Record<'real' | 'imaginary', number>>[];
  /** Whether all are real. */
  readonly isHyperbolic: boolean;
}

/** One rank's part of a physical problem, ready to be solved. */
export interface Model {
  readonly fields: readonly OutputField[];
  readonly residualNames?: readonly string[];
  readonly logs: Partial<Record<(typeof LOG_NAMES)[number], Log>>;
  /** The terms of a temperature on the whole mesh. */
  readonly heat?: { readonly conduction: Laplacian; readonly source?: Term };
  /** Left out in a steady case. */
  readonly stepper?: Stepper;
  /** Left out by a physics that has no steady cases. */
  readonly steady?: SteadySolver;
  findings(time: number): Findings; /** What the surface file holds. */
  surface?(): SurfaceArray[];
  /** Finds faults in values that setting up has not read, such as the exact solution at `time`. */
  checkValues(time: number): void;
  /** Those of two phases, in their present state. */
  characteristics?(): Characteristics | undefined;
}

/** How far a residual has come from 1 towards the tolerance, in digits. */
export const fractionDone = (residual: number, tolerance: number): number =>
  Math.max(0, Math.min(1, Math.log(residual) / Math.log(tolerance)));

/** Its headings in a table. */
export const columnsOf = ({ name, isVector }: FieldName): string[] =>
  isVector ? AXES.map((axis) => `${name}.${axis}`) : [name];

/** Values on the boundary faces of a part of the mesh, or of all of it. A vector has an array for each component. */
export interface SurfaceArray {
  readonly name: string;
  readonly part?: MeshPart;
  readonly components: readonly Float64Array[];
}

/** Its value in each owned cell, or a vector's magnitude. */
export function magnitudesOf({ components, isVector }: OutputField): Float64Array {
  const [u, v, w] = components.map((component) => component.owned());
  return isVector ? u.map((part, cell) => Math.hypot(part, v?.[cell] ?? 0, w?.[cell] ?? 0)) : u;
}

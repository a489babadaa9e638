import { allocate, release } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { MeshPart } from '../../mesh/part.js';
import type { Archive, SolverState } from '../../support/archive.js';
import { TimeLevels } from './time-levels.js';

export interface Registration {
  readonly on?: 'cells' | 'faces';
  /**
   * An `integrated` unknown has a time derivative, and starts each step from an extrapolation. A
   * `guessed` one has only the extrapolation, and a `kept` one neither. A `centred` one is known at the
   * middle of each step, so its guess for the end of the next reaches half a step further.
   */
  readonly role?: 'integrated' | 'guessed' | 'centred' | 'kept';
  /** Set for an amount in unit mass, whose time derivative is that of the amount in unit volume. */
  readonly isSpecific?: boolean;
  /** The cells that it lives on, if they are not the state's. */
  readonly part?: MeshPart;
  /** The field that holds the values, which hears of each change. */
  readonly owner?: { changed(): void };
}

/** How many steps ahead each kind of unknown is extrapolated. */
const REACHES = { integrated: 1, guessed: 1, centred: 1.5, kept: 0 };

/** All that a time step changes. Each unknown gets time levels, rollback and a place in checkpoints. */
export class State {
  /** The density, if it varies. */
  masses?: TimeLevels;
  private readonly unknowns: (Registration & { readonly levels: TimeLevels })[] = [];

  constructor(private readonly part: MeshPart) {}

  /** `values` has an entry for each face, or starts with one for each owned cell. */
  add(name: string, values: Float64Array, registration: Registration = {}): TimeLevels {
    const { on = 'cells', part = this.part } = registration;
    const own = on === 'cells' ? values.subarray(0, part.mesh.cellCount) : values;
    const levels = new TimeLevels(name, own, on);
    this.unknowns.push({ ...registration, levels });
    return levels;
  }

  /** Old values and first guesses lie these shares of the last step's change beyond the present. */
  begin(oldShare: number, guessShare: number): void {
    const { unknowns } = this;
    const arrays = allocate(Uint32Array, 5 * unknowns.length);
    const shares = allocate(Float64Array, 2 * unknowns.length);
    unknowns.forEach(({ levels, role = 'kept' }, k) => {
      arrays.set(levels.addresses, 5 * k);
      shares.set([role === 'integrated' ? oldShare : 0, REACHES[role] * guessShare], 2 * k);
    });
    kernels.extrapolateLevels(arrays, shares, unknowns.length);
    release(arrays, shares);
    for (const { levels, isSpecific } of unknowns)
      if (isSpecific && this.masses) levels.weigh(this.masses);
    for (const { owner } of unknowns) owner?.changed();
  }

  /** Keeps an unknown's first guess above a share of its value at the start of the step. */
  keepGuessAbove(name: string, share: number): void {
    const unknown = this.unknowns.find(({ levels }) => levels.name === name);
    unknown?.levels.keepGuessAbove(share);
    unknown?.owner?.changed();
  }

  commit(): void {
    for (const { levels } of this.unknowns) levels.commit();
  }

  rollBack(): void {
    for (const { levels, owner } of this.unknowns) {
      levels.rollBack();
      owner?.changed();
    }
  }

  persist(archive: Archive, solverState?: SolverState): void {
    for (const { levels, part = this.part, owner } of this.unknowns) {
      levels.persist(part.through(archive), solverState);
      if (archive.isRestoring) owner?.changed();
    }
  }
}

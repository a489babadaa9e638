import { addressOf, allocate } from '../../kernels/arena.js';
import { evaluate } from '../../kernels/formula.js';
import { copy } from '../../kernels/kernels.js';
import type { Archive, SolverState } from '../../support/archive.js';

/** The last two levels of an array, from which a step takes its old value and its first guess. */
export class TimeLevels {
  /** What the step's backward difference is taken from. */
  readonly oldValue: Float64Array;
  private start: Float64Array;
  private previous: Float64Array;

  /** `values` has an entry for each owned cell, or for each face. */
  constructor(
    readonly name: string,
    private readonly values: Float64Array,
    private readonly on: 'cells' | 'faces',
  ) {
    [this.oldValue, this.start, this.previous] = [0, 1, 2].map(() =>
      allocate(Float64Array, values.length),
    );
  }

  /** As `extrapolateLevels` takes them. */
  get addresses(): number[] {
    return [
      ...[this.values, this.oldValue, this.start, this.previous].map(addressOf),
      this.values.length,
    ];
  }

  /** Makes the step one of implicit Euler. */
  useEuler(): void {
    copy(this.oldValue, this.start);
  }

  /** Makes the old value that of ρφ over that of ρ, so that ρ⁰ (φ − φ⁰) conserves. */
  weigh(masses: TimeLevels): void {
    const { oldValue, start } = this;
    evaluate(
      start.length,
    )`${oldValue} = ${start} + (${oldValue} - ${start}) * ${masses.previous} / ${masses.oldValue}`;
  }

  /** Keeps the first guess and the old value above a share of the value at the start of the step. */
  keepAbove(share: number): void {
    const { values, oldValue, start } = this;
    evaluate(
      values.length,
    )`least = ${share} * ${start}; ${values} = max(${values}, least); ${oldValue} = max(${oldValue}, least)`;
  }

  keepGuessAbove(share: number): void {
    evaluate(this.values.length)`${this.values} = max(${this.values}, ${share} * ${this.start})`;
  }

  commit(): void {
    [this.start, this.previous] = [this.previous, this.start];
  }

  rollBack(): void {
    copy(this.values, this.start);
  }

  persist(archive: Archive, solverState?: SolverState): void {
    archive[this.on](this.name, this.values);
    archive[this.on](`${this.name}.1`, this.previous);
    // The two ranks at a cut differ in the last bits of its faces.
    if (this.on === 'faces') solverState?.arrays(this.values, this.previous);
  }
}

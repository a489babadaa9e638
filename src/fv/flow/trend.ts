import { allocate } from '../../kernels/arena.js';
import { copy, kernels } from '../../kernels/kernels.js';
import type { Archive, Workings } from '../../support/archive.js';

/** The last two levels of an array, from which a step takes its anchor and its first guess. */
export class Trend {
  /** What the step's backward difference is taken from. */
  readonly anchor: Float64Array;
  private start: Float64Array;
  private previous: Float64Array;

  /** `values` has an entry for each owned cell, or for each face. */
  constructor(
    private readonly name: string,
    private readonly values: Float64Array,
    private readonly on: 'cells' | 'faces',
  ) {
    [this.anchor, this.start, this.previous] = [0, 1, 2].map(() =>
      allocate(Float64Array, values.length),
    );
  }

  /** The anchor and the guess each lie their share of the last change beyond the present level. */
  begin(anchorShare: number, guessShare: number): void {
    const { values, anchor, start, previous } = this;
    kernels.extrapolateLevels(
      values,
      anchor,
      start,
      previous,
      anchorShare,
      guessShare,
      values.length,
    );
  }

  /** Makes the step one of implicit Euler. */
  anchorAtStart(): void {
    copy(this.anchor, this.start);
  }

  settle(stands: boolean): void {
    if (stands) [this.start, this.previous] = [this.previous, this.start];
    else copy(this.values, this.start);
  }

  persist(archive: Archive, workings?: Workings): void {
    archive[this.on](this.name, this.values);
    archive[this.on](`${this.name}.1`, this.previous);
    // The two ranks at a cut differ in the last bits of its faces.
    if (this.on === 'faces') workings?.arrays(this.values, this.previous);
  }
}

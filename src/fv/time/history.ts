import { allocate } from '../../kernels/arena.js';
import { copy } from '../../kernels/kernels.js';
import type { Archive } from '../../support/archive.js';
import type { ScalarField } from '../fields/scalar-field.js';

/** The field as it was at the start of the latest steps, newest first. */
export class History {
  readonly levels: Float64Array[];
  /** The step that was taken from each level known so far [s]. */
  sizes: number[] = [];

  constructor(
    private readonly field: ScalarField,
    depth: number,
  ) {
    this.levels = Array.from({ length: depth }, () => allocate(Float64Array, field.owned.length));
  }

  /** Notes the field before a step of `size` changes it, unless the caller has `copied` it to the oldest level. */
  push(size: number, copied = false): void {
    const oldest = this.levels.pop();
    if (!oldest) return;
    if (!copied) copy(oldest, this.field.owned);
    this.levels.unshift(oldest);
    this.sizes = [size, ...this.sizes].slice(0, this.levels.length);
  }

  /** Undoes the last step. */
  pop(): void {
    const latest = this.levels.shift() as Float64Array;
    this.levels.push(latest);
    this.sizes.shift();
    copy(this.field.owned, latest);
    this.field.changed();
  }

  persist(archive: Archive): void {
    this.sizes = archive.value('stepSizes', this.sizes).slice(0, this.levels.length);
    this.sizes.forEach((_, k) => archive.cells(`${this.field.name}.${k + 1}`, this.levels[k]));
  }
}

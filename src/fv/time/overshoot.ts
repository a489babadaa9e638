import { allocate } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import { gatherAll } from '../../parallel/gather-all.js';
import type { Archive } from '../../support/archive.js';
import type { Range } from '../bounds.js';
import type { ScalarField } from '../fields/scalar-field.js';

/** A share of the field's range so far. */
const TOLERANCE = 2e-4;
/** A step that overshoots is halved down to this share of its size, and then made first order. */
export const LEAST_SHARE = 0.25;

/**
 * Tells when a second-order step takes a field out of its physical bounds. A new lowest value is
 * physical only if its cell is still losing, which is to say that it lies below the step's old value.
 * Otherwise the extrapolation has put it there. The same holds for the highest. Collective.
 */
export class OvershootWatch {
  /** The extremes after the last step that was checked. */
  extremes: Range;
  /** Those that the equation itself has made so far. */
  private range: Range;
  private pending: Range;
  private readonly found = allocate(Float64Array, 4);

  constructor(private readonly field: ScalarField) {
    this.extremes = this.range = this.pending = field.extremes();
  }

  /** A first-order step never overshoots. */
  overshoots(oldValue: Float64Array, isFirstOrder: boolean): boolean {
    const { owned, mesh } = this.field;
    kernels.findLeastValues(this.found, owned, oldValue, owned.length);
    const all = gatherAll(mesh.comm, this.found);
    const [low, falling, minusHigh, minusRising] = [0, 1, 2, 3].map((k) =>
      Math.min(...all.filter((_, i) => i % 4 === k)),
    );
    const high = -minusHigh;
    this.extremes = [low, high];
    const [least, most] = (this.pending = [
      isFirstOrder || falling === low ? Math.min(low, this.range[0]) : this.range[0],
      isFirstOrder || minusRising === minusHigh ? Math.max(high, this.range[1]) : this.range[1],
    ]);
    return (
      Math.max(least - low, high - most) > TOLERANCE * (most - least) + 1e-12 * Math.max(-low, high)
    );
  }

  /** Ends a step that stands. */
  commit(): void {
    this.range = this.pending;
  }

  persist(archive: Archive): void {
    this.range = this.pending = archive.value(`range.${this.field.name}`, this.range);
  }
}

import type { Archive } from '../../support/archive.js';
import { Bounds, type Range } from '../bounds.js';
import type { ScalarField } from '../fields/scalar-field.js';
import type { Term } from '../terms/term.js';
import type { Laplacian } from './laplacian.js';

/** A share of the field's range. */
const TOLERANCE = 5e-4;

/**
 * The cross-diffusion of a tilted tensor or of skewed cells can take a field out of its bounds.
 * Limiting it makes the equation nonlinear and slow, so that is done only once it has. Collective.
 */
export class MaximumPrinciple {
  private readonly bounds: Bounds;
  private isEnforced = false;

  constructor(
    private readonly field: ScalarField,
    private readonly diffusion: Laplacian,
    sources: readonly Term[],
  ) {
    this.bounds = new Bounds(field, { diffusion, sources });
  }

  /** Counts the present field as given, as a transient run's first is. */
  admitField(): void {
    this.bounds.admitField();
  }

  /** Takes the field's extremes after each solve. */
  isBrokenBy(extremes: Range): boolean {
    const { bounds, isEnforced } = this;
    const [least, most] = extremes;
    const isOutside = (): boolean => {
      const [low, high] = bounds.firmRange();
      const range =
        (high < Infinity ? Math.max(high, most) : most) -
        (low > -Infinity ? Math.min(low, least) : least);
      return (
        Math.max(low - least, most - high) > TOLERANCE * range + 1e-12 * Math.max(-least, most)
      );
    };
    if (!isEnforced && !isOutside()) return false;
    // The bounds cost a pass over the sources, so they are brought up to date only now.
    bounds.commit();
    return !isEnforced && isOutside();
  }

  enforce(): void {
    this.isEnforced = true;
    this.diffusion.keepWithin(this.bounds);
    this.field.changed();
  }

  persist(archive: Archive): void {
    this.bounds.persist(archive);
    if (archive.value('isDiffusionLimited', this.isEnforced) && !this.isEnforced) this.enforce();
  }
}

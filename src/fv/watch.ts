import type { ScalarField } from './fields/scalar-field.js';
import type { Dependence } from './property.js';

/** Tells when something that depends on time or on a field has to be worked out afresh. */
export class Watch {
  private time = NaN;
  private version = -1;

  constructor(
    private readonly field: ScalarField,
    private readonly dependence: Dependence,
  ) {}

  /** For a change that neither the time nor the field shows. */
  reset(): void {
    this.version = -1;
  }

  /** True on the first call, and once after each change that matters. */
  isStale(time: number): boolean {
    const { variesInTime, variesWithField } = this.dependence;
    const isStale =
      this.version < 0 ||
      (variesInTime && time !== this.time) ||
      (variesWithField && this.field.version !== this.version);
    this.time = time;
    this.version = this.field.version;
    return isStale;
  }
}

import { versionOf } from './fields/derived-field.js';
import type { ScalarField } from './fields/scalar-field.js';
import type { Dependence } from './property.js';

/** Tells when something that depends on time or on fields has to be worked out afresh. */
export class Watch {
  private time = NaN;
  private version = -1;
  private inputVersion = 0;

  constructor(
    private readonly field: ScalarField,
    private readonly dependence: Dependence,
  ) {}

  /** True on the first call, and once after each change that matters. */
  isStale(time: number): boolean {
    const { variesInTime, variesWithField, inputs } = this.dependence;
    const inputVersion = versionOf(inputs);
    const isStale =
      this.version < 0 ||
      inputVersion !== this.inputVersion ||
      (variesInTime && time !== this.time) ||
      (variesWithField && this.field.version !== this.version);
    this.time = time;
    this.inputVersion = inputVersion;
    this.version = this.field.version;
    return isStale;
  }
}

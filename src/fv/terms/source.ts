import { kernels } from '../../kernels/kernels.js';
import type { Coefficients } from '../../linear/sparsity.js';
import { CellIntegral } from '../cell-integral.js';
import type { ScalarField } from '../field.js';
import { restoringSlope, type Dependence, type Property } from '../property.js';
import { Stale, type Term } from './term.js';

/** A source per unit volume. */
export class Source implements Term {
  readonly dependence: Dependence;
  readonly keepsMatrix: boolean;
  private readonly integral?: CellIntegral;
  private time = 0;

  constructor(
    private readonly strength: Property,
    private readonly field: ScalarField,
  ) {
    this.dependence = strength;
    this.keepsMatrix = !strength.variesWithField;
    if (strength.constant !== 0) this.integral = new CellIntegral(field, [strength]);
  }

  update(time: number): Stale {
    this.time = time;
    if (!this.integral?.update(time)) return Stale.nothing;
    return this.strength.variesWithField ? Stale.matrix : Stale.values;
  }

  addTo(out: Float64Array, sign: number): void {
    const values = this.integral?.values;
    if (values) kernels.combine(out, 1, out, sign, values, values.length);
  }

  linearise({ diagonal }: Coefficients, sign: number): void {
    const { strength, field } = this;
    if (!strength.variesWithField) return;
    const sites = { ...field.cellSites(this.time), isTrial: true };
    for (let cell = 0; cell < diagonal.length; cell++) {
      const slope = restoringSlope((value) => strength.at(sites, cell, value), field.values[cell]);
      diagonal[cell] -= sign * slope * field.mesh.volumes[cell];
    }
  }

  /** Over this rank's cells. */
  produced(): number {
    const values = this.integral?.values;
    return values ? kernels.sum(values, values.length) : 0;
  }
}

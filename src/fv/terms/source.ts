import { kernels } from '../../kernels/kernels.js';
import type { Coefficients } from '../../linear/sparsity.js';
import { CellIntegral } from '../cell-integral.js';
import type { ScalarField } from '../fields/scalar-field.js';
import { restoringSlope, type Dependence, type Property, type Sites } from '../property.js';
import { Quadrature } from '../quadrature.js';
import { Stale, type Term } from './term.js';

/** A source per unit volume. */
export class Source implements Term {
  readonly dependence: Dependence;
  readonly keepsMatrix: boolean;
  private readonly integral?: CellIntegral;
  private readonly quadrature?: Quadrature;
  /** The cells in which it is integrated over several points. */
  private refined: number[] = [];
  private time = 0;

  constructor(
    private readonly strength: Property,
    private readonly field: ScalarField,
  ) {
    this.dependence = strength;
    this.keepsMatrix = !strength.variesWithField;
    if (strength.constant !== 0) this.integral = new CellIntegral(field, [strength]);
    this.quadrature = Quadrature.of(field, [strength]);
  }

  update(time: number): Stale {
    this.time = time;
    if (!this.integral?.update(time)) return Stale.nothing;
    const { field, integral } = this;
    const sites = field.cellSites(time);
    this.refined = [...(this.quadrature?.refine(time) ?? [])];
    for (const cell of this.refined)
      integral.values[cell] =
        field.mesh.volumes[cell] * this.meanOver(cell, sites, field.values[cell]);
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
    const refined = new Set(this.refined);
    for (let cell = 0; cell < diagonal.length; cell++) {
      const rate = (value: number): number =>
        refined.has(cell) ? this.meanOver(cell, sites, value) : strength.at(sites, cell, value);
      const slope = restoringSlope(rate, field.values[cell]);
      diagonal[cell] -= sign * slope * field.mesh.volumes[cell];
    }
  }

  /** Over this rank's cells. */
  produced(): number {
    const values = this.integral?.values;
    return values ? kernels.sum(values, values.length) : 0;
  }

  private meanOver(cell: number, sites: Sites, value: number): number {
    let mean = 0;
    this.quadrature?.forEachPoint(
      cell,
      sites,
      (point, weight) => (mean += weight * this.strength.at(point, cell, value)),
    );
    return mean;
  }
}

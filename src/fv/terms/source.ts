import { kernels } from '../../kernels/kernels.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { CellIntegral } from '../cell-integral.js';
import type { Property } from '../property.js';
import { Stale, type Term } from './term.js';

/** A source per unit volume that does not depend on the field. */
export class Source implements Term {
  private readonly integral?: CellIntegral;

  constructor(mesh: Subdomain, strength: Property) {
    if (!strength.isZero) this.integral = new CellIntegral(mesh, [strength]);
  }

  update(time: number): Stale {
    return this.integral?.update(time) ? Stale.values : Stale.nothing;
  }

  addTo(out: Float64Array, sign: number): void {
    const values = this.integral?.values;
    if (values) kernels.combine(out, 1, out, sign, values, values.length);
  }

  linearise(): void {}
}

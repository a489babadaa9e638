import { apply, exactly, spanning, times } from '../expression/interval.js';
import type { Quantity } from '../expression/quantity.js';
import type { Curve } from '../expression/subdivide.js';
import { Antiderivative, integrand, type Integrand } from './antiderivative.js';
import type { ScalarField } from './fields/scalar-field.js';
import { quantityAt, type Property } from './property.js';

const MOST_ITERATIONS = 200;

/** What cells store where their capacity depends on the field: H(T) = V ∫ ρc dT. */
export class Enthalpy {
  /** That at which ρc is taken [s]. */
  time = 0;
  /** ρc in each cell. Left out where it also varies in space or time. */
  private readonly materials: (Integrand | undefined)[];

  constructor(
    private readonly field: ScalarField,
    private readonly factors: readonly Property[],
  ) {
    const known = new Map<string, Integrand | undefined>();
    this.materials = Array.from(field.owned, (_, cell) => {
      const zones = factors.map(({ pieces }) => pieces?.choices[cell]).join();
      if (!known.has(zones)) {
        const varies = this.quantitiesIn(cell).some(
          (part) => part.variesInSpace || part.variesInTime,
        );
        known.set(zones, varies ? undefined : new Antiderivative(this.curveIn(cell)));
      }
      return known.get(zones);
    });
  }

  /** H(to) − H(from) [J] */
  between(cell: number, from: number, to: number): number {
    return this.field.mesh.volumes[cell] * this.capacityIn(cell).between(from, to);
  }

  /** The value that a cell reaches from `from` by taking up `heat` [J]: Newton's method in a bracket. */
  after(cell: number, from: number, heat: number): number {
    const capacity = this.capacityIn(cell);
    const wanted = heat / this.field.mesh.volumes[cell];
    let [low, high] = [-Infinity, Infinity];
    let [value, missing] = [from, wanted];
    for (let k = 0; k < MOST_ITERATIONS && missing !== 0; k++) {
      if (missing > 0) low = value;
      else high = value;
      let next = value + missing / capacity.at(value);
      if (next === value) break;
      if (!(low < next && next < high)) next = 0.5 * (low + high);
      // With no bracket, the capacity has no valid value here, which its next use reports.
      if (!(low < next && next < high)) break;
      value = next;
      missing = wanted - capacity.between(from, value);
      if (Math.abs(missing) <= 1e-12 * Math.abs(wanted)) break;
    }
    return Number.isFinite(heat) ? value : NaN;
  }

  private capacityIn(cell: number): Integrand {
    return this.materials[cell] ?? integrand(this.curveIn(cell));
  }

  private quantitiesIn(cell: number): Quantity[] {
    return this.factors.map((factor) => quantityAt(factor, cell) as Quantity);
  }

  private curveIn(cell: number): Curve {
    const { time } = this;
    const parts = this.quantitiesIn(cell);
    const [x, y, z] = this.field.mesh.centres.subarray(3 * cell, 3 * cell + 3);
    const place = { x: exactly(x), y: exactly(y), z: exactly(z), t: exactly(time) };
    return {
      at: (T) => parts.reduce((product, part) => product * part.at(x, y, z, time, T), 1),
      enclose: (from, to) =>
        parts
          .map((part) => part.enclose({ ...place, T: spanning(from, to) }))
          .reduce((product, part) => apply(times, [product, part])),
    };
  }
}

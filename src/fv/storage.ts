import { kernels } from '../kernels/kernels.js';
import { CellIntegral } from './cell-integral.js';
import { Enthalpy } from './enthalpy.js';
import type { ScalarField } from './fields/scalar-field.js';
import type { Dependence, Property } from './property.js';

/** The term ρc ∂φ/∂t, which is the rate of change of an enthalpy if ρc depends on φ. */
export class Storage {
  /** ρcV in each cell. */
  readonly capacity: Float64Array;
  readonly dependence: Dependence;
  /** Only if the capacity depends on the field. */
  readonly enthalpy?: Enthalpy;
  /** Set while a solver keeps the capacity of its last linearisation. */
  isFrozen = false;
  private readonly integral: CellIntegral;

  constructor(field: ScalarField, factors: readonly Property[]) {
    this.integral = new CellIntegral(field, factors);
    this.capacity = this.integral.values;
    this.dependence = this.integral.dependence;
    if (this.dependence.variesWithField) this.enthalpy = new Enthalpy(field, factors);
  }

  /** Returns whether the capacity changed. */
  update(time: number): boolean {
    if (this.enthalpy) this.enthalpy.time = time;
    return !this.isFrozen && this.integral.update(time);
  }

  /** Sets `out` to the field that `inflow` would make of `start` in `duration`. */
  fill(out: Float64Array, start: Float64Array, duration: number, inflow: Float64Array): void {
    const { capacity, enthalpy } = this;
    if (!enthalpy) return kernels.addRate(out, start, duration, inflow, capacity, out.length);
    for (let cell = 0; cell < out.length; cell++)
      out[cell] = enthalpy.after(cell, start[cell], duration * inflow[cell]);
  }

  /** Sets `out` to the field that stores `shares` of the last two steps' gains more than `now` does. */
  extrapolate(
    out: Float64Array,
    shares: readonly number[],
    now: Float64Array,
    [previous, earlier]: readonly Float64Array[],
  ): void {
    const { enthalpy } = this;
    const [first, second] = shares;
    if (!enthalpy) {
      kernels.combine(out, 1 + first, now, second - first, previous, out.length);
      if (second !== 0) kernels.combine(out, 1, out, -second, earlier, out.length);
      return;
    }
    for (let cell = 0; cell < out.length; cell++) {
      const last = first && first * enthalpy.between(cell, previous[cell], now[cell]);
      const before = second && second * enthalpy.between(cell, earlier[cell], previous[cell]);
      out[cell] = enthalpy.after(cell, now[cell], last + before);
    }
  }
}

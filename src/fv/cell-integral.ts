import { allocate } from '../kernels/arena.js';
import { copy } from '../kernels/kernels.js';
import type { ScalarField } from './fields/scalar-field.js';
import { dependenceOf, type Dependence, type Property } from './property.js';
import { Watch } from './watch.js';

/** A product of properties, integrated over each cell by the midpoint rule. */
export class CellIntegral {
  readonly values: Float64Array;
  readonly dependence: Dependence;
  private readonly watch: Watch;

  constructor(
    private readonly field: ScalarField,
    private readonly factors: readonly Property[],
  ) {
    this.values = allocate(Float64Array, field.mesh.cellCount);
    this.dependence = dependenceOf(factors);
    this.watch = new Watch(field, this.dependence);
  }

  /** Returns whether the values changed. */
  update(time: number): boolean {
    if (!this.watch.isStale(time)) return false;
    const { values, field } = this;
    const sites = field.cellSites(time);
    copy(values, field.mesh.volumes);
    for (const factor of this.factors) {
      for (let cell = 0; cell < values.length; cell++) {
        values[cell] *= factor.constant ?? factor.at(sites, cell, field.values[cell]);
      }
    }
    return true;
  }
}

import { allocate, release } from '../kernels/arena.js';
import type { Subdomain } from '../mesh/subdomain.js';
import type { Property } from './property.js';

/** A product of properties, integrated over each cell by the midpoint rule. */
export class CellIntegral {
  readonly values: Float64Array;
  private readonly variesInTime: boolean;
  private time?: number;

  constructor(
    private readonly mesh: Subdomain,
    private readonly factors: readonly Property[],
  ) {
    this.values = allocate(Float64Array, mesh.cellCount);
    this.variesInTime = factors.some((factor) => factor.variesInTime);
  }

  /** Returns whether the values changed. */
  update(time: number): boolean {
    if (this.time !== undefined && (!this.variesInTime || time === this.time)) return false;
    this.time = time;
    const { cellCount, centres, volumes } = this.mesh;
    const { values } = this;
    const factorValues = allocate(Float64Array, cellCount);
    values.set(volumes);
    for (const factor of this.factors) {
      factor.fill(factorValues, centres, time, 0, cellCount);
      for (let cell = 0; cell < cellCount; cell++) values[cell] *= factorValues[cell];
    }
    release(factorValues);
    return true;
  }
}

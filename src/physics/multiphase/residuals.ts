import { imbalanceOf } from '../../fv/flow/pressure-correction.js';
import { withScratch } from '../../kernels/arena.js';
import { clear, copy, kernels } from '../../kernels/kernels.js';
import { Doing, during } from '../../support/accounts.js';
import type { Vectors } from './cell-balance.js';
import type { Correction } from './correction.js';
import type { Mixture } from './mixture.js';

/**
 * Whatever moves by less than this share of a cell in a step is at rest. Against any slower speed,
 * the rounding of the fractions would pass for an error.
 */
const CREEP = 1e-8;

/** What the discrete equations leave over, whatever the algorithm. Methods are collective. */
export class Residuals {
  /** The force on each phase, for unit volume of the mixture. */
  readonly forces: Vectors;
  /** The volume that each cell is left with [m³/s]. */
  readonly excess: Float64Array;
  /** The velocity that the forces would give in a step, weighted by fraction. */
  readonly errors: Float64Array;
  /** The larger of the two that were last measured. */
  largest = Infinity;
  private readonly rises: readonly Float64Array[];
  private readonly area: number;

  constructor(
    private readonly mixture: Mixture,
    private readonly correction: Correction,
  ) {
    const { mesh, faces, areas, phases } = mixture;
    this.forces = correction.cells.newVectors();
    [this.excess, this.errors] = [mesh.newCellArray(), mesh.newCellArray()];
    this.rises = phases.map(() => faces.newArray());
    // Of about half the faces of each cell, as is its throughflow.
    const sizes = mesh.newCellArray();
    for (let face = 0; face < faces.count; face++) {
      const size = Math.hypot(...areas.subarray(3 * face, 3 * face + 3)) / (2 * mesh.dimensions);
      sizes[faces.all[1][face]] += size;
      if (face < mesh.inner.count) sizes[mesh.inner.neighbour[face]] += size;
    }
    this.area = mesh.comm.sum(kernels.sum(sizes, mesh.cellCount));
  }

  get meanArea(): number {
    return this.area / this.mixture.mesh.totalCells;
  }

  /** Sets the fluxes and the `rises` to those that the velocities and the pressure alone imply. */
  balanceFaces(rises: readonly Float64Array[]): void {
    const { momenta, rate } = this.mixture;
    const { faces } = this.correction;
    momenta.forEach((momentum, k) => {
      clear(rises[k]);
      momentum.findDemands(rate);
      momentum.interpolate(rate, momentum.demands, rises[k]);
    });
    faces.prepare(1);
    faces.solve(rises);
    faces.updateRises(rises);
    this.mixture.findFlux();
  }

  /**
   * Those of momentum and of continuity, as shares of the mean speed. It leaves the fluxes as they
   * were, but `meanwhile` sees those that it has measured.
   */
  measure(meanwhile?: (largest: number) => void): number[] {
    const { mixture, correction, rises } = this;
    const { phases, faces } = mixture;
    const fluxes = [mixture.flux, ...phases.map(({ flux }) => flux)];
    let found: number[] = [];
    during(Doing.assembly, () =>
      withScratch(() => {
        const kept = fluxes.map(() => faces.newArray());
        fluxes.forEach(({ values }, k) => copy(kept[k], values));
        this.balanceFaces(rises);
        correction.cells.findResiduals(this.forces, rises);
        const imbalance = imbalanceOf(this.excess, mixture.flux, correction.fractions.sources);
        const [error, speed] = this.findErrors();
        found = [error / speed, imbalance / (this.area * speed)].map((share, k) =>
          [error, imbalance][k] === 0 ? 0 : share,
        );
        this.largest = Math.max(...found);
        meanwhile?.(this.largest);
        fluxes.forEach((flux, k) => {
          copy(flux.values, kept[k]);
          flux.changed();
        });
      }),
    );
    return found;
  }

  /** The means of the errors and of the speed. At rest, that is what gravity gives in a step. */
  private findErrors(): [error: number, speed: number] {
    const { errors, correction } = this;
    const { mesh, phases, gravity, rate } = this.mixture;
    const { cellCount, volumes } = mesh;
    const [changes, speeds] = [phases.map(() => mesh.newCellArray()), mesh.newCellArray()];
    correction.cells.prepare(0);
    clear(errors);
    for (let axis = 0; axis < mesh.dimensions; axis++) {
      changes.forEach((change, k) => copy(change, this.forces[k][axis]));
      correction.cells.system.solve(changes);
      phases.forEach(({ presences, velocities }, k) => {
        kernels.addSizes(errors, presences, changes[k], cellCount);
        kernels.addSizes(speeds, presences, velocities[axis], cellCount);
      });
    }
    const sums = Float64Array.from([errors, speeds], (sizes) =>
      kernels.dot(sizes, volumes, cellCount),
    );
    mesh.comm.sumEach(sums);
    const [error, speed] = sums.map((sum) => sum / correction.volume);
    const size = correction.volume / this.area;
    const falling = (gravity.frequency ** 2 * size) / rate;
    return [error, Math.max(speed, falling, CREEP * size * rate)];
  }
}

import {
  assign,
  inCells,
  release,
  sumOfCells,
  sumOver,
  withScratch,
} from '../../../fv/fields/formulas.js';
import { Doing, during } from '../../../support/accounts.js';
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
  /** What each phase's own terms leave, for unit volume of it [N/m³]. */
  readonly ofPhases: Vectors;
  /** The velocity that the forces would give in a step, weighted by fraction. */
  readonly errors: Float64Array;
  /** The larger of the two that were last measured. */
  largest = Infinity;
  private readonly jumps: readonly Float64Array[];
  private readonly area: number;

  constructor(
    private readonly mixture: Mixture,
    private readonly correction: Correction,
  ) {
    const { mesh, faces, phases } = mixture;
    const areas = faces.areas();
    this.forces = correction.cells.newVectors();
    this.ofPhases = correction.cells.newVectors();
    this.errors = mesh.newCellArray();
    this.jumps = phases.map(() => faces.newArray());
    // Of about half the faces of each cell, as is its throughflow.
    const sizes = mesh.newCellArray();
    for (let face = 0; face < faces.count; face++) {
      const size = Math.hypot(...areas.subarray(3 * face, 3 * face + 3)) / (2 * mesh.dimensions);
      sizes[faces.all[1][face]] += size;
      if (face < mesh.inner.count) sizes[mesh.inner.neighbour[face]] += size;
    }
    this.area = sumOfCells(mesh)`${sizes}`;
    release(sizes);
  }

  get meanArea(): number {
    return this.area / this.mixture.mesh.totalCells;
  }

  /** Sets the fluxes and the `jumps` to those that the velocities and the pressure alone imply. */
  balanceFaces(jumps: readonly Float64Array[]): void {
    const { mesh, phases, rate } = this.mixture;
    const { faces } = this.correction;
    phases.forEach(({ momentum: { equation }, volumes, net }, k) => {
      equation.findResiduals(rate);
      this.ofPhases[k].forEach(
        (own, axis) => inCells(mesh)`${own} = ${equation.residuals[axis]} / ${volumes}`,
      );
      net.interpolate(rate, this.ofPhases[k], jumps[k].fill(0));
    });
    faces.prepare(1);
    faces.solve(jumps);
    faces.updateJumps(jumps);
    this.mixture.continuity.sumFluxes();
  }

  /**
   * Those of momentum and of continuity, as shares of the mean speed. It leaves the fluxes as they
   * were, but `meanwhile` sees those that it has measured.
   */
  measure(meanwhile?: (largest: number) => void): number[] {
    const { mixture, correction, jumps } = this;
    const { phases, faces } = mixture;
    const fluxes = [mixture.flux, ...phases.map(({ flux }) => flux)];
    let found: number[] = [];
    during(Doing.assembly, () =>
      withScratch(() => {
        const kept = fluxes.map(() => faces.newArray());
        fluxes.forEach(({ values }, k) => assign(kept[k], values));
        this.balanceFaces(jumps);
        correction.cells.findResiduals(this.forces, this.ofPhases, jumps);
        const imbalance = mixture.continuity.measure();
        const [error, speed] = this.findErrors();
        found = [error / speed, imbalance / (this.area * speed)].map((share, k) =>
          [error, imbalance][k] === 0 ? 0 : share,
        );
        this.largest = Math.max(...found);
        meanwhile?.(this.largest);
        fluxes.forEach((flux, k) => {
          assign(flux.values, kept[k]);
          flux.changed();
        });
      }),
    );
    return found;
  }

  /** The means of the errors and of the speed. At rest, that is what gravity gives in a step. */
  private findErrors(): [error: number, speed: number] {
    const { errors, correction } = this;
    const { mesh, phases, gravity, rate, volumes } = this.mixture;
    const [changes, speeds] = [phases.map(() => mesh.newCellArray()), mesh.newCellArray()];
    correction.cells.prepare(0);
    assign(errors, 0);
    for (let axis = 0; axis < mesh.dimensions; axis++) {
      changes.forEach((change, k) => assign(change, this.forces[k][axis]));
      correction.cells.system.solve(changes);
      phases.forEach(({ regularisedFraction: alpha, velocity }, k) => {
        inCells(
          mesh,
        )`${errors} += ${alpha} * abs(${changes[k]}); ${speeds} += ${alpha} * abs(${velocity.values[axis]})`;
      });
    }
    const sums = Float64Array.from(
      [errors, speeds],
      (sizes) => sumOver(mesh.cellCount)`${sizes} * ${volumes}`,
    );
    mesh.comm.sumEach(sums);
    const [error, speed] = sums.map((sum) => sum / correction.volume);
    const size = correction.volume / this.area;
    const falling = (gravity.frequency ** 2 * size) / rate;
    return [error, Math.max(speed, falling, CREEP * size * rate)];
  }
}

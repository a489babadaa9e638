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
import { ABSENT } from './mixture-phase.js';
import type { Mixture } from './mixture.js';

/**
 * Whatever moves by less than this share of a cell in a step is at rest. Against any slower speed,
 * the rounding of the fractions, or what is left of the temperatures' iteration, would pass for an error.
 */
const CREEP = { plain: 1e-8, thermal: 1e-5 };
/** A mixture that gravity holds at rest is judged by this share of the speed that gravity gives in a step. */
const STILL = { fluids: 0.1, grains: 2 };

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
  /** What each phase's error was last judged against: the sum of α V |u|, or what stands for it at rest. */
  motions: number[];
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
    this.motions = phases.map(() => 0);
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
   * That of momentum, for the phase where it is the largest share of the mean speed, and that of continuity. It leaves the fluxes as they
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
        found = [error, imbalance && imbalance / (this.area * speed)];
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

  /** The largest share of its speed that any phase has, of `sums` of α V |Δu| over this rank. */
  largestShare(sums: Float64Array): number {
    const totals = sums.slice();
    this.mixture.mesh.comm.sumEach(totals);
    return Math.max(...totals.map((total, k) => total && total / this.motions[k]));
  }

  /** The largest relative error of any phase, and the speed of the mixture. */
  private findErrors(): [error: number, speed: number] {
    const { errors, correction } = this;
    const { mesh, phases, gravity, solids, rate, volumes: V } = this.mixture;
    const changes = phases.map(() => mesh.newCellArray());
    const total = sumOver(mesh.cellCount);
    const [sums, sizes] = [new Float64Array(phases.length), new Float64Array(2 * phases.length)];
    // The viscosity of packed grains stands in for a yield stress, which bears a small force without moving.
    correction.cells.prepare(0, 1);
    assign(errors, 0);
    for (let axis = 0; axis < mesh.dimensions; axis++) {
      changes.forEach((change, k) => assign(change, this.forces[k][axis]));
      correction.cells.system.solve(changes);
      phases.forEach(({ fraction: { values: alpha } }, k) => {
        const change = changes[k];
        sums[k] +=
          total`${change} = abs(${alpha} * ${change}); ${errors} += ${change}; ${V} * ${change}`;
      });
    }
    phases.forEach(({ fraction: { values: alpha }, velocity }, k) => {
      const [u, v = 0, w = 0] = velocity.values;
      sizes[2 * k] = total`${V} * abs(${alpha})`;
      sizes[2 * k + 1] = total`${V} * abs(${alpha}) * (abs(${u}) + abs(${v}) + abs(${w}))`;
    });
    mesh.comm.sumEach(sizes);

    const size = correction.volume / this.area;
    const falling = (gravity.frequency ** 2 * size) / rate;
    const mean = phases.reduce((sum, _, k) => sum + sizes[2 * k + 1], 0) / correction.volume;
    const speed = Math.max(
      mean,
      STILL[solids ? 'grains' : 'fluids'] * falling,
      CREEP[this.mixture.thermodynamics ? 'thermal' : 'plain'] * size * rate,
    );
    this.motions = phases.map((_, k) =>
      Math.max(sizes[2 * k + 1], speed * (sizes[2 * k] + ABSENT * correction.volume)),
    );
    return [this.largestShare(sums), speed];
  }
}

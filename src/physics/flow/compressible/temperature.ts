import { maxOfCells, inCells, assign, release } from '../../../fv/fields/formulas.js';
import { ROUNDING, relative } from '../../../fv/solve/residual-scale.js';
import { during, Doing } from '../../../support/accounts.js';
import type { Speeds } from '../flow.js';
import type { OneFluid } from '../one-fluid/one-fluid.js';
import {
  TransportedScalar,
  type ScalarEquation,
  type ScalarOptions,
} from '../transported-scalar.js';
import type { Compression } from './compression.js';
import { TotalEnergy } from './total-energy.js';

/** Residuals are judged by a range of at least this share of the temperature. */
const LEAST_RANGE = 1e-4;
/** One correction takes at most this share of a temperature away. */
const MOST_COOLING = 0.5;
/** In a wave, a cell exchanges about this share of what the whole range could carry. */
const OF_WAVES = 0.1;

/** The temperature of a compressible fluid, and of any solids in it, as the unknown of the total energy. */
export class CompressibleTemperature extends TransportedScalar {
  readonly energy: TotalEnergy;

  constructor(
    terms: ScalarEquation,
    private readonly fluid: OneFluid,
    private readonly compression: Compression,
    private readonly scales: Speeds,
    options: ScalarOptions,
  ) {
    super(terms, fluid, scales, options);
    this.energy = new TotalEnergy(fluid, compression, terms);
  }

  override measure(tolerance: number): number[] {
    const { fluid, energy, compression } = this;
    const { mesh, length, rate, settings, pressure } = fluid;
    const { densities, specificHeats } = compression.state;
    const { soundSpeed, margin, pressure: p0 } = compression.parts;
    fluid.update();
    fluid.followFlux();
    during(Doing.assembly, () => energy.findLosses());
    margin.value =
      2 *
      maxOfCells(
        mesh,
      )`(${energy.kinetic} + abs(${pressure.values} - ${p0}) / ${densities}) / ${specificHeats}`;
    super.measure(tolerance);

    const [U, level] = [
      this.scales.referenceSpeed,
      maxOfCells(this.field.mesh)`${this.field.values}`,
    ];
    const ofMotion = (U * (U + soundSpeed)) / (settings.material.specificHeat ?? NaN);
    const least = Math.max(ofMotion, LEAST_RANGE * level);
    const capacity = this.terms.factor * mesh.totalVolume();
    const carried = (capacity * (least * U + OF_WAVES * this.range * soundSpeed)) / length;
    const across = mesh.totalCells ** (1 / mesh.dimensions);
    const rounding =
      this.rounding + 4 * ROUNDING * level * capacity * (rate + (U * across) / length);
    [this.range, this.typical] = [Math.max(this.range, least), Math.max(this.typical, carried)];
    return [relative(this.leftover, { typical: this.typical, rounding }, tolerance)];
  }

  /** The work of the leftover forces goes into motion. The rest of the residual changes the entropy, at a fixed pressure. */
  override improve(): number {
    if (this.isCorrected) return super.improve();
    const { residual, field } = this;
    const { mesh, part, fluid, pores } = this.fluid;
    const [work, before] = [mesh.newOwnedArray(), field.mesh.newOwnedArray()];
    fluid.velocity.values.forEach(
      (u, axis) =>
        inCells(
          mesh,
        )`${work} += ${u} * ${fluid.momentum.equation.residuals[axis]} / ${pores?.porosities ?? 1}`,
    );
    for (let P = 0; P < mesh.cellCount; P++) residual[part.wholeCell(P)] -= work[P];
    assign(before, field.values);
    const iterations = super.improve();
    inCells(field.mesh)`${field.values} = max(${field.values}, ${1 - MOST_COOLING} * ${before})`;
    release(work, before);
    return iterations;
  }
}

import { assign, inCells, valueIn } from '../../../../fv/fields/formulas.js';
import { heatTransferTable } from '../../../models/heat-transfer.js';
import type { Pair } from '../pair.js';
import type { MixtureParts } from '../parts.js';
import type { PhaseEnergy } from './phase-energy.js';

/** A phase with less than this fraction takes the temperature of the other. */
const SCARCE = 1e-6;

/**
 * The heat h (T₂ − T₁) that the first phase of a pair takes from the second. It weighs the new difference with
 * θ = 1/(1 − e^−z) − 1/z, where z is the step over the relaxation time. That is exact for a constant h, so
 * no step overshoots. Methods are collective.
 */
export class HeatExchange {
  /** θ h V [W/K] */
  readonly conductances: Float64Array;
  /** The part that comes from the old difference [W]. */
  private readonly known: Float64Array;

  constructor(
    private readonly mixture: MixtureParts,
    readonly pair: Pair,
    private readonly energies: readonly PhaseEnergy[],
  ) {
    [this.conductances, this.known] = [0, 1].map(() => mixture.mesh.newOwnedArray());
  }

  /** For a step of this `size`. */
  update(size: number): void {
    const { mesh, volumes: V } = this.mixture;
    const [own, other] = this.energies;
    const { conductances: K, known, pair } = this;
    const { heatTransfer } = pair.setting;
    assign(K, typeof heatTransfer === 'number' ? heatTransfer : 0);
    this.addLaw(own, other);
    if (pair.isBlended) this.addLaw(other, own);
    for (const { mass } of this.energies)
      inCells(
        mesh,
      )`${K} += ${mass.phase.density / size} * ${mass.state.specificHeats} * max(0, ${SCARCE} - ${mass.phase.regularisedFraction})`;
    inCells(
      mesh,
    )`z = max(1e-4, ${size} * ${V} * ${K} * (1 / (${own.masses} * ${own.mass.state.specificHeats}) + 1 / (${other.masses} * ${other.mass.state.specificHeats})));
      theta = 1 / (1 - exp(-min(z, 50))) - 1 / z;
      ${known} = (1 - theta) * ${V} * ${K} * (${other.mass.oldTemperature} - ${own.mass.oldTemperature});
      ${K} *= theta * ${V}`;
  }

  /** Adds it to the two phases' `residuals` [W], and its derivative to their `diagonals` [W/K]. */
  addTo(residuals: readonly Float64Array[], diagonals: readonly Float64Array[]): void {
    const [k, l] = this.pair.members;
    const [own, other] = this.energies.map(({ mass }) => mass.temperature.values);
    inCells(this.mixture.mesh)`heat = ${this.known} + ${this.conductances} * (${other} - ${own});
      ${residuals[k]} += heat; ${residuals[l]} -= heat;
      ${diagonals[k]} += ${this.conductances}; ${diagonals[l]} += ${this.conductances}`;
  }

  /** Adds to each phase's `backing` the other's diagonal, in series with the exchange. */
  addBackings(): void {
    const [own, other] = this.energies;
    const K = this.conductances;
    inCells(
      this.mixture.mesh,
    )`${own.backing} += ${K} * ${other.diagonal} / (${K} + ${other.diagonal});
      ${other.backing} += ${K} * ${own.diagonal} / (${K} + ${own.diagonal})`;
  }

  /** h = 6 α k Nu / d². In a blend, each way has the weight of its continuous phase's fraction. */
  private addLaw(
    { mass: { phase: dispersed } }: PhaseEnergy,
    { mass, conductivity }: PhaseEnergy,
  ): void {
    const { pair, conductances } = this;
    const { diameter: d, granular, frozen } = dispersed.setting;
    const { heatTransfer = granular || frozen ? 'gunn' : 'ranzMarshall' } = pair.setting;
    if (typeof heatTransfer === 'number' || heatTransfer === 'none' || !d || conductivity === 0)
      return;
    const law = heatTransferTable[heatTransfer];
    const { densities, specificHeats } = mass.state;
    const { regularisedFraction: voidage, ownViscosity } = mass.phase;
    for (let P = 0; P < conductances.length; P++) {
      const [k, mu] = [valueIn(conductivity, P), valueIn(ownViscosity, P)];
      const nusselt = mu
        ? law((densities[P] * pair.slips[P] * d) / mu, (mu * specificHeats[P]) / k, voidage[P])
        : 2;
      conductances[P] +=
        ((pair.isBlended ? voidage[P] : 1) * 6 * dispersed.regularisedFraction[P] * k * nusselt) /
        (d * d);
    }
  }
}

import { compileQuantity } from '../../../expression/quantity.js';
import { inCellsAndHalo, onFaces } from '../../../fv/fields/formulas.js';
import type { Exchange } from '../../../fv/phases/partial-elimination.js';
import { SettingError } from '../../../support/errors.js';
import { dragTable, type DragLaw } from '../../models/drag.js';
import type { PairSetting } from '../../multiphase/schema.js';
import type { FlowDomain } from '../phase.js';
import type { MixturePhase } from './mixture-phase.js';
import { parsePair } from './pair-names.js';

/** The forces between two phases, which are equal and opposite. Arrays for cells include the halo. */
export class Pair {
  /** The places of its phases. The first is the dispersed one. */
  readonly members: readonly [number, number];
  /** β, the force on unit volume of the mixture for unit slip, and the virtual mass in that volume. */
  readonly inCells: Exchange;
  readonly atFaces: Exchange;
  /** The slip speed that the drag is taken at. */
  readonly slips: Float64Array;
  private readonly first: MixturePhase;
  private readonly second: MixturePhase;
  private readonly isBlended: boolean;
  private readonly law: DragLaw;
  /** β over the two fractions [kg/(m³ s)]. */
  private readonly resistances: Float64Array;

  constructor(
    readonly name: string,
    private readonly setting: PairSetting,
    phases: readonly MixturePhase[],
    private readonly domain: FlowDomain,
  ) {
    const { faces, state } = domain;
    const { mesh } = faces;
    const { names = [], isBlended = false } = parsePair(name) ?? {};
    const [k, l] = names.map((member) => phases.findIndex((phase) => phase.name === member));
    this.members = [k, l];
    [this.first, this.second, this.isBlended] = [phases[k], phases[l], isBlended];
    this.law = this.findLaw();
    const exchangeOn = (newArray: () => Float64Array): Exchange => ({
      members: this.members,
      drag: newArray(),
      virtualMass: setting.virtualMass > 0 ? newArray() : undefined,
    });
    [this.inCells, this.atFaces] = [
      exchangeOn(() => mesh.newCellArray()),
      exchangeOn(() => faces.newArray()),
    ];
    [this.slips, this.resistances] = [mesh.newOwnedArray(), mesh.newCellArray()];
    state?.add(`slip.${name}`, this.slips);
    state?.add(`resistance.${name}`, this.resistances);
  }

  /** Follows the velocities and the fractions. `rate` is 1 / step. Collective. */
  update(rate: number): void {
    const { first, second, resistances, inCells: cells, atFaces } = this;
    const { faces, pores } = this.domain;
    const { mesh } = faces;
    const [own, other] = [first.regularisedFraction, second.regularisedFraction];
    this.findResistances(rate);
    mesh.exchange(resistances);
    inCellsAndHalo(mesh)`${cells.drag} = ${own} * ${resistances} * ${other}`;
    // At a sharp interface both cells lack one of the phases, but their face has both.
    faces.interpolate(atFaces.drag, cells.drag);
    onFaces(mesh)`${atFaces.drag} = max(${atFaces.drag},
      min(${faces.atOwner(resistances)}, ${faces.atNeighbour(resistances)}) * ${first.faceFraction} * ${second.faceFraction})`;
    if (!cells.virtualMass || !atFaces.virtualMass) return;

    // The mass that is displaced is that of the second phase, or a blend of both.
    const [ofOther, ofOwn, fixed] = this.isBlended
      ? [second.density, first.density, 0]
      : [0, 0, second.density];
    inCellsAndHalo(
      mesh,
    )`${cells.virtualMass} = ${this.setting.virtualMass} * ${own} * ${other} * (${other} * ${ofOther} + ${own} * ${ofOwn} + ${fixed}) / ${pores?.porosities ?? 1}`;
    faces.interpolate(atFaces.virtualMass, cells.virtualMass);
  }

  /** Where drag outweighs inertia, a slip that followed at once would swing from step to step. */
  private findResistances(rate: number): void {
    const { first, second, slips, resistances, law } = this;
    const [own, other] = [first.regularisedFraction, second.regularisedFraction];
    const [[u, v, w], [U, V, W]] = [first.velocity.values, second.velocity.values];
    const porosities = this.domain.pores?.porosities;
    for (let P = 0; P < slips.length; P++) {
      const x = u[P] - U[P];
      const y = v ? v[P] - V[P] : 0;
      const z = w ? w[P] - W[P] : 0;
      const slip = Math.sqrt(x * x + y * y + z * z);
      const pull = resistances[P] * (other[P] / first.inertia + own[P] / second.inertia);
      slips[P] += (slip - slips[P]) * ((rate + pull) / (rate + 3 * pull) || 1);
      // Velocities in pores are superficial, but drag follows the true slip.
      resistances[P] = porosities
        ? law(slips[P] / porosities[P], other[P], own[P]) / porosities[P]
        : law(slips[P], other[P], own[P]);
    }
  }

  private findLaw(): DragLaw {
    const { first, second, setting, name } = this;
    const { make, usual = NaN } = dragTable[setting.drag];
    const lawOf = (
      dispersed: MixturePhase,
      { setting: { density, viscosity = NaN } }: MixturePhase,
    ): DragLaw => {
      const { diameter = NaN } = dispersed.setting;
      return make({ diameter, density, viscosity, coefficient: setting.coefficient ?? usual });
    };
    const [forward, backward] = [lawOf(first, second), lawOf(second, first)];
    // Ferreira (2019), equation 7, made symmetric.
    const law: DragLaw =
      this.isBlended && setting.drag !== 'constant'
        ? (slip, other, own) => other * forward(slip, other, own) + own * backward(slip, own, other)
        : forward;
    if (setting.correction === undefined) return law;
    const factor = compileQuantity(setting.correction);
    if (Object(setting.correction).rows?.values.some((value: number) => value < 0))
      throw new SettingError(
        ['pairs', name, 'correction'],
        'A factor is below 0. Correct the table.',
      );
    return (slip, voidage, own) => factor.at(0, 0, 0, 0, voidage) * law(slip, voidage, own);
  }
}

import { compileQuantity } from '../../../expression/quantity.js';
import {
  inCellsAndHalo,
  onFaces,
  release,
  type Operand,
  valueIn,
} from '../../../fv/fields/formulas.js';
import type { Exchange } from '../../../fv/phases/partial-elimination.js';
import { SettingError } from '../../../support/errors.js';
import { dragTable, blendDrags, scaleDrag, type DragLaw, type Drag } from '../../models/drag.js';
import { type PairSetting, type MixtureSettings, virtualMassOf } from '../../multiphase/schema.js';
import type { FlowDomain } from '../phase.js';
import { ABSENT, type MixturePhase } from './mixture-phase.js';
import { parsePair } from './pair-names.js';

type Coefficients = Exchange & { readonly slope: Float64Array };

/** The forces between two phases, which are equal and opposite. Arrays for cells include the halo. */
export class Pair {
  /** The places of its phases. The first is the dispersed one. */
  readonly members: readonly [number, number];
  /** β, the force on unit volume of the mixture for unit slip, with its slope and the virtual mass. */
  readonly inCells: Coefficients;
  readonly atFaces: Coefficients;
  /** The slip speed in each cell [m/s], and the slip's flux through each face, about which drag is linear. */
  readonly slips: Float64Array;
  readonly slipFluxes: Float64Array;
  /** Any force of turbulence on the first phase, for unit volume of the mixture, times each face's area [N/m]. */
  turbulentForce?: Float64Array;
  /** The same for the force that a formulation adds. */
  formulationForce?: Float64Array;
  readonly first: MixturePhase;
  readonly second: MixturePhase;
  readonly isBlended: boolean;
  private readonly law: DragLaw;
  /** The largest density of any phase [kg/m³]. */
  private readonly heaviest: number;
  /** K, which is β over the two fractions [kg/(m³ s)], and the power of the slip by which it grows. */
  readonly resistances: Float64Array;
  private readonly exponents: Float64Array;
  /** The cell for which the law is being called. */
  private cell = 0;

  constructor(
    readonly name: string,
    readonly setting: PairSetting,
    phases: readonly MixturePhase[],
    private readonly domain: FlowDomain & { readonly settings: MixtureSettings },
  ) {
    const { faces } = domain;
    const { mesh } = faces;
    const { names = [], isBlended = false } = parsePair(name) ?? {};
    const [k, l] = names.map((member) => phases.findIndex((phase) => phase.name === member));
    this.members = [k, l];
    [this.first, this.second, this.isBlended] = [phases[k], phases[l], isBlended];
    this.law = this.findLaw();
    this.heaviest = Math.max(...phases.map(({ density }) => density));
    if (this.isOfFluids) faces.perArea();
    const exchangeOn = (newArray: () => Float64Array): Coefficients => ({
      members: this.members,
      drag: newArray(),
      slope: newArray(),
      virtualMass: virtualMassOf(setting, domain.settings) > 0 ? newArray() : undefined,
    });
    [this.inCells, this.atFaces] = [
      exchangeOn(() => mesh.newCellArray()),
      exchangeOn(() => faces.newArray()),
    ];
    [this.slips, this.slipFluxes] = [mesh.newCellArray(), faces.newArray()];
    [this.resistances, this.exponents] = [mesh.newCellArray(), mesh.newCellArray()];
  }

  get isOfFluids(): boolean {
    return this.first.isFluid && this.second.isFluid;
  }

  /** Follows the velocities and the fractions. `rate` is 1 / step. There is no drag on the `clear` share of a face. Collective. */
  update(rate: number, clear: Operand): void {
    const { first, second, resistances: K, exponents: n, inCells: cells, atFaces } = this;
    const { faces, pores } = this.domain;
    const { mesh } = faces;
    const [own, other] = [first.regularisedFraction, second.regularisedFraction];
    this.findResistances(rate);
    mesh.exchange(K);
    mesh.exchange(n);
    inCellsAndHalo(
      mesh,
    )`${cells.drag} = ${own} * ${K} * ${other}; ${cells.slope} = ${n} * ${cells.drag}`;
    // At a sharp interface both cells lack one of the phases, but their face has both.
    faces.interpolate(atFaces.drag, cells.drag);
    onFaces(mesh)`${atFaces.drag} = (1 - ${clear}) * max(${atFaces.drag},
        min(${faces.atOwner(K)}, ${faces.atNeighbour(K)}) * ${first.faceFraction} * ${second.faceFraction});
      ${atFaces.slope} = ${atFaces.drag} * max(${faces.atOwner(n)}, ${faces.atNeighbour(n)});
      ${this.slipFluxes} = ${first.flux.values} - ${second.flux.values}`;
    if (!cells.virtualMass || !atFaces.virtualMass) return;

    // The mass that is displaced is that of the second phase, or a blend of both.
    const [ofOther, ofOwn, fixed] = this.isBlended
      ? [second.density, first.density, 0]
      : [0, 0, second.density];
    inCellsAndHalo(
      mesh,
    )`${cells.virtualMass} = ${this.setting.virtualMass} * ${own} * ${other} * ((${other} * ${ofOther} + ${fixed}) * ${second.relativeDensity} + ${own} * ${ofOwn} * ${first.relativeDensity}) / ${pores?.porosities ?? 1}`;
    faces.interpolate(atFaces.virtualMass, cells.virtualMass);
  }

  /** Raises a face's drag where its slip exceeds the mean of its two cells', as beside a wall or an interface. */
  followFaceSlips(): void {
    const { slips, slipFluxes } = this;
    const { faces } = this.domain;
    const { drag, slope } = this.atFaces;
    const [mean, own] = [faces.newArray(), faces.newArray()];
    faces.mesh.exchange(slips);
    faces.interpolate(mean, slips);
    onFaces(faces.mesh)`${own} = abs(${slipFluxes}) * ${faces.perArea()};
      ${drag} += ${slope} * max(0, ${own} - ${mean}) / (max(${mean}, 0.5 * ${own}) + ${Number.MIN_VALUE})`;
    release(mean, own);
  }

  /**
   * From rest, Newton's method takes Stokes's drag for a guide, and would send a bubble to many times its
   * terminal speed. So the slope is raised to the secant of a quadratic drag that would take up what is
   * left of the buoyancy. The converged slip stays as it is. `weights` are those of its two phases.
   */
  anticipate([own, other]: readonly Operand[]): void {
    const { first, second, slipFluxes, isBlended } = this;
    const { faces } = this.domain;
    const { drag, slope } = this.atFaces;
    const [alpha, epsilon] = [first.faceFraction, second.faceFraction];
    const quadratic = (dispersed: MixturePhase, { density }: MixturePhase): number =>
      dragTable[this.setting.drag].needs.includes('diameter')
        ? (0.75 * 0.44 * density) / (dispersed.setting.diameter ?? NaN)
        : 0;
    const [forward, backward] = [
      quadratic(first, second),
      isBlended ? quadratic(second, first) : quadratic(first, second),
    ];
    onFaces(faces.mesh)`${slope} = sqrt((${drag} + ${slope}) * (${drag} + ${slope})
      + ${alpha} * ${epsilon} * (${epsilon} * ${forward} + ${alpha} * ${backward}) * ${faces.perArea()}
      * abs(${alpha} * ${epsilon} * ${faces.areaOverDistance} * (${own} - ${other}) - ${drag} * ${slipFluxes})) - ${drag}`;
  }

  private findResistances(rate: number): void {
    const { first, second, slips, resistances, exponents, law } = this;
    const drag: Drag = { value: 0, slope: 0 };
    const [own, other] = [first.regularisedFraction, second.regularisedFraction];
    const [[u, v, w], [U, V, W]] = [first.velocity.values, second.velocity.values];
    const [fraction, voidage] = [first.amount, second.amount];
    const tie = rate * this.heaviest;
    const porosities = this.domain.pores?.porosities;
    for (let P = 0; P < this.domain.faces.mesh.cellCount; P++) {
      const x = u[P] - U[P];
      const y = v ? v[P] - V[P] : 0;
      const z = w ? w[P] - W[P] : 0;
      slips[P] = Math.sqrt(x * x + y * y + z * z);
      // Velocities in pores are superficial, but drag follows the true slip.
      const porosity = porosities ? porosities[P] : 1;
      this.cell = P;
      law(drag, slips[P] / porosity, other[P], own[P]);
      // A phase that is absent keeps up with the other, which may be absent too and keep up with a third.
      if (fraction[P] < ABSENT) drag.value += (tie * (1 - fraction[P] / ABSENT)) / other[P];
      if (voidage[P] < ABSENT) drag.value += (tie * (1 - voidage[P] / ABSENT)) / own[P];
      resistances[P] = drag.value / porosity;
      exponents[P] = drag.slope > 0 ? drag.slope / drag.value : 0;
    }
  }

  private findLaw(): DragLaw {
    const { first, second, setting, name } = this;
    const { make, usual = NaN, blend = (voidage) => voidage } = dragTable[setting.drag];
    const lawOf = (dispersed: MixturePhase, continuous: MixturePhase): DragLaw => {
      const { density, viscosity = NaN } = continuous.setting;
      const { diameter = NaN } = dispersed.setting;
      const typical = make({
        diameter,
        density,
        viscosity,
        coefficient: setting.coefficient ?? usual,
      });
      if (!continuous.variableDensity || setting.drag === 'constant') return typical;
      // A law is the viscosity times a function of the Reynolds number, so one call serves any state.
      return (out, slip, voidage, fraction) => {
        const thickening = valueIn(continuous.ownViscosity, this.cell) / viscosity || 1;
        typical(
          out,
          (slip * valueIn(continuous.relativeDensity, this.cell)) / thickening,
          voidage,
          fraction,
        );
        scaleDrag(out, thickening);
      };
    };
    const [forward, backward] = [lawOf(first, second), lawOf(second, first)];
    // By default Weller's blend, which is equation 7 of Ferreira (2019) made symmetric.
    const law =
      this.isBlended && setting.drag !== 'constant'
        ? blendDrags(forward, backward, blend)
        : forward;
    if (setting.correction === undefined) return law;
    const factor = compileQuantity(setting.correction);
    if (Object(setting.correction).rows?.values.some((value: number) => value < 0))
      throw new SettingError(
        ['pairs', name, 'correction'],
        'A factor is below 0. Correct the table.',
      );
    return (out, slip, voidage, own) => {
      law(out, slip, voidage, own);
      scaleDrag(out, factor.at(0, 0, 0, 0, voidage));
    };
  }
}

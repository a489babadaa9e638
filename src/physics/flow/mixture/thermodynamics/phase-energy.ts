import { EnthalpyTransport } from '../../../../fv/convection/enthalpy-transport.js';
import { findUpwindValues } from '../../../../fv/convection/linear-values.js';
import { schemeFor } from '../../../../fv/convection/schemes.js';
import type { Laplacian } from '../../../../fv/diffusion/laplacian.js';
import type { Equation } from '../../../../fv/equation.js';
import type { CellField } from '../../../../fv/fields/derived-field.js';
import { FaceFlux } from '../../../../fv/fields/face-flux.js';
import { inCells, onInnerFaces, release, inCellsAndHalo } from '../../../../fv/fields/formulas.js';
import type { State } from '../../../../fv/fields/state.js';
import * as fvm from '../../../../fv/fvm.js';
import { fieldProperty, property } from '../../../../fv/property.js';
import { TRACE } from '../mixture-phase.js';
import type { MixtureParts } from '../parts.js';
import type { PhaseMass } from './phase-mass.js';

/** That of a phase which does not conduct, whose conditions are still those of one that does [W/(m K)]. */
const LEAST_CONDUCTIVITY = 1e-20;
/** The turbulent Prandtl number. */
const PRANDTL = 0.85;

/**
 * The enthalpy of one phase, by implicit Euler with the mass that has crossed each face in the step:
 *
 *     α ρ Dh/Dt − α Dp/Dt − ∇·(α k ∇T) = q + dissipation + what the other phases give.
 *
 * Methods are collective.
 */
export class PhaseEnergy {
  readonly equation: Equation;
  readonly diffusion: Laplacian;
  readonly transport: EnthalpyTransport;
  /** k [W/(m K)], and α k. */
  readonly conductivity: Float64Array | number;
  readonly conduction: CellField & { version: number };
  /** The mass of each cell at the start of the step, with a trace added [kg]. */
  readonly masses: Float64Array;
  /** Its equation's diagonal, and what the other phases add to that once they have answered [W/K]. */
  readonly diagonal: Float64Array;
  readonly backing: Float64Array;
  private readonly oldEnthalpy: Float64Array;
  private readonly flux: FaceFlux;

  constructor(
    private readonly mixture: MixtureParts & { readonly state: State },
    readonly mass: PhaseMass,
  ) {
    const { mesh, settings, state } = mixture;
    const { phase, temperature: T } = mass;
    const { name, setting, density } = phase;
    const key = ['phases', name];
    this.conductivity = setting.conductivity ?? (setting.water ? mesh.newOwnedArray() : 0);
    this.conduction = { mesh, values: mesh.newCellArray().fill(1), version: 0 };
    [this.masses, this.diagonal, this.backing] = [0, 1, 2].map(() => mesh.newOwnedArray());
    this.oldEnthalpy = state.add(`enthalpy.${name}`, mass.state.enthalpies).oldValue;
    this.flux = new FaceFlux(mesh);

    const capacity = density * (setting.specificHeat ?? NaN);
    const medium = { diffusivity: [fieldProperty(this.conduction)], key, isFluid: true };
    const eddies = phase === mixture.phases[0] ? mixture.turbulence?.eddies : undefined;
    const fraction = fieldProperty({ mesh, values: phase.regularisedFraction, version: 0 });
    const stirred = eddies?.stir(medium, { field: T, capacity, fraction, prandtl: PRANDTL });
    const diffusion = (this.diffusion = fvm.laplacian(stirred ?? medium, T, settings.schemes));
    const options = { scheme: schemeFor('upwind'), diffusion, factor: capacity, isAdvective: true };
    this.transport = new EnthalpyTransport(phase.content.flux, T, options);
    const source = fvm.source(property(setting.heatSource ?? 0, [...key, 'heatSource']), T);
    this.equation = fvm.steady(T).plus(this.transport).minus(diffusion).equals(source);
  }

  /** Follows the fraction and the temperature. */
  findConduction(): void {
    const { conductivity, conduction, mass } = this;
    const { mesh, pores } = this.mixture;
    const { equation, densities, temperature } = mass.state;
    for (let P = 0; typeof conductivity !== 'number' && P < mesh.cellCount; P++)
      conductivity[P] = equation.transport?.(densities[P], temperature.values[P]).conductivity ?? 0;
    inCells(
      mesh,
    )`${conduction.values} = ${mass.phase.regularisedFraction} * ${pores?.porosities ?? 1} * (${conductivity} + ${LEAST_CONDUCTIVITY})`;
    conduction.version++;
  }

  /** Call once the state has its old values. */
  beginStep(): void {
    const { content, density } = this.mass.phase;
    inCells(
      this.mixture.mesh,
    )`${this.masses} = ${density} * ${this.mixture.volumes} * (max(0, ${content.oldAmount}) + ${TRACE})`;
  }

  /**
   * Fills in the transport, for a step of this `size`. `rises` are those of `PhaseMass`, and `work` is what the
   * pressure and the dissipation give each cell [W].
   */
  findLosses(size: number, rises: Float64Array, work: Float64Array): void {
    const { mass, flux, transport, masses } = this;
    const { mesh, faces } = this.mixture;
    const { enthalpies: h, specificHeats: c } = mass.state;
    const { density, content, volumeFlux } = mass.phase;
    const m = content.flux;
    const capacities = faces.newArray();
    findUpwindValues(flux.values, h, volumeFlux);
    findUpwindValues(capacities, c, volumeFlux);
    onInnerFaces(
      mesh,
    )`${flux.values} = ${density} * ${m.values} * (${flux.values} + ${capacities} * ${rises})`;
    mesh.boundary.owner.forEach(
      (P, f) =>
        (flux.boundary[f] =
          density * m.boundary[f] * (m.boundary[f] < 0 ? mass.entering.enthalpies[f] : h[P])),
    );
    flux.changed();
    release(capacities);
    inCells(mesh)`${transport.losses} = ${masses} * (${h} - ${this.oldEnthalpy}) / ${size} - ${work}
      + ${flux.netOutflows()} - ${density} * ${h} * ${m.netOutflows()};
      ${transport.diagonal} = ${masses} * ${c} / ${size}`;
    inCellsAndHalo(
      mesh,
    )`${transport.specificHeats} = ${c} / ${mass.phase.setting.specificHeat ?? NaN}`;
    transport.outflows.set(flux.boundary);
    transport.changed();
  }
}

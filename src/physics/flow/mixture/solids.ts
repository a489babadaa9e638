import { inCells, sumInto } from '../../../fv/fields/formulas.js';
import { ScalarField } from '../../../fv/fields/scalar-field.js';
import type { State } from '../../../fv/fields/state.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import { frictionTable, type Pressure, type PressureLaw } from '../../models/friction.js';
import { Grains } from '../../models/kinetic-theory.js';
import type { GranularSetting } from '../../multiphase/schema.js';
import { Contacts } from './contacts.js';
import type { MixturePhase } from './mixture-phase.js';

/** The granular phases together. They share one pressure, one viscosity and one temperature. */
export class Solids {
  readonly pressure: ScalarField;
  /** The derivative of that pressure by the fraction [Pa]. */
  readonly moduli: Float64Array;
  /**
   * The fraction at which that pressure is taken. Packing holds it to the true one, within a
   * tolerance that the steep laws would turn into a vast error.
   */
  readonly packingFraction: Float64Array;
  readonly regularisedFraction: Float64Array;
  /** Θ [m²/s²], and the second invariant of the shear rate [1/s²], as of the last step. */
  readonly temperatures: Float64Array;
  readonly shearing: Float64Array;
  /** Left out for grains without friction, which have no surface at rest. */
  readonly contacts?: Contacts;
  /** In a turbulent gas: the free path that eddies allow [m], and the power that they give [W/m³]. */
  eddies?: Record<'freePaths' | 'heating', Float64Array>;
  readonly isKinetic: boolean;
  /** The sine of the angle of friction. */
  readonly friction: number;
  private readonly densities: Float64Array;
  private readonly diameters: Float64Array;
  private readonly grains: Grains;
  private readonly contactLaw: PressureLaw;
  private readonly found: Pressure = { value: 0, slope: 0 };

  constructor(
    readonly mesh: Subdomain,
    readonly phases: readonly MixturePhase[],
    readonly setting: GranularSetting,
    state: State,
  ) {
    const owned = (): Float64Array => mesh.newOwnedArray();
    [this.moduli, this.packingFraction, this.temperatures] = [owned(), owned(), owned()];
    [this.shearing, this.densities, this.diameters] = [owned(), owned(), owned()];
    this.pressure = new ScalarField('solidsPressure', mesh, []);
    this.regularisedFraction = mesh.newCellArray();
    state.add('feltFraction', this.packingFraction);
    this.isKinetic = setting.temperature !== 'none';
    this.grains = new Grains(setting.restitution ?? 1, setting.packingLimit);
    const { usual, make } = frictionTable[setting.friction.law];
    const { onset = usual.onset, coefficient = usual.coefficient } = setting.friction;
    this.friction = Math.sin((setting.friction.angle * Math.PI) / 180);
    this.contactLaw = make(onset, coefficient, setting.packingLimit);
    if (this.friction > 0) this.contacts = new Contacts(this, this.contactLaw);
  }

  /** The result is lent until the next call, as is that of `grainsIn`. */
  pressureAt(cell: number, fraction: number): Pressure {
    const { found } = this;
    found.value = found.slope = 0;
    this.contactLaw(found, fraction);
    const resting = this.contacts ? this.contacts.restingModuli[cell] : 0;
    if (resting * fraction > found.value) {
      found.value = resting * fraction;
      found.slope = resting;
    }
    if (this.isKinetic)
      this.grains.addPressure(found, fraction, this.densities[cell] * this.temperatures[cell]);
    return found;
  }

  grainsIn(cell: number, leastFraction = 0): Grains {
    const { grains } = this;
    grains.fraction = Math.max(this.regularisedFraction[cell], leastFraction);
    grains.density = this.densities[cell];
    grains.diameter = this.diameters[cell];
    grains.freePath = this.eddies ? this.eddies.freePaths[cell] : Infinity;
    grains.contact = grains.contactAt(Math.max(this.packingFraction[cell], leastFraction));
    return grains;
  }

  /** Follows the fractions and the granular temperature. */
  update(): void {
    const { phases, regularisedFraction, densities, diameters, pressure, mesh } = this;
    const { cellCount } = mesh;
    sumInto(
      regularisedFraction,
      phases.map((phase) => phase.regularisedFraction),
    );
    // The mean density, and Sauter's mean diameter.
    phases.forEach(({ regularisedFraction: own, setting }, k) => {
      inCells(mesh)`${densities} = ${k ? densities : 0} + ${setting.density} * ${own};
        ${diameters} = ${k ? diameters : 0} + ${1 / (setting.diameter ?? 1)} * ${own}`;
    });
    inCells(
      mesh,
    )`${densities} = ${densities} / ${regularisedFraction}; ${diameters} = ${regularisedFraction} / ${diameters}`;
    for (let P = 0; P < cellCount; P++) {
      const { value, slope } = this.pressureAt(P, this.packingFraction[P]);
      pressure.values[P] = value;
      this.moduli[P] = slope;
    }
    pressure.changed();
    pressure.refreshHalo();
  }

  /** Gives each phase its share of the viscosities and of the friction on walls. Collective. */
  addViscosities(): void {
    const { phases, regularisedFraction, contacts, shearing, friction, mesh } = this;
    const { maxViscosity } = this.setting;
    if (!this.isKinetic && !contacts) return;
    for (let P = 0; P < mesh.cellCount; P++) {
      // Schaeffer (1987): the stress is at yield, whatever the rate.
      let shear = contacts
        ? (contacts.pressures[P] * friction) / (2 * Math.sqrt(shearing[P])) || 0
        : 0;
      let bulk = 0;
      if (this.isKinetic) {
        const grains = this.grainsIn(P);
        const speed = Math.sqrt(this.temperatures[P]);
        shear += speed * grains.shearViscosity;
        bulk = speed * grains.bulkViscosity;
      }
      for (const { regularisedFraction: own, viscosities } of phases) {
        const share = own[P] / regularisedFraction[P];
        viscosities.shear.values[P] += share * Math.min(shear, maxViscosity);
        (viscosities.bulk as Float64Array)[P] = share * Math.min(bulk, 0.5 * maxViscosity);
      }
    }
    for (const phase of phases) {
      const { shear, bulk } = phase.viscosities;
      for (const values of [shear.values, bulk as Float64Array]) mesh.exchange(values);
      this.findWallFrictions(phase);
    }
  }

  private findWallFrictions({ patches, wallFriction, regularisedFraction }: MixturePhase): void {
    const { boundary } = this.mesh;
    boundary.patches.forEach(({ start, end }, k) => {
      const { specularity } = patches[k];
      for (let f = start; specularity && f < end; f++) {
        const P = boundary.owner[f];
        const friction = this.grainsIn(P).wallFriction * Math.sqrt(this.temperatures[P]);
        wallFriction[f] =
          (specularity * friction * regularisedFraction[P]) / this.regularisedFraction[P];
      }
    });
  }
}

import { ScalarField } from '../../fv/fields/scalar-field.js';
import { TimeLevels } from '../../fv/fields/time-levels.js';
import { allocate } from '../../kernels/arena.js';
import { clear, kernels } from '../../kernels/kernels.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { frictionTable, type Pressure, type PressureLaw } from './friction.js';
import { Grains } from './kinetic-theory.js';
import type { Phase } from './phase.js';
import type { GranularSetting } from './schema.js';

/** The granular phases together. They share one pressure, one viscosity and one temperature. */
export class Solids {
  readonly pressure: ScalarField;
  /** Its derivative by the fraction. */
  readonly moduli: Float64Array;
  /**
   * The fraction at which that pressure is taken. Packing holds it to the true one, within a
   * tolerance that the steep laws would turn into a vast error.
   */
  readonly felt: Float64Array;
  readonly trend: TimeLevels;
  readonly presences: Float64Array;
  /** Θ [m²/s²], and the second invariant of the shear rate [1/s²], as of the last step. */
  readonly temperatures: Float64Array;
  readonly shearing: Float64Array;
  readonly isKinetic: boolean;
  private readonly densities: Float64Array;
  private readonly diameters: Float64Array;
  private readonly grains: Grains;
  private readonly friction: PressureLaw;
  private readonly found: Pressure = { value: 0, slope: 0 };

  constructor(
    readonly mesh: Subdomain,
    readonly phases: readonly Phase[],
    readonly setting: GranularSetting,
  ) {
    const owned = (): Float64Array => allocate(Float64Array, mesh.cellCount);
    [this.moduli, this.felt, this.temperatures] = [owned(), owned(), owned()];
    [this.shearing, this.densities, this.diameters] = [owned(), owned(), owned()];
    this.pressure = new ScalarField('solidsPressure', mesh, []);
    this.presences = mesh.newCellArray();
    this.trend = new TimeLevels('feltFraction', this.felt, 'cells');
    this.isKinetic = setting.temperature !== 'none';
    this.grains = new Grains(setting.restitution ?? 1, setting.packingLimit);
    const { usual, make } = frictionTable[setting.friction.law];
    const { onset = usual.onset, coefficient = usual.coefficient } = setting.friction;
    this.friction = make(onset, coefficient, setting.packingLimit);
  }

  /** Sets `out` to the sum of an array of each granular phase. */
  total(out: Float64Array, of: (phase: Phase) => Float64Array, count = out.length): void {
    clear(out);
    for (const phase of this.phases) kernels.combine(out, 1, out, 1, of(phase), count);
  }

  /** The result is lent until the next call, as is that of `grainsIn`. */
  pressureAt(cell: number, fraction: number): Pressure {
    const { found } = this;
    found.value = found.slope = 0;
    if (this.isKinetic)
      this.grains.addPressure(found, fraction, this.densities[cell] * this.temperatures[cell]);
    this.friction(found, fraction);
    return found;
  }

  grainsIn(cell: number, leastFraction = 0): Grains {
    const { grains } = this;
    grains.fraction = Math.max(this.presences[cell], leastFraction);
    grains.density = this.densities[cell];
    grains.diameter = this.diameters[cell];
    grains.contact = grains.contactAt(Math.max(this.felt[cell], leastFraction));
    return grains;
  }

  /** Follows the presences, the felt fraction and the temperature. */
  update(): void {
    const { phases, presences, densities, diameters, pressure, mesh } = this;
    const { cellCount } = mesh;
    this.total(presences, (phase) => phase.presences);
    // The mean density, and Sauter's mean diameter.
    [densities, diameters].forEach(clear);
    for (const { presences: own, setting } of phases) {
      kernels.combine(densities, 1, densities, setting.density, own, cellCount);
      kernels.combine(diameters, 1, diameters, 1 / (setting.diameter ?? 1), own, cellCount);
    }
    kernels.divideEach(densities, densities, presences, cellCount);
    kernels.divideEach(diameters, presences, diameters, cellCount);
    for (let P = 0; P < cellCount; P++) {
      const { value, slope } = this.pressureAt(P, this.felt[P]);
      pressure.values[P] = value;
      this.moduli[P] = slope;
    }
    pressure.changed();
  }

  /** Gives each phase its share of the viscosities and of the friction on walls. Collective. */
  addViscosities(): void {
    const { phases, presences, felt, shearing, found, mesh } = this;
    const { friction, maxViscosity } = this.setting;
    const sine = Math.sin((friction.angle * Math.PI) / 180);
    if (!this.isKinetic && sine === 0) return;
    for (let P = 0; P < mesh.cellCount; P++) {
      found.value = 0;
      this.friction(found, felt[P]);
      // Schaeffer (1987): the stress is at yield, whatever the rate.
      let shear = (found.value * sine) / (2 * Math.sqrt(shearing[P])) || 0;
      let bulk = 0;
      if (this.isKinetic) {
        const grains = this.grainsIn(P);
        const speed = Math.sqrt(this.temperatures[P]);
        shear += speed * grains.shearViscosity;
        bulk = speed * grains.bulkViscosity;
      }
      for (const { presences: own, viscosities } of phases) {
        const share = own[P] / presences[P];
        viscosities.shear[P] += share * Math.min(shear, maxViscosity);
        (viscosities.bulk as Float64Array)[P] = share * Math.min(bulk, 0.5 * maxViscosity);
      }
    }
    for (const phase of phases) {
      for (const values of Object.values(phase.viscosities)) mesh.exchange(values);
      this.findWallFrictions(phase);
    }
  }

  private findWallFrictions({ patches, wallFrictions, presences }: Phase): void {
    const { boundary } = this.mesh;
    boundary.patches.forEach(({ start, end }, k) => {
      const { specularity } = patches[k];
      for (let f = start; specularity && f < end; f++) {
        const P = boundary.owner[f];
        const friction = this.grainsIn(P).wallFriction * Math.sqrt(this.temperatures[P]);
        wallFrictions[f] = (specularity * friction * presences[P]) / this.presences[P];
      }
    });
  }
}

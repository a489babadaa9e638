import { inCells, release } from '../../../fv/fields/formulas.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import type { PressureLaw, Pressure } from '../../models/friction.js';
import type { Gravity } from './gravity.js';
import type { MixturePhase } from './mixture-phase.js';

/** A cell bears loose grains wholly below the first of these speeds and not above the second, as shares of √(g h). */
const RESTING = [0.05, 0.1];
/** A cell stops being loose between these shares of the fraction below it. */
const FULL = [0.7, 0.95];

/** 1 up to `from`, and 0 from `to` on. */
const fading = (value: number, [from, to]: readonly number[]): number =>
  Math.max(0, Math.min(1, (to - value) / (to - from)));

interface Bed {
  readonly mesh: Subdomain;
  readonly phases: readonly MixturePhase[];
  readonly packingFraction: Float64Array;
  readonly regularisedFraction: Float64Array;
  /** The sine of the angle of friction. */
  readonly friction: number;
}

/**
 * The lasting contacts of grains, as of the start of a step.
 *
 * The top cell of a bed is only partly filled, so the law of contact gives it no pressure. Its grains lie
 * on the cell below all the same. In a column at rest their pressure is α p_below / (2α + α_below), which
 * is half their weight. Arrays have a fresh halo. Methods are collective.
 */
export class Contacts {
  /** [Pa] */
  readonly pressures: Float64Array;
  /** The pressure that their own weight gives loose grains, over their fraction [Pa]. */
  readonly restingModuli: Float64Array;
  /** The part of it that pushes only downwards, since they fill only the bottom of their cell [Pa]. */
  readonly downwardPressures: Float64Array;
  /** 1 in a cell whose grains lie loosely on a bed at rest, and 0 in any other. */
  readonly looseShares: Float64Array;

  constructor(
    private readonly solids: Bed,
    private readonly law: PressureLaw,
  ) {
    const { mesh } = solids;
    [this.pressures, this.restingModuli, this.downwardPressures, this.looseShares] = [
      0, 1, 2, 3,
    ].map(() => mesh.newCellArray());
  }

  update(gravity: Gravity): void {
    const { pressures: p, restingModuli, downwardPressures: downward, looseShares } = this;
    const { mesh, phases, packingFraction } = this.solids;
    const found: Pressure = { value: 0, slope: 0 };
    for (let P = 0; P < mesh.cellCount; P++) {
      found.value = 0;
      this.law(found, packingFraction[P]);
      p[P] = found.value;
    }
    const [alpha, masses, speeds] = [0, 1, 2].map(() => mesh.newCellArray());
    for (const { amount, density, velocity } of phases) {
      const [u, v = 0, w = 0] = velocity.values;
      inCells(mesh)`${alpha} += ${amount}; ${masses} += ${density} * ${amount};
        ${speeds} += ${amount} * sqrt(${u} * ${u} + ${v} * ${v} + ${w} * ${w})`;
    }
    for (const values of [p, alpha, speeds]) mesh.exchange(values);

    for (const values of [restingModuli, looseShares, downward]) values.fill(0);
    for (let f = 0; f < mesh.inner.count; f++) {
      const upper = gravity.upper[f];
      const lower = gravity.lower[f];
      if (p[lower] === 0 || upper >= mesh.cellCount || !(alpha[upper] > 0)) continue;
      const height = Math.abs(gravity.faceBodyForce[f]);
      const stillness = fading(speeds[lower] / (alpha[lower] * Math.sqrt(height)), RESTING);
      const weight = (0.5 * height * masses[upper]) / alpha[upper];
      const modulus = stillness * Math.min(weight, p[lower] / (2 * alpha[upper] + alpha[lower]));
      if (!(modulus > restingModuli[upper])) continue;
      restingModuli[upper] = modulus;
      const filled = alpha[upper] / alpha[lower];
      looseShares[upper] = (modulus / weight) * fading(filled, FULL);
      downward[upper] = modulus * packingFraction[upper] * Math.max(0, 1 - filled);
    }
    inCells(mesh)`${p} = max(${p}, ${restingModuli} * ${packingFraction})`;
    for (const values of [p, looseShares, downward]) mesh.exchange(values);
    release(alpha, masses, speeds);
  }

  /** Loads the static friction with what the capped viscosity cannot bear. Call after each step. */
  loadFriction(gravity: Gravity): void {
    const { mesh, phases, friction, regularisedFraction: all } = this.solids;
    const yields = mesh.newCellArray();
    for (const { staticFriction, regularisedFraction: own } of phases) {
      inCells(mesh)`${yields} = ${own} / ${all} * ${friction} * ${this.pressures}`;
      mesh.exchange(yields);
      staticFriction?.load(yields, gravity.vector);
    }
    release(yields);
  }
}

// The kinetic theory of granular flow (Gidaspow 1994, as Liu and Hinrichsen 2014 give it).
// Each closure includes the fraction α, and leaves out its power of the granular temperature Θ.
import type { Pressure } from './friction.js';

const ROOT_PI = Math.sqrt(Math.PI);
/** Below this fraction the free path outgrows any vessel, and the dilute terms fade with α. */
const RAREFIED = 1e-3;

/** The grains in one cell. One object is filled again for each. */
export class Grains {
  fraction = 0;
  density = 0;
  diameter = 0;
  /** The longest that turbulence allows [m]. */
  freePath = Infinity;
  /** The radial distribution g₀ (Sinclair and Jackson 1989). */
  contact = 1;

  constructor(
    readonly restitution: number,
    readonly packingLimit: number,
  ) {}

  contactAt(fraction: number): number {
    return 1 / (1 - Math.cbrt(fraction / this.packingLimit));
  }

  /** Adds the pressure, at any fraction, for ρΘ = `energy`. */
  addPressure(out: Pressure, fraction: number, energy: number): void {
    const contact = this.contactAt(fraction);
    const collisional = 2 * (1 + this.restitution) * fraction * contact;
    out.value += energy * fraction * (1 + collisional);
    out.slope += energy * (1 + collisional * (2 + (contact - 1) / 3));
  }

  /** Over Θ. */
  get pressure(): number {
    return this.density * this.fraction * (1 + 2 * this.collisions);
  }

  /** Over √Θ. */
  get bulkViscosity(): number {
    return (4 / 3) * this.dense;
  }

  /** Over √Θ. */
  get shearViscosity(): number {
    return 0.8 * this.dense + (10 / 96) * this.dilute * (1 + 0.8 * this.collisions) ** 2;
  }

  /** Over √Θ. */
  get conductivity(): number {
    return 2 * this.dense + (150 / 384) * this.dilute * (1 + 1.2 * this.collisions) ** 2;
  }

  /** What collisions take, over Θ^1.5. */
  get dissipation(): number {
    const { restitution, fraction, density, diameter } = this;
    return (12 * (1 - restitution) * this.collisions * fraction * density) / (diameter * ROOT_PI);
  }

  /** The stress on a wholly rough wall, over √Θ and the sliding speed (Johnson and Jackson 1987). */
  get wallFriction(): number {
    const { fraction, packingLimit, density, contact } = this;
    return ((Math.PI * Math.sqrt(3)) / 6) * (fraction / packingLimit) * density * contact;
  }

  private get collisions(): number {
    return (1 + this.restitution) * this.fraction * this.contact;
  }

  private get dense(): number {
    return (this.fraction * this.density * this.diameter * this.collisions) / ROOT_PI;
  }

  private get dilute(): number {
    const { fraction, density, diameter, restitution, contact } = this;
    const fading = fraction / (fraction + RAREFIED);
    const ofCollisions = (fading * density * diameter * ROOT_PI) / ((1 + restitution) * contact);
    // In eddies, the dilute viscosity is at most α ρ √Θ times the free path (Bartholomew 2017, equation 4.37).
    return Math.min(ofCollisions, (96 / 10) * fraction * density * this.freePath);
  }
}

// How strong turbulence is, and how large its eddies are, where it enters and when a run starts.
import { property, type Sites, type Property } from '../../../fv/property.js';
import type { KeyPath } from '../../../support/errors.js';
import { C_MU } from '../../models/turbulence/model.js';
import type { TurbulenceLevel } from './schema.js';

/** k [m²/s²] and ε [m²/s³]. */
export type Level = Record<'k' | 'epsilon', number>;

/** What a level falls back on. The ratio ν_t/ν holds unless there is a length scale [m]. */
export type Usual = { intensity: number; lengthScale?: number; viscosityRatio?: number };

/** The models have no solution without any turbulence, so an intensity of 0 counts as this. */
const LEAST_INTENSITY = 1e-5;
/** In a duct the eddies span this share of its width. */
export const DUCT = { intensity: 0.05, share: 0.07 };
export const FREE_STREAM: Usual = { intensity: 0.01, viscosityRatio: 10 };

/** ε for eddies of the given length scale [m]. */
export const dissipationOf = (k: number, length: number): number =>
  (C_MU ** 0.75 * k * Math.sqrt(k)) / length;

/** Gives the level at site i, where the fluid has the given speed and kinematic viscosity. */
export type LevelAt = (sites: Sites, i: number, speed: number, nu: number) => Level;

export function levelOf(setting: TurbulenceLevel = {}, key: KeyPath, usual: Usual): LevelAt {
  const given = Object.fromEntries(
    Object.entries(setting).map(([name, value]) => [
      name,
      property(value, [...key, name], name === 'intensity' ? 'fraction' : 'positive'),
    ]),
  ) as Partial<Record<keyof TurbulenceLevel, Property>>;
  return (sites, i, speed, nu) => {
    const read = (name: keyof TurbulenceLevel): number | undefined =>
      given[name]?.at(sites, i, NaN);
    const intensity = Math.max(LEAST_INTENSITY, read('intensity') ?? usual.intensity);
    const k = read('turbulentEnergy') ?? 1.5 * (intensity * speed) ** 2;
    const ratio = read('viscosityRatio');
    const length = read('lengthScale') ?? (ratio ? undefined : usual.lengthScale);
    const ofScale = length
      ? dissipationOf(k, length)
      : (C_MU * k * k) / ((ratio ?? usual.viscosityRatio ?? 1) * nu);
    const omega = read('specificDissipation');
    return { k, epsilon: read('dissipation') ?? (omega ? C_MU * k * omega : ofScale) };
  };
}

import { maxOfCells } from '../../../fv/fields/formulas.js';
import { C_MU } from '../../models/turbulence/model.js';
import type { FlowDomain } from '../phase.js';
import { DUCT, levelOf, dissipationOf, type Level } from './levels.js';
import { KAPPA } from './wall-laws.js';

/** A fluid at rest starts with the turbulence of a flow at this Reynolds number. */
const LEAST_REYNOLDS = 100;
/** A flow that forces drive starts with the turbulence of one that is this many times as fast as they make it in one crossing. */
const OF_DRIVEN = 5;
/** A steady case starts with at least this ν_t/ν, since a flow without turbulence is a solution too. */
const LEAST_RATIO = 10;

interface Beginning {
  /** The top speed, that which forces can be expected to give, and ν over the flow's length [m/s]. */
  readonly speed: number;
  readonly driven: number;
  readonly viscousSpeed: number;
  /** The mean of what enters, if anything does. */
  readonly brought?: Level;
}

/** Gives the first level in each cell, for its viscosity ν. `distances` are those from the walls. Collective. */
export function startingLevels(
  { part: { mesh }, settings, length }: FlowDomain & { readonly length: number },
  distances: Float64Array,
  { speed, driven, viscousSpeed, brought }: Beginning,
): (cell: number, nu: number) => Level {
  const given = settings.initial.turbulence;
  const lengthScale = DUCT.share * Math.min(length, 2 * maxOfCells(mesh)`${distances}`);
  const typical = Math.max(speed, OF_DRIVEN * driven, LEAST_REYNOLDS * viscousSpeed);
  const levelAt = levelOf(given, ['initial', 'turbulence'], { ...DUCT, lengthScale });
  const sites = { points: mesh.centres, time: 0 };
  return (cell, nu) => {
    let { k, epsilon } = (!given && brought) || levelAt(sites, cell, typical, nu);
    if (!settings.time && !given) {
      k = Math.max(k, 1.5 * (DUCT.intensity * typical) ** 2);
      epsilon = Math.max(
        Math.min(epsilon, (C_MU * k * k) / (LEAST_RATIO * nu)),
        dissipationOf(k, lengthScale),
      );
    }
    // Eddies are no larger than their distance d from a wall allows, and in the sublayer ε = 2νk/d².
    const d = distances[cell];
    return { k, epsilon: Math.max(epsilon, dissipationOf(k, KAPPA * d), (2 * nu * k) / (d * d)) };
  };
}

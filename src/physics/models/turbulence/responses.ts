// How a dispersed phase follows the eddies of its carrier. Every function here is collective.
import { inCells, type Operand } from '../../../fv/fields/formulas.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import { C_MU } from './model.js';

/** The carrier's turbulence, in each cell. */
export interface CarrierEddies {
  readonly mesh: Subdomain;
  /** ρ_c [kg/m³] */
  readonly density: number;
  /** k [m²/s²], ε/k [1/s] and ν_t [m²/s]. */
  readonly k: Float64Array;
  readonly rate: Float64Array;
  readonly nuT: Float64Array;
}

/** A dispersed phase, in each cell. */
export interface Dispersed {
  /** ρ_d [kg/m³] */
  readonly density: number;
  /** K, which is the drag coefficient β over both fractions [kg/(m³ s)]. */
  readonly resistance: Float64Array;
}

/**
 * Drops and bubbles (Oliveira and Issa 2003). They disperse with ν_t/Sc_t, and have k_d = C_t² k. The large
 * eddies last 0.4 k/ε, and b is that time over the relaxation time, times 1 + 2ρ_d/ρ_c.
 */
export function findFluidResponse(
  out: Record<'diffusivity' | 'energyExcess', Float64Array>,
  { mesh, density, k, rate, nuT }: CarrierEddies,
  dispersed: Dispersed,
  schmidt: number,
): void {
  inCells(mesh)`b = ${0.8 / density} * ${dispersed.resistance} / ${rate};
    Ct = (3 + b) / (1 + b + ${(2 * dispersed.density) / density});
    ${out.diffusivity} = ${nuT} / ${schmidt};
    ${out.energyExcess} = (${density} - ${dispersed.density} * Ct ** 2) * ${k}`;
}

/** Grains, with their velocity, that of their slip, and their granular temperature Θ. */
export interface GrainMotion extends Dispersed {
  readonly velocity: readonly Operand[];
  readonly ofCarrier: readonly Operand[];
  readonly temperature: Operand;
}

/**
 * Grains (Bartholomew 2017, table 4.2). They cross an eddy in the time τ, which slip shortens (Csanady 1963).
 * `covariance` is that of the two velocities, k_sg [m²/s²], and `freePath` is what eddies allow a grain [m].
 * Their own fluctuations are in their pressure, so only the carrier's are in the `energyExcess`.
 */
export function findGrainResponse(
  out: Record<'diffusivity' | 'energyExcess' | 'covariance' | 'freePath', Float64Array>,
  { mesh, density, k, rate }: CarrierEddies,
  grains: GrainMotion,
  model: 'tchen' | 'bartholomew',
): void {
  const [[u, v = 0, w = 0], [U, V = 0, W = 0]] = [grains.velocity, grains.ofCarrier];
  inCells(mesh)`x = ${u} - ${U}; y = ${v} - ${V}; z = ${w} - ${W};
    along = (x * ${u} + y * ${v} + z * ${w}) ** 2 / (${u} ** 2 + ${v} ** 2 + ${w} ** 2 + 1e-300);
    crossing = sqrt(1 + 1.5 * (1.8 * (x ** 2 + y ** 2 + z ** 2) - 1.35 * along) / ${k});
    tau = ${1.5 * C_MU} / (${rate} * crossing);
    eta = tau * ${grains.resistance} / ${grains.density};
    ${out.covariance} = ${model === 'tchen' ? 2 : 0} * ${k} * eta / (1 + eta)
      + min(${model === 'tchen' ? 0 : 0.2} * sqrt(${k} * ${grains.temperature}), 2 * ${k});
    ${out.diffusivity} = ${out.covariance} * tau / 3;
    ${out.freePath} = ${Math.sqrt(1.5) * C_MU} * sqrt(${k}) / (${rate} * crossing);
    ${out.energyExcess} = ${density} * ${k}`;
}

// The shear stress transport model of Menter, Kuntz and Langtry (2003).
import { inCells } from '../../../fv/fields/formulas.js';
import { KAPPA } from '../../flow/turbulence/wall-laws.js';
import { C_MU, type MeanFlow, type TurbulenceModel, type Transport } from './model.js';

const [BETA_STAR, A1] = [C_MU, 0.31];
/** The constants near walls, where F₁ = 1, and far from them. */
const INNER = { sigmaK: 0.85, sigmaOmega: 0.5, beta: 0.075, gamma: 5 / 9 };
const OUTER = { sigmaK: 1, sigmaOmega: 0.856, beta: 0.0828, gamma: 0.44 };
/** Production is at most this many times the dissipation. */
const MOST_PRODUCTION = 10;
/**
 * In the sublayer ω = 6ν/(β y²). Two-point differences of so steep a profile overstate its diffusion, so
 * the first cell takes this in place of the 6.
 */
const SUBLAYER = 2.5;
/** The share of what particles take from k that they also take from ω. */
const OF_DAMPING = 0.2;

export function kOmegaSST(flow: MeanFlow): TurbulenceModel {
  const { mesh, fields, nu, nuT, S, d, wall, stratification: N2, damping } = flow;
  const [k, omega] = fields.map(({ values }) => values);
  const [F1, crossDiffusion, production] = [0, 1, 2].map(() => mesh.newOwnedArray());
  const cells = inCells(mesh);

  const findEddyViscosity = (): void => cells`
    A = sqrt(${k}) / (${BETA_STAR} * ${omega} * ${d}); B = 500 * ${nu} / (${omega} * ${d} ** 2);
    F2 = tanh(max(2 * A, B) ** 2);
    ${nuT} = ${A1} * ${k} / max(${A1} * ${omega}, ${S} * F2)`;

  function findCoefficients(): void {
    const [[kx, ky, kz], [wx, wy, wz]] = fields.map((field) => field.gradient());
    cells`X = ${2 * OUTER.sigmaOmega} * (${kx} * ${wx} + ${ky} * ${wy} + ${kz} * ${wz}) / ${omega};
      A = sqrt(${k}) / (${BETA_STAR} * ${omega} * ${d}); B = 500 * ${nu} / (${omega} * ${d} ** 2);
      ${F1} = tanh(min(max(A, B), ${4 * OUTER.sigmaOmega} * ${k} / (max(X, 1e-10) * ${d} ** 2)) ** 4);
      ${crossDiffusion} = (1 - ${F1}) * X;
      ${production} = min(${nuT} * ${S} ** 2, ${MOST_PRODUCTION * BETA_STAR} * ${k} * ${omega})`;
    wall.walls.assign(production, (f) => wall.production(f));
  }

  const diffusivity = (sigma: 'sigmaK' | 'sigmaOmega') => (out: Float64Array) =>
    cells`${out} = ${nu} + (${F1} * ${INNER[sigma]} + (1 - ${F1}) * ${OUTER[sigma]}) * ${nuT}`;

  // Dω/Dt − ∇·((ν + σ_ω ν_t)∇ω) = γ P/ν_t − β ω² + (1 − F₁) X, with β ω² linearised by Newton's method
  const frequency: Transport = {
    field: fields[1],
    diffusivity: diffusivity('sigmaOmega'),
    sources: (gain, lossRate) => cells`beta = ${F1} * ${INNER.beta} + (1 - ${F1}) * ${OUTER.beta};
      gamma = ${F1} * ${INNER.gamma} + (1 - ${F1}) * ${OUTER.gamma};
      ${gain} = gamma * ${production} / ${nuT} + beta * ${omega} ** 2 + max(${crossDiffusion}, 0);
      ${lossRate} = 2 * beta * ${omega} + max(-${crossDiffusion}, 0) / ${omega} + ${OF_DAMPING} * ${damping}`,
    hold(values, shares) {
      const { walls, viscosities, frictionVelocities } = wall;
      walls.assign(values, (f, P) => {
        const y = walls.depths[f];
        const speed = Math.max(frictionVelocities[f], Math.sqrt(Math.sqrt(BETA_STAR) * k[P]));
        const viscous = (SUBLAYER * viscosities[f]) / (INNER.beta * y * y);
        const logarithmic = speed / (Math.sqrt(BETA_STAR) * KAPPA * y);
        return Math.sqrt(viscous * viscous + logarithmic * logarithmic);
      });
      walls.assign(shares, () => 1);
    },
  };

  // Dk/Dt − ∇·((ν + σ_k ν_t)∇k) = P − β* k ω − ν_t N²/Pr_t
  const energy: Transport = {
    field: fields[0],
    diffusivity: diffusivity('sigmaK'),
    sources: (gain, lossRate) => cells`${gain} = ${production} + ${nuT} * max(-${N2}, 0);
      ${lossRate} = ${BETA_STAR} * ${omega} + ${nuT} * max(${N2}, 0) / ${k} + ${damping}`,
  };

  return {
    equations: [frequency, energy],
    energy: k,
    valuesOf: (k, epsilon) => [k, epsilon / (BETA_STAR * k)],
    findEddyViscosity,
    findCoefficients,
    findScales: (out, rate) => cells`${out} = ${k}; ${rate} = ${BETA_STAR} * ${omega}`,
  };
}

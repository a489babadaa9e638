// The model of Spalart and Allmaras (1994), without its trip terms, and with the floor on S̃ of Allmaras,
// Johnson and Spalart (2012). Its unknown ν̃ is called n here.
import { inCells } from '../../../fv/fields/formulas.js';
import { findVorticity } from '../../../fv/flow/strain-rate.js';
import { steepnessCorrection } from '../../flow/turbulence/steepness.js';
import { KAPPA } from '../../flow/turbulence/wall-laws.js';
import { C_MU, type MeanFlow, type TurbulenceModel, type Transport } from './model.js';

const [CB1, CB2, SIGMA, CV1, CW2, CW3] = [0.1355, 0.622, 2 / 3, 7.1, 0.3, 2];
const CW1 = CB1 / KAPPA ** 2 + (1 + CB2) / SIGMA;
/** The share of what particles take from k that they also take from ν_t. */
const OF_DAMPING = 0.8;

/** The χ = n/ν at which χ f_v1 is the given ν_t/ν, by Newton's method from above. */
function chiFor(ratio: number): number {
  let chi = ratio + (ratio * CV1 ** 3) ** 0.25;
  for (let steps = 0; steps < 8; steps++)
    chi -= (chi ** 4 - ratio * (chi ** 3 + CV1 ** 3)) / (chi ** 2 * (4 * chi - 3 * ratio));
  return chi;
}

export function spalartAllmaras(flow: MeanFlow): TurbulenceModel {
  const { mesh, faces, velocity, fields, nu, nuT, S, d, wall, damping } = flow;
  const n = fields[0].values;
  const vorticity = mesh.newOwnedArray();
  const correctSteepness = steepnessCorrection(faces, d);
  const cells = inCells(mesh);

  // Dn/Dt − ∇·((ν + n)∇n)/σ = c_b1 S̃ n − c_w1 f_w (n/d)² + c_b2 |∇n|²/σ
  const viscosity: Transport = {
    field: fields[0],
    diffusivity: (out) => cells`${out} = (${nu} + ${n}) / ${SIGMA}`,
    sources(gain, lossRate) {
      const [nx, ny, nz] = fields[0].gradient();
      // The sink grows about as n⁴ while r < 1, so it is linearised with that slope.
      cells`Omega = ${vorticity}; fv2 = 1 - ${n} / (${nu} + ${nuT});
        s = ${n} * fv2 / (${KAPPA} * ${d}) ** 2;
        excess = max(-s - 0.7 * Omega, 0);
        modified = max(s + Omega, 0.3 * Omega) - 0.2 * Omega * excess / (excess + 0.2 * Omega + 1e-300);
        r = min(${n} / (modified * (${KAPPA} * ${d}) ** 2), 10);
        g = r + ${CW2} * (r ** 6 - r);
        fw = g * exp(log(${1 + CW3 ** 6} / (g ** 6 + ${CW3 ** 6})) / 6);
        destruction = ${CW1} * fw * ${n} / ${d} ** 2;
        ${gain} = (${CB1} * modified + 3 * destruction) * ${n} + ${CB2 / SIGMA} * (${nx} ** 2 + ${ny} ** 2 + ${nz} ** 2);
        ${lossRate} = 4 * destruction + ${OF_DAMPING} * ${damping}`;
    },
    hold(values, shares) {
      const { walls, frictionVelocities } = wall;
      walls.assign(values, (f) => KAPPA * frictionVelocities[f] * walls.depths[f]);
      walls.assign(shares, () => 1);
    },
  };

  return {
    equations: [viscosity],
    valuesOf: (k, epsilon, nu) => [nu * chiFor((C_MU * k * k) / (epsilon * nu))],
    findEddyViscosity: () =>
      cells`chi = ${n} / ${nu}; ${nuT} = ${n} * chi ** 3 / (chi ** 3 + ${CV1 ** 3})`,
    findCoefficients() {
      findVorticity(vorticity, velocity);
      // In the buffer layer S̃ is a small difference, which would magnify any excess in Ω.
      correctSteepness(vorticity, nu, nuT);
      wall.walls.assign(vorticity, (f) => wall.shearRate(f));
    },
    // As in a shear layer, where the Reynolds stress is √C_μ k (Bradshaw et al. 1967).
    findScales: (k, rate) =>
      cells`${rate} = ${Math.sqrt(C_MU)} * ${S} + 1e-12; ${k} = ${nuT} * ${rate} / ${C_MU}`,
  };
}

// The standard k-ε model (Launder and Spalding 1974). Cells in the viscous layer, where it does not
// hold, take their length scales from the wall's distance (Wolfshtein 1969; Chen and Patel 1988).
import { inCells } from '../../../fv/fields/formulas.js';
import { KAPPA } from '../../flow/turbulence/wall-laws.js';
import { C_MU, type MeanFlow, type TurbulenceModel, type Transport } from './model.js';

const [C1, C2, SIGMA_K, SIGMA_EPSILON] = [1.44, 1.92, 1, 1.3];
/** The factor on what particles take from ε (Bartholomew 2017, table 4.1). */
const C3 = 1.2;
/** The length scales are C_L d, damped below these values of Re_d = √k d/ν. */
const C_L = KAPPA / C_MU ** 0.75;
const DAMPING = { viscosity: 70, dissipation: 2 * C_L };
/** The model takes over smoothly between these values of Re_d. */
const VISCOUS_LAYER = { from: 50, to: 110 };

export function kEpsilon(flow: MeanFlow): TurbulenceModel {
  const { mesh, fields, nu, nuT, S, d, wall, stratification: N2, damping, setting } = flow;
  const [k, epsilon] = fields.map(({ values }) => values);
  const production = mesh.newOwnedArray();
  const cells = inCells(mesh);
  const { from, to } = VISCOUS_LAYER;

  const findEddyViscosity = (): void => cells`Re = sqrt(${k}) * ${d} / ${nu};
    depth = min(max((${to} - Re) / ${to - from}, 0), 1);
    near = depth ** 2 * (3 - 2 * depth);
    damped = ${C_MU * C_L} * Re * ${nu} * (1 - exp(-Re / ${DAMPING.viscosity}));
    ${nuT} = near * damped + (1 - near) * ${C_MU} * ${k} ** 2 / ${epsilon}`;

  function findCoefficients(): void {
    cells`${production} = min(${nuT} * ${S} ** 2, ${setting.productionLimit ?? Infinity} * ${epsilon})`;
    wall.walls.assign(production, (f) => wall.production(f));
  }

  // Dε/Dt − ∇·((ν + ν_t/σ_ε)∇ε) = (C₁ P − C₂ ε) ε/k, with its sink linearised by Newton's method
  const dissipation: Transport = {
    field: fields[1],
    diffusivity: (out) => cells`${out} = ${nu} + ${nuT} / ${SIGMA_EPSILON}`,
    sources: (gain, lossRate) => cells`rate = ${epsilon} / ${k};
      ${gain} = (${C1} * ${production} + ${C2} * ${epsilon}) * rate;
      ${lossRate} = ${2 * C2} * rate + ${C3} * ${damping}`,
    hold(values, shares) {
      cells`Re = sqrt(${k}) * ${d} / ${nu};
        length = ${C_L} * ${d} * (1 - exp(-max(Re, 1e-6) / ${DAMPING.dissipation})) * min(Re / 1e-6, 1);
        ${values} = ${k} * sqrt(${k}) / length;
        depth = min(max((${to} - Re) / ${to - from}, 0), 1);
        ${shares} = depth ** 2 * (3 - 2 * depth)`;
      wall.walls.assign(shares, () => 1);
    },
  };

  // Dk/Dt − ∇·((ν + ν_t/σ_k)∇k) = P − ε − ν_t N²/Pr_t
  const energy: Transport = {
    field: fields[0],
    diffusivity: (out) => cells`${out} = ${nu} + ${nuT} / ${SIGMA_K}`,
    sources: (gain, lossRate) => cells`${gain} = ${production} + ${nuT} * max(-${N2}, 0);
      ${lossRate} = (${epsilon} + ${nuT} * max(${N2}, 0)) / ${k} + ${damping}`,
  };

  return {
    equations: [dissipation, energy],
    energy: k,
    valuesOf: (k, epsilon) => [k, epsilon],
    findEddyViscosity,
    findCoefficients,
    findScales: (out, rate) => cells`${out} = ${k}; ${rate} = ${epsilon} / ${k}`,
  };
}

// Regions 1, 2 and 4 of IAPWS-IF97 (Wagner et al. 2000): liquid water, steam, and the line between them.

import type { Properties } from './equation-of-state.js';

/** [J/(kg K)] */
const R = 461.526;

/** Σ n x^I y^J */
interface Series {
  readonly I: readonly number[];
  readonly J: readonly number[];
  readonly n: readonly number[];
}

const LIQUID: Series = {
  I: [
    0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 8, 8, 21, 23, 29,
    30, 31, 32,
  ],
  J: [
    -2, -1, 0, 1, 2, 3, 4, 5, -9, -7, -1, 0, 1, 3, -3, 0, 1, 3, 17, -4, 0, 6, -5, -2, 10, -8, -11,
    -6, -29, -31, -38, -39, -40, -41,
  ],
  n: [
    0.14632971213167, -0.84548187169114, -3.756360367204, 3.3855169168385, -0.95791963387872,
    0.15772038513228, -0.016616417199501, 0.00081214629983568, 0.00028319080123804,
    -0.00060706301565874, -0.018990068218419, -0.032529748770505, -0.021841717175414,
    -5.283835796993e-5, -0.00047184321073267, -0.00030001780793026, 4.7661393906987e-5,
    -4.4141845330846e-6, -7.2694996297594e-16, -3.1679644845054e-5, -2.8270797985312e-6,
    -8.5205128120103e-10, -2.2425281908e-6, -6.5171222895601e-7, -1.4341729937924e-13,
    -4.0516996860117e-7, -1.2734301741641e-9, -1.7424871230634e-10, -6.8762131295531e-19,
    1.4478307828521e-20, 2.6335781662795e-23, -1.1947622640071e-23, 1.8228094581404e-24,
    -9.3537087292458e-26,
  ],
};

const IDEAL_STEAM: Series = {
  I: [0, 0, 0, 0, 0, 0, 0, 0, 0],
  J: [0, 1, -5, -4, -3, -2, -1, 2, 3],
  n: [
    -9.6927686500217, 10.086655968018, -0.005608791128302, 0.071452738081455, -0.40710498223928,
    1.4240819171444, -4.383951131945, -0.28408632460772, 0.021268463753307,
  ],
};

const RESIDUAL_STEAM: Series = {
  I: [
    1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 4, 5, 6, 6, 6, 7, 7, 7, 8, 8, 9, 10, 10, 10,
    16, 16, 18, 20, 20, 20, 21, 22, 23, 24, 24, 24,
  ],
  J: [
    0, 1, 2, 3, 6, 1, 2, 4, 7, 36, 0, 1, 3, 6, 35, 1, 2, 3, 7, 3, 16, 35, 0, 11, 25, 8, 36, 13, 4,
    10, 14, 29, 50, 57, 20, 35, 48, 21, 53, 39, 26, 40, 58,
  ],
  n: [
    -0.0017731742473213, -0.017834862292358, -0.045996013696365, -0.057581259083432,
    -0.05032527872793, -3.3032641670203e-5, -0.00018948987516315, -0.0039392777243355,
    -0.043797295650573, -2.6674547914087e-5, 2.0481737692309e-8, 4.3870667284435e-7,
    -3.227767723857e-5, -0.0015033924542148, -0.040668253562649, -7.8847309559367e-10,
    1.2790717852285e-8, 4.8225372718507e-7, 2.2922076337661e-6, -1.6714766451061e-11,
    -0.0021171472321355, -23.895741934104, -5.905956432427e-18, -1.2621808899101e-6,
    -0.038946842435739, 1.1256211360459e-11, -8.2311340897998, 1.9809712802088e-8,
    1.0406965210174e-19, -1.0234747095929e-13, -1.0018179379511e-9, -8.0882908646985e-11,
    0.10693031879409, -0.33662250574171, 8.9185845355421e-25, 3.0629316876232e-13,
    -4.2002467698208e-6, -5.9056029685639e-26, 3.7826947613457e-6, -1.2768608934681e-15,
    7.3087610595061e-29, 5.5414715350778e-17, -9.436970724121e-7,
  ],
};

const SATURATION = [
  0.11670521452767e4, -0.72421316703206e6, -0.17073846940092e2, 0.1202082470247e5,
  -0.32325550322333e7, 0.1491510861353e2, -0.48232657361591e4, 0.40511340542057e6,
  -0.23855557567849, 0.65017534844798e3,
];

/** The derivatives of the Gibbs energy over R T, by the reduced pressure π and the inverse temperature τ. */
const gibbs = { pi: 0, pipi: 0, tau: 0, tautau: 0, pitau: 0 };

/** By squaring, which is several times as fast as the operator. */
function power(base: number, exponent: number): number {
  let result = 1;
  for (let k = Math.abs(exponent), square = base; k > 0; k >>= 1, square *= square)
    if (k & 1) result *= square;
  return exponent < 0 ? 1 / result : result;
}

/** Adds a series in x = constant + sign π and y = τ − constant. */
function addSeries({ I, J, n }: Series, x: number, sign: number, y: number): void {
  const [perX, perY] = [sign / x, 1 / y];
  for (let k = 0; k < n.length; k++) {
    const term = n[k] * power(x, I[k]) * power(y, J[k]);
    const byPi = term * I[k] * perX;
    const byTau = term * J[k] * perY;
    gibbs.pi += byPi;
    gibbs.pipi += byPi * (I[k] - 1) * perX;
    gibbs.tau += byTau;
    gibbs.tautau += byTau * (J[k] - 1) * perY;
    gibbs.pitau += byPi * J[k] * perY;
  }
}

/** `unit` is the pressure at which π = 1 [Pa]. */
function fromGibbs(out: Properties, T: number, tau: number, unit: number): void {
  const density = (out.density = unit / (R * T * gibbs.pi));
  out.densityByPressure = (-density * gibbs.pipi) / (gibbs.pi * unit);
  out.densityByTemperature = (density * ((tau * gibbs.pitau) / gibbs.pi - 1)) / T;
  out.enthalpy = R * T * tau * gibbs.tau;
  out.enthalpyByPressure = (R * T * tau * gibbs.pitau) / unit;
  out.specificHeat = -R * tau * tau * gibbs.tautau;
}

export function findLiquid(out: Properties, p: number, T: number): void {
  const [unit, tau] = [16.53e6, 1386 / T];
  gibbs.pi = gibbs.pipi = gibbs.tau = gibbs.tautau = gibbs.pitau = 0;
  addSeries(LIQUID, 7.1 - p / unit, -1, tau - 1.222);
  fromGibbs(out, T, tau, unit);
}

export function findSteam(out: Properties, p: number, T: number): void {
  const [unit, tau] = [1e6, 540 / T];
  gibbs.pi = unit / p;
  gibbs.pipi = -gibbs.pi * gibbs.pi;
  gibbs.tau = gibbs.tautau = gibbs.pitau = 0;
  addSeries(IDEAL_STEAM, 1, 1, tau);
  addSeries(RESIDUAL_STEAM, p / unit, 1, tau - 0.5);
  fromGibbs(out, T, tau, unit);
}

/** From 273.15 K to the critical point [Pa]. */
export function saturationPressure(T: number): number {
  const n = SATURATION;
  const theta = T + n[8] / (T - n[9]);
  const A = (theta + n[0]) * theta + n[1];
  const B = (n[2] * theta + n[3]) * theta + n[4];
  const C = (n[5] * theta + n[6]) * theta + n[7];
  return 1e6 * power((2 * C) / (Math.sqrt(B * B - 4 * A * C) - B), 4);
}

/** Its inverse [K]. */
export function saturationTemperature(p: number): number {
  const n = SATURATION;
  const beta = Math.sqrt(Math.sqrt(p / 1e6));
  const E = (beta + n[2]) * beta + n[5];
  const F = (n[0] * beta + n[3]) * beta + n[6];
  const G = (n[1] * beta + n[4]) * beta + n[7];
  const D = (-2 * G) / (F + Math.sqrt(F * F - 4 * E * G));
  return 0.5 * (n[9] + D - Math.sqrt((n[9] + D) ** 2 - 4 * (n[8] + n[9] * D)));
}

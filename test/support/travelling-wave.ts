// A manufactured flow of two fluids: a wave of fraction that travels through a periodic box.
//
// Everything depends on θ = k (n·x − c t) alone. Along n, u = c + q/α satisfies each phase's continuity. Each
// phase also shears along a direction across n. A body force makes up whatever its momentum equation lacks.
import { join } from 'node:path';
import { readVtu } from '#bench/support/read-vtu';
import { compileQuantity } from '#src/expression/quantity';
import { flow } from './flows.js';

const SPEED = 0.5;
const DIAMETER = 0.05;
const PHASES = {
  water: { density: 1.2, viscosity: 0.02, mean: 0.6, swing: -0.1, q: -0.1, shear: 0.2 },
  oil: { density: 0.8, viscosity: 0.01, mean: 0.4, swing: 0.1, q: 0.15, shear: -0.1 },
};

/** An expression may have only so many characters. */
const shortened = (text) =>
  text
    .replaceAll(' ', '')
    .replace(/\d\.\d{9,}/g, (digits) => Number(Number(digits).toPrecision(8)));

/** `waves` has 1 for each axis along which the period is 1, and 0 for the others, and `across` is a unit vector at right angles. */
export function travellingWave(waves, across) {
  const k = 2 * Math.PI * Math.hypot(...waves);
  const along = waves.map((count) => (2 * Math.PI * count) / k);
  const theta = `2*pi*(${waves.flatMap((count, axis) => (count ? 'xyz'[axis] : [])).join('+')}-${SPEED * Math.hypot(...waves)}*t)`;
  const [sin, cos] = [`sin(${theta})`, `cos(${theta})`];
  const fields = Object.entries(PHASES).map(([name, phase]) => {
    const { mean, swing, q, shear } = phase;
    const alpha = `(${mean} + ${swing}*${sin})`;
    const [slope, bend] = [`(${swing * k}*${cos})`, `(${-swing * k * k}*${sin})`];
    return {
      name,
      ...phase,
      alpha,
      slope,
      bend,
      u: `(${SPEED} + ${q}/${alpha})`,
      v: `(${shear}*${cos})`,
    };
  });
  const vector = (normal, sideways) =>
    along.map((part, axis) => shortened(`${part}*(${normal}) + ${across[axis]}*(${sideways})`));

  const [water, oil] = fields;
  const [slipAlong, slipAcross] = [
    `(${oil.q}/${oil.alpha} - ${water.q}/${water.alpha})`,
    `(${oil.shear - water.shear}*${cos})`,
  ];
  const drag = `${(0.75 * 0.44 * water.density) / DIAMETER}*sqrt(${slipAlong}^2 + ${slipAcross}^2)`;
  const density = `(${water.density} + ${oil.density - water.density}*${oil.alpha})`;
  const resistance = `(${drag} - 1.5*${density}*${slipAlong}*${water.slope})`;
  const forceOn = ({ density, viscosity, q, shear, alpha, slope, bend }, other, sign) =>
    vector(
      `${-density * q * q}*${slope}/${alpha}^3 - ${0.1 * k}*${sin}` +
        ` + ${(4 / 3) * viscosity * q}*(${bend}/${alpha}^2 - ${slope}^2/${alpha}^3)` +
        ` + ${sign}*${other.alpha}*${resistance}*${slipAlong}`,
      `${-density * q * shear * k}*${sin}/${alpha}` +
        ` + ${viscosity * shear * k}*(${slope}*${sin}/${alpha} + ${k}*${cos})` +
        ` + ${sign}*${other.alpha}*${resistance}*${slipAcross}`,
    );

  const velocities = Object.fromEntries(fields.map(({ name, u, v }) => [name, vector(u, v)]));
  return {
    exact: {
      'fraction.oil': [oil.alpha],
      'velocity.oil': velocities.oil,
      'velocity.water': velocities.water,
      pressure: [`0.1*${cos}`],
    },
    settings: {
      physics: 'multiphase',
      phases: {
        water: {
          density: water.density,
          viscosity: water.viscosity,
          bodyForce: forceOn(water, oil, -1),
        },
        oil: {
          density: oil.density,
          viscosity: oil.viscosity,
          diameter: DIAMETER,
          bodyForce: forceOn(oil, water, 1),
        },
      },
      pairs: { 'oil in water': { drag: 'newton' } },
      initial: { fractions: { oil: oil.alpha }, velocities },
    },
  };
}

/** Runs it on a mesh of hexahedra or tetrahedra. Returns each field's root mean square error over the cells. */
export async function errorsOf({ exact, settings }, changes, options) {
  const { summary, out } = await flow({ ...settings, ...changes }, options);
  const { centres, cellData } = readVtu(join(out, summary.result));
  const errors = Object.entries(exact).map(([name, parts]) => {
    const formulas = parts.map(compileQuantity);
    const width = cellData[name].length / summary.cells;
    const differences = formulas.flatMap((formula, axis) =>
      Array.from(
        { length: summary.cells },
        (_, cell) =>
          cellData[name][width * cell + axis] -
          formula.at(...centres.subarray(3 * cell, 3 * cell + 3), changes.time.end, NaN),
      ),
    );
    // Nothing sets the level of the pressure.
    const level =
      name === 'pressure' ? differences.reduce((sum, part) => sum + part) / summary.cells : 0;
    return [
      name,
      Math.sqrt(differences.reduce((sum, part) => sum + (part - level) ** 2, 0) / summary.cells),
    ];
  });
  return { errors: Object.fromEntries(errors), summary, cellData };
}

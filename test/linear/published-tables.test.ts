// The heat problems are from Nance (2020), "Iterative Solvers for the Heat Conduction Equation".
import { expect, test } from 'vitest';
import {
  heatProblem,
  multipole,
  MULTIPOLES,
  range,
  solverFor,
  uniform,
} from './finite-differences.js';

const { PI, sin, exp, sqrt, asinh } = Math;

/** The decay of a slab that starts at 1 (F) or at x (G), with both ends at 0. */
function series(amplitude) {
  const known = new Map();
  const mode = (n, x, t) => (amplitude(n) / (n * PI)) * sin(n * PI * x) * exp(-n * n * PI * PI * t);
  return (x, t) => {
    const key = `${x} ${t}`;
    if (!known.has(key))
      known.set(
        key,
        range(100).reduce((sum, k) => sum + mode(k + 1, x, t), 0),
      );
    return known.get(key);
  };
}
const F = series((n) => 4 * (n % 2));
const G = series((n) => (n % 2 ? 2 : -2));

const RATIO = 0.918108;
const geometric = range(21).map((i) => (1 - RATIO ** i) / (1 - RATIO ** 20));

/** Equal arcs on the parabola s (1 − s), whose slope runs from 1 to −1. */
const parabolic = uniform(20).map((share) => {
  const arc = (slope) => slope * sqrt(1 + slope * slope) + asinh(slope);
  let slope = 0;
  for (let k = 0; k < 10; k++)
    slope -= (arc(slope) - (2 * share - 1) * arc(1)) / (2 * sqrt(1 + slope * slope));
  return (1 + slope) / 2;
});

const even = uniform(20);
const slab = {
  start: 2,
  wall: (x) => 1 + 4 * x,
  exact: (t, x) => 1 + 4 * x + F(x, t) - 4 * G(x, t),
};
const square = {
  start: 0.5,
  wall: (x, y) => 1 + x + 2 * y,
  exact: (t, x, y) =>
    1 + x + 2 * y - 0.5 * F(x, t) * F(y, t) - G(x, t) * F(y, t) - 2 * F(x, t) * G(y, t),
};
const cube = {
  start: 1,
  wall: () => 10,
  exact: (t, x, y, z) => 10 - 9 * F(x, t) * F(y, t) * F(z, t),
};

/** The largest errors in per cent, at multiples of `every` from `from`. */
const TABLES = [
  {
    name: '1, the slab',
    problem: { ...slab, axes: [even], step: 0.0025 },
    methods: ['gaussSeidel', 'cg', 'threeTermCg'],
    every: 0.02,
    errors: [
      0.16726, 0.089335, 0.089622, 0.060669, 0.033086, 0.013671, 0.010363, 0.010852, 0.011731,
      0.012664, 0.012496, 0.012252,
    ],
  },
  {
    name: '3, the stretched slab',
    problem: { ...slab, axes: [geometric], step: 2.5e-4 },
    methods: ['gaussSeidel', 'bicg'],
    every: 0.02,
    // The paper prints the third of these ten times too small.
    errors: [
      0.35556, 0.22283, 0.18991, 0.15496, 0.13537, 0.12819, 0.12285, 0.11427, 0.10298, 0.090971,
      0.079715, 0.069421,
    ],
  },
  {
    name: '5, the square',
    problem: { ...square, axes: [even, even], step: 0.0025 },
    methods: ['gaussSeidel', 'cg', 'threeTermCg'],
    every: 0.01,
    errors: [
      1.9279, 1.3671, 0.85988, 0.48062, 0.27413, 0.1623, 0.097244, 0.057457, 0.03327, 0.016842,
      0.0069452, 0.0046807, 0.0072432, 0.009035,
    ],
  },
  {
    name: '7, the stretched square',
    problem: { ...square, axes: [geometric, parabolic], step: 5e-4 },
    methods: ['bicg'],
    from: 0.028,
    every: 0.014,
    errors: [1.4674, 0.54039, 0.20067, 0.083576, 0.044809, 0.049143, 0.049869, 0.046926, 0.041986],
  },
  {
    name: '9, the cube',
    problem: { ...cube, axes: [even, even, even], step: 0.0025 },
    methods: ['threeTermCg'],
    every: 0.025,
    // The last two are from the sine series of the discrete problem, which needs no solver. The
    // paper has 0.0012231 and 0.0020375, both 2% below it.
    errors: [2.1373, 0.31521, 0.069918, 0.015687, 0.0012503, 0.0020803],
  },
];

test.each(TABLES)(
  'table $name, comes back within 1%',
  ({ problem, methods, every, from = every, errors }) => {
    for (const method of methods) {
      const { nodes, u, advance } = heatProblem(problem, method);
      let steps = 0;
      errors.forEach((published, k) => {
        const t = from + k * every;
        for (; steps < Math.round(t / problem.step); steps++) advance();
        // The tables are the errors of solutions rounded to six digits, which shows in the smallest.
        const rounded = u.map((value) => Number(value.toPrecision(6)));
        const shares = nodes.map(({ point }, i) => rounded[i] / problem.exact(t, ...point) - 1);
        const error = 100 * Math.max(...shares.map(Math.abs));
        expect
          .soft(Math.abs(error / published - 1), `${method} at ${t}: ${error}`)
          .toBeLessThan(0.01);
      });
    }
  },
);

test.each(['cg', 'threeTermCg', 'singleReductionCg', 'bicg'])(
  "%s takes the paper's iterations on the slab",
  (method) => {
    const counts = range(96).map(heatProblem(TABLES[0].problem, method).advance);
    expect([counts[0], counts[22], counts[95]]).toEqual([19, 5, 3]);
  },
);

test.each(MULTIPOLES)('the $name has its peak potential', ({ sign, maximum }) => {
  const { A, charge } = multipole(sign);
  const { x } = solverFor(A, { method: 'cg', preconditioner: 'incompleteCholesky' })(charge);
  expect(Math.abs(Math.max(...x) - maximum)).toBeLessThan(1e-3);
});

test('on a rod, explicit Euler is stable only up to a mesh ratio of a half, and implicit Euler beyond', () => {
  const extremes = (theta, ratio) => {
    const rod = { axes: [uniform(20, 10)], start: 0, wall: (x) => x / 5, step: ratio / 4, theta };
    const { u, advance } = heatProblem(rod, 'jacobi');
    const values = range(200).flatMap(() => {
      advance();
      return [...u];
    });
    return [Math.min(...values), Math.max(...values)];
  };
  for (const [least, most] of [extremes(0, 0.48), extremes(1, 0.56)]) {
    expect(least).toBeGreaterThanOrEqual(0);
    expect(most).toBeLessThanOrEqual(2);
  }
  expect(extremes(0, 0.56)[1]).toBeGreaterThan(1e6);
});

// Each case is held to its exact solution, within 0.5% of the range unless it is exact.
import { expect, test } from 'vitest';
import { rootOf, solve, UNIT_MATERIAL } from '../support/running.js';
import { series } from '../support/series.js';

const worst = ({ error }) => Math.max(-error.min, error.max);
const insulated = { '*': 'insulated' };

test.each([
  [1000, 1],
  [1, 1000],
])('a heated sphere with conductivities %d inside and %d outside', async (inner, outer) => {
  const atInterface = (1 - 0.36) / outer;
  const { summary } = await solve(
    {
      mesh: {
        sphere: {
          radius: 1,
          cells: 20,
          layers: [
            { name: 'core', radius: 0.6, cells: 8 },
            { name: 'shell', cells: 8 },
          ],
        },
      },
      zones: {
        core: { material: { conductivity: inner } },
        shell: { material: { conductivity: outer } },
      },
      heatSource: 6,
      boundaries: { surface: { temperature: 0 } },
      exact: `r < 0.6 ? ${atInterface} + (0.36 - r^2) / ${inner} : (1 - r^2) / ${outer}`,
    },
    { threads: 2 },
  );
  expect(worst(summary)).toBeLessThan(0.005 * (atInterface + 0.36 / inner));
  expect(summary.heatFlow.surface / (-8 * Math.PI)).toBeCloseTo(1, 2);
  expect(Math.abs(summary.energy.imbalance)).toBeLessThan(1e-6 * summary.energy.sources);
});

test.each([0.1, 1, 10])('a sphere cooled by convection at a Biot number of %d', async (biot) => {
  const end = 0.1 + 0.1 / biot;
  const terms = [1, 2, 3, 4].map((n) => {
    const root = rootOf(
      (z) => (1 - biot) * Math.sin(z) - z * Math.cos(z),
      (n - 1) * Math.PI + 1e-3,
      n * Math.PI,
    );
    const weight = (4 * (Math.sin(root) - root * Math.cos(root))) / (2 * root - Math.sin(2 * root));
    return `${weight} * sinc(${root} * r) * exp(-${root ** 2} * t)`;
  });
  const { summary } = await solve({
    mesh: { sphere: { radius: 1, cells: 14 } },
    material: UNIT_MATERIAL,
    initial: { temperature: 1 },
    boundaries: { surface: { convection: { coefficient: biot, ambient: 0 } } },
    time: { end, step: end / 40 },
    exact: terms.join(' + '),
  });
  expect(worst(summary)).toBeLessThan(0.005);
  expect(Math.abs(summary.energy.imbalance / summary.energy.stored)).toBeLessThan(1e-3);
});

test.each([
  ['2 + 0.04*T', '(sqrt(4 + 0.08 * 400 * x) - 2) / 0.04', 400],
  ['exp(T/30)', '30 * log(1 + (exp(10/3) - 1) * x)', 30 * (Math.exp(10 / 3) - 1)],
])('a slab with k = %s', async (conductivity, exact, flux) => {
  const { summary } = await solve(
    {
      mesh: { box: { size: [1], cells: [100], grading: [8] } },
      material: { conductivity },
      boundaries: { xmin: { temperature: 0 }, xmax: { temperature: 100 } },
      exact,
    },
    { threads: 3 },
  );
  expect(worst(summary)).toBeLessThan(0.005 * 100);
  expect(summary.heatFlow.xmax / flux).toBeCloseTo(1, 2);
});

test.each([
  [300, 10],
  [0, 0],
])('a heated slab that radiates to %d K, with h = %d', async (ambient, coefficient) => {
  const loss = (T) => 0.8 * 5.670374419e-8 * (T ** 4 - ambient ** 4) + coefficient * (T - 290);
  const surface = rootOf((T) => loss(T) - 2e5, 0, 5000);
  const { summary } = await solve({
    mesh: { box: { size: [0.1], cells: [10] } },
    material: { conductivity: 40 },
    boundaries: {
      xmin: { heatFlux: 2e5 },
      xmax: { radiation: { emissivity: 0.8, ambient }, convection: { coefficient, ambient: 290 } },
    },
    exact: `${surface} + 5000 * (0.1 - x)`,
  });
  expect(worst(summary)).toBeLessThan(1e-4);
});

test('a thin plate cools by radiation as the lumped law says', async () => {
  const { summary } = await solve({
    mesh: { box: { size: [0.001], cells: [3] } },
    material: { density: 8000, specificHeat: 500, conductivity: 1e4 },
    initial: { temperature: 1500 },
    boundaries: { xmin: 'symmetry', xmax: { radiation: { emissivity: 1, ambient: 0 } } },
    time: { end: 600, adaptive: true },
    exact: '(1500^-3 + 3 * 5.670374419e-8 * t / 4000)^(-1/3)',
  });
  expect(worst(summary)).toBeLessThan(0.005 * 350);
});

test('an axisymmetric cylinder cools as its Bessel series says', async () => {
  // The zeros of J₀, and J₁ at each (Abramowitz and Stegun 1964, table 9.5).
  const modes = [
    [2.4048255577, 0.5191474973],
    [5.5200781103, -0.3402648065],
    [8.6537279129, 0.2714522999],
  ];
  const decay = (zero) => Math.exp(-0.1 * zero ** 2);
  const onAxis = series(
    (n) => (2 * decay(modes[n - 1][0])) / (modes[n - 1][0] * modes[n - 1][1]),
    3,
  );
  const flow = series((n) => -4 * Math.PI * 3 * decay(modes[n - 1][0]), 3);
  const { summary } = await solve(
    {
      mesh: { box: { size: [3, 1], cells: [2, 30] }, axisymmetric: true },
      material: UNIT_MATERIAL,
      initial: { temperature: 1 },
      boundaries: { ymax: { temperature: 0 }, ...insulated },
      time: { end: 0.1, step: 0.001 },
      probes: { axis: [1, 0] },
    },
    { threads: 2 },
  );
  expect(summary.probes.axis.temperature / onAxis).toBeCloseTo(1, 2);
  expect(summary.heatFlow.ymax / flow).toBeCloseTo(1, 2);
});

test.each([
  [[10, 1], '11 * pi^2 * sin(pi*x) * sin(pi*y)'],
  [
    [
      [6, 4.5],
      [4.5, 5],
    ],
    'pi^2 * (11 * sin(pi*x) * sin(pi*y) - 9 * cos(pi*x) * cos(pi*y))',
  ],
])('a plate with the conductivity %j', async (conductivity, heatSource) => {
  const { summary } = await solve(
    {
      mesh: { box: { size: [1, 1], cells: [48, 48] } },
      material: { conductivity },
      heatSource,
      boundaries: { '*': { temperature: 0 } },
      exact: 'sin(pi*x) * sin(pi*y)',
    },
    { threads: 3 },
  );
  expect(worst(summary)).toBeLessThan(0.005);
});

test.each([
  [1, 'leastSquares'],
  [3, 'greenGauss'],
])(
  'a field that is linear on each side of a contact is exact on skewed cells',
  async (threads, gradient) => {
    // A flux of 12 W/m² crosses x = 1, and both sides slope alike along it.
    const exact = '3*y + (x < 1 ? 12 * x : 12 + 12 * 0.25 + 0.012 * (x - 1))';
    const { summary } = await solve(
      {
        mesh: {
          blocks: {
            vertices: [
              [0, -0.7],
              [1, 0],
              [2, -0.9],
              [0.2, 0.4],
              [1, 1],
              [2.3, 0.3],
            ],
            blocks: [
              { corners: [0, 1, 4, 3], cells: [4, 5] },
              { corners: [1, 2, 5, 4], cells: [3, 5], zone: 'insert' },
            ],
          },
        },
        material: { conductivity: 1 },
        zones: { 'ins*': { material: { conductivity: 1000 } } },
        contacts: [{ between: ['insert'], resistance: 0.25 }],
        boundaries: { unnamed: { temperature: exact } },
        schemes: { gradient },
        solver: { tolerance: 1e-13 },
        exact,
      },
      { threads },
    );
    expect(worst(summary)).toBeLessThan(1e-9);
  },
);

test('a heat capacity that rises with temperature stores the heat put in', async () => {
  const { summary } = await solve({
    mesh: { box: { size: [1], cells: [2] } },
    material: { density: 1, specificHeat: '1 + T', conductivity: 1 },
    heatSource: 4,
    initial: { temperature: 0 },
    boundaries: insulated,
    time: { end: 1, step: 0.005 },
  });
  expect(summary.temperature.mean).toBeCloseTo(2, 3); // T + T²/2 = 4
  expect(summary.energy.sources).toBeCloseTo(4, 10);
  expect(summary.energy.stored).toBeCloseTo(4, 2);
});

test.each([
  [{ zones: { a: { heatSource: 1 }, b: { heatSource: 2 } } }, /zones "a" and "b" overlap/],
  [{ zones: { c: {} } }, /no zone "c".*Its zones are a, b/],
  [
    { material: undefined, zones: { a: { material: { conductivity: 1 } } } },
    /no zone gives it for cell 2 at/,
  ],
  [
    {
      material: {
        conductivity: [
          [1, 2],
          [2, 1],
        ],
      },
    },
    /not positive definite/,
  ],
  [{ material: { conductivity: 'T - 5' } }, /conductivity: This comes to -4 .* with T = 1/],
  [
    { boundaries: { '*min': 'insulated', 'x*': 'insulated', ymax: 'insulated' } },
    /"xmin" get conditions from both/,
  ],
  [{ boundaries: insulated }, /Nothing sets the temperature's level/],
  [{ boundaries: { '*': { temperature: 'T' } } }, /cannot depend on the temperature/],
  [{ contacts: [{ between: ['a', 'a'], resistance: 1 }] }, /No face lies between/],
])('%j is refused', async (change, message) => {
  const refused = solve({
    mesh: {
      box: { size: [1, 1], cells: [4, 2] },
      zones: { a: { where: 'x < 0.5' }, b: { where: 'y < 0.5' } },
    },
    material: { conductivity: 1 },
    boundaries: { '*': { temperature: 1 } },
    ...change,
  });
  await expect(refused).rejects.toMatchObject({
    exitStatus: 2,
    message: expect.stringMatching(message),
  });
});

test("the Poisson multipoles reach their series' values", async () => {
  const solveWith = (sign) =>
    solve({
      mesh: { box: { size: [10, 10], cells: [100, 100] } },
      material: { conductivity: 1 },
      heatSource: `abs(x - 5) < 1 && abs(y - 5) < 1 ? 50 * ${sign} : 0`,
      boundaries: { '*': { temperature: 0 } },
    });
  expect(Math.abs((await solveWith('1')).summary.temperature.max - 65.357)).toBeLessThan(0.1);
  // Finite differences on the same grid give 13.60 and −13.55, and 6.45.
  expect((await solveWith('sign(5 - y)')).summary.temperature.max / 13.575).toBeCloseTo(1, 2);
  expect((await solveWith('sign((5 - x) * (5 - y))')).summary.temperature.max / 6.45).toBeCloseTo(
    1,
    1.7,
  );
});

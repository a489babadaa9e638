// Ordinary cases that must come out right with no numerical option set.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { erf } from '#src/expression/error-function';
import { flow } from '../support/flows.js';
import { readTable, rootOf, solve } from '../support/running.js';
import { longTest, temporaryFolder } from '../support/system.js';

const slab = (length, cells) => ({ box: { size: [length], cells: [cells] } });
const near = (value, reference, margin) => expect(Math.abs(value - reference)).toBeLessThan(margin);

function table(rows, over = 'time') {
  const path = join(temporaryFolder(), 'table.csv');
  writeFileSync(path, rows.map((row) => row.join(',')).join('\n'));
  return { table: path, over };
}

// `npm test` has the time for one thread.
describe.each([
  [1, test],
  [3, longTest],
])('on %i threads', (threads, test) => {
  const summaryOf = async (settings) => (await solve(settings, { threads })).summary;
  const flowOf = async (settings) => (await flow(settings, { threads })).summary;

  describe('latent heat', () => {
    const WAX = { density: 800, conductivity: 0.2, specificHeat: 2000 };
    const WAYS = {
      'an expression': () => ({ specificHeat: '2000 + (T > 320 && T < 321 ? 2e5 : 0)' }),
      'a narrow bell': () => ({
        specificHeat: '2000 + 2e5/(0.01*sqrt(pi))*exp(-((T - 320)/0.01)^2)',
      }),
      'a table': () => ({
        specificHeat: table(
          [
            [320, 2000],
            [320.1, 2002000],
            [320.2, 2000],
          ],
          'temperature',
        ),
      }),
      melting: () => ({ melting: { latentHeat: 2e5, range: [320, 320] } }),
    };
    const TIMES = [
      { step: 300 },
      { step: 7 },
      { adaptive: true },
      { step: 60, scheme: 'crankNicolson' },
    ];

    test.each(Object.keys(WAYS))('given by %s is taken up in any step', async (way) => {
      for (const time of TIMES) {
        const { temperature } = await summaryOf({
          mesh: slab(0.01, 4),
          material: { ...WAX, ...WAYS[way]() },
          heatSource: 8e5,
          initial: { temperature: 300 },
          boundaries: { '*': 'insulated' },
          time: { end: 300, ...time },
        });
        // 300 kJ/kg go in, and 200 of them melt it.
        near(temperature.mean, 350, 1e-3);
      }
    });

    test.each([{ step: 10 }, { adaptive: true }])(
      "melts a cold slab as Neumann's solution does, with %j",
      async (time) => {
        const [diffusivity, end] = [0.2 / (800 * 2000), 3600];
        const [hot, cold] = [30, 7].map((difference) => (2000 * difference) / 2e5);
        const lambda = rootOf(
          (l) => l * Math.sqrt(Math.PI) * Math.exp(l * l) - hot / erf(l) + cold / (1 - erf(l)),
          0.01,
          1,
        );
        const { liquidFraction, energy } = await summaryOf({
          mesh: slab(0.1, 200),
          material: { ...WAX, melting: { latentHeat: 2e5, range: [300, 300] } },
          initial: { temperature: 293 },
          boundaries: { xmin: { temperature: 330 }, xmax: 'insulated' },
          time: { end, ...time },
        });
        near((0.1 * liquidFraction.mean) / (2 * lambda * Math.sqrt(diffusivity * end)), 1, 0.01);
        const heat = (2 * 0.2 * 30 * Math.sqrt(end / (Math.PI * diffusivity))) / erf(lambda);
        near(energy.boundaries / heat, 1, 0.01);
        near(energy.stored / heat, 1, 0.01);
      },
    );

    test('leaves a freezing sphere with all its energy accounted for', async () => {
      const { summary, state } = await solve(
        {
          mesh: { sphere: { radius: 0.01, cells: 4 } },
          material: {
            density: 1000,
            conductivity: 2,
            specificHeat: 3000,
            melting: { latentHeat: 3.3e5, range: [272.9, 273.1] },
          },
          initial: { temperature: 280 },
          boundaries: { surface: { convection: { coefficient: 200, ambient: 253 } } },
          time: { end: 200, step: 5 },
        },
        { threads },
      );
      const enthalpy = (T) =>
        1000 * (3000 * T + 3.3e5 * Math.min(1, Math.max(0, (T - 272.9) / 0.2)));
      const { temperature, volumes } = state();
      const stored = volumes.reduce(
        (sum, volume, cell) => sum + volume * (enthalpy(temperature[cell]) - enthalpy(280)),
        0,
      );
      expect(summary.liquidFraction.mean).toBeGreaterThan(0.05);
      expect(summary.liquidFraction.mean).toBeLessThan(0.7);
      near(summary.energy.boundaries / stored, 1, 1e-6);
    });
  });

  describe('the solver', () => {
    test('finds the small flow of heat through copper and insulation in series', async () => {
      const { heatFlow } = await summaryOf({
        mesh: { box: { size: [0.1, 0.1], cells: [50, 50] } },
        material: { conductivity: 'x < 0.03 || abs(x - 0.06) < 0.01 ? 400 : 1e-4' },
        boundaries: { xmin: { temperature: 300 }, xmax: { temperature: 4 }, '*': 'insulated' },
      });
      const exact = (296 * 0.1) / (0.05 / 400 + 0.05 / 1e-4);
      near(heatFlow.xmin / exact, 1, 1e-4);
      near(heatFlow.xmax / exact, -1, 1e-4);
    });

    longTest('leaves no lag in a heated block that a stream cools', async () => {
      const block = (solver) =>
        flowOf({
          mesh: {
            box: { size: [0.06, 0.01], cells: [60, 20] },
            zones: { block: { where: 'abs(x - 0.02) < 0.005 && y < 0.004' } },
          },
          material: { density: 998, viscosity: 1e-3, conductivity: 0.6, specificHeat: 4180 },
          zones: {
            block: {
              solid: { conductivity: 400, density: 8900, specificHeat: 385 },
              heatSource: 5e6,
            },
          },
          initial: { temperature: 293 },
          boundaries: {
            xmin: { massInflow: 0.05, temperature: 293 },
            xmax: { pressure: 0 },
            'y*': 'wall',
          },
          time: { end: 60, step: 1 },
          solver,
        });
      const [usual, close] = [await block({}), await block({ tolerance: 1e-7 })].map(
        ({ fields }) => fields.temperature.max - 293,
      );
      near(usual / close, 1, 1e-3);
    });

    test.each([{ step: 0.002 }, { adaptive: true }])(
      'lets a front advance where the diffusivity vanishes, with %j',
      async (time) => {
        const { probes } = await summaryOf({
          physics: 'transport',
          mesh: slab(1, 100),
          velocity: [0],
          diffusivity: 'max(scalar, 0)',
          initial: { scalar: 0 },
          boundaries: { xmin: { value: 't' }, xmax: 'zeroGradient' },
          time: { end: 0.5, ...time },
          probes: { behind: [0.1], ahead: [0.6] },
        });
        near(probes.behind.scalar, 0.4, 0.002);
        near(probes.ahead.scalar, 0, 0.002);
      },
    );
  });

  describe('time steps', () => {
    const BODY = {
      mesh: slab(1, 4),
      material: { density: 1, specificHeat: 1, conductivity: 1 },
      initial: { temperature: 300 },
      boundaries: { '*': 'insulated' },
    };
    const PULSES = {
      comparisons: () => 't > 3.333 && t < 3.343 ? 1000 : 0',
      'a bell': () => '10/(0.002*sqrt(pi))*exp(-((t - 3.333)/0.002)^2)',
      'a table': () =>
        table([
          [3.333, 0],
          [3.338, 2000],
          [3.343, 0],
        ]),
      'a train': () => 'x < 2 && mod(t, 1) > 0.99 ? 100 : 0',
    };

    test.each(Object.keys(PULSES))('take in a short pulse that is given by %s', async (way) => {
      for (const time of [{ adaptive: true }, { step: 1 }, { step: 0.07 }]) {
        const { temperature } = await summaryOf({
          ...BODY,
          heatSource: PULSES[way](),
          time: { end: 10, ...time },
        });
        near(temperature.mean, 310, 0.1);
      }
    });

    test('that are cut still end where the fixed ones would', async () => {
      const { out } = await solve(
        {
          ...BODY,
          heatSource: PULSES['a bell'](),
          time: { end: 5, step: 1 },
          probes: { p: [0.5] },
        },
        { threads },
      );
      const times = readTable(join(out, 'probes.csv')).rows.map(([time]) => time);
      expect(times).toEqual(expect.arrayContaining([0, 1, 2, 3, 4, 5]));
    });

    test.each(['boundedBdf2', 'bdf2', 'crankNicolson', 'heun'])(
      'of %s start again at a jump',
      async (scheme) => {
        for (const heatFlux of [
          't < 1 ? 100 : 0',
          table([
            [0, 100],
            [1, 100],
            [1, 0],
          ]),
        ]) {
          const { energy } = await summaryOf({
            ...BODY,
            material: { ...BODY.material, conductivity: 0.01 },
            boundaries: { xmin: { heatFlux }, xmax: 'insulated' },
            time: { end: 4, step: 0.25, scheme },
          });
          near(energy.stored, 100, 0.01);
        }
      },
    );

    test('start again where a resumed run changes a value', async () => {
      const settings = (heatSource, end) => ({ ...BODY, heatSource, time: { end, step: 0.25 } });
      const { out } = await solve(settings(100, 1), { threads });
      near(
        (await solve(settings(0, 4), { threads, out, resume: true })).summary.temperature.mean,
        400,
        0.01,
      );
    });

    test("keep a probe's history as accurate as a written state", async () => {
      const { out } = await solve(
        {
          mesh: slab(0.1, 100),
          material: { density: 7800, specificHeat: 460, conductivity: 45 },
          initial: { temperature: 'x < 0.005 ? 1300 : 300' },
          boundaries: { '*': 'insulated' },
          time: { end: 3600, adaptive: true },
          probes: { p: [0.0105] },
        },
        { threads },
      );
      for (const [time, value] of readTable(join(out, 'probes.csv')).rows.filter(
        ([t]) => t > 0 && t < 60,
      )) {
        const spread = 2 * Math.sqrt((45 / (7800 * 460)) * time);
        near(value, 300 + 500 * (erf(0.0155 / spread) - erf(0.0055 / spread)), 4);
      }
    });

    test('that follow the Courant number also follow a day and a night', async () => {
      const { probes } = await flowOf({
        mesh: { box: { size: [0.1, 0.5], cells: [1, 100] } },
        material: { density: 1000, viscosity: 1e-3, conductivity: 0.6, specificHeat: 4180 },
        initial: { temperature: 290 },
        boundaries: { ymax: { temperature: '290 + 10*sin(2*pi*t/86400)' }, '*': 'wall' },
        time: { end: 864000, courant: 0.5 },
        probes: { p: [0.05, 0.45] },
      });
      // The thermal wave of a deep body, 5 cm down.
      const depth = 0.05 * Math.sqrt((Math.PI / 86400) * (4180e3 / 0.6));
      near(probes.p.temperature, 290 - 10 * Math.exp(-depth) * Math.sin(depth), 0.05);
    });

    test('that follow the Courant number do not jump over a short inflow', async () => {
      const { fields } = await flowOf({
        mesh: { box: { size: [1, 0.1], cells: [20, 2] } },
        material: { density: 1, viscosity: 0.01 },
        scalars: { dye: { diffusivity: 1e-6 } },
        boundaries: {
          xmin: {
            massInflow: table([
              [50, 0],
              [50.2, 0.1],
              [50.5, 0.1],
              [50.7, 0],
            ]),
            scalars: { dye: { value: 1 } },
          },
          xmax: { pressure: 0 },
          'y*': 'slip',
        },
        time: { end: 100, courant: 0.5 },
      });
      near(fields.dye.mean, 0.5, 0.005);
    });
  });

  describe('bounds', () => {
    test('hold for a sheet that is quenched in long steps', async () => {
      const { out } = await solve(
        {
          mesh: slab(0.001, 10),
          material: { density: 8900, specificHeat: 385, conductivity: 400 },
          initial: { temperature: 900 },
          boundaries: { '*': { convection: { coefficient: 5000, ambient: 300 } } },
          time: { end: 5, step: 1 },
          probes: { middle: [0.0005] },
        },
        { threads },
      );
      expect(
        Math.min(...readTable(join(out, 'probes.csv')).rows.map(([, T]) => T)),
      ).toBeGreaterThan(300 - 0.6);
    });

    test('hold for a slug at a Courant number of 1, which stays sharp', async () => {
      const { fields } = await summaryOf({
        physics: 'transport',
        mesh: slab(10, 200),
        velocity: [1],
        initial: { scalar: '1 < x && x < 3' },
        boundaries: { xmin: { value: 0 }, xmax: 'zeroGradient' },
        time: { end: 5, step: 0.05 },
      });
      near(fields.scalar.min, 0, 1e-3);
      near(fields.scalar.max, 1, 1e-3);
      near(fields.scalar.mean, 0.2, 1e-5);
    });

    test('hold for a dye in long steps of a flow', async () => {
      const { fields } = await flowOf({
        mesh: { box: { size: [10, 1], cells: [50, 1] } },
        material: { density: 1, viscosity: 0.01 },
        scalars: { dye: { diffusivity: 1e-9, initial: '1 < x && x < 3' } },
        boundaries: {
          xmin: { velocity: [1, 0], scalars: { dye: { value: 0 } } },
          xmax: { pressure: 0 },
          'y*': 'slip',
        },
        time: { end: 3, step: 1 },
      });
      expect(Math.max(-fields.dye.min, fields.dye.max - 1)).toBeLessThan(1e-3);
    });

    test.each([undefined, { end: 0.2, step: 0.02 }])(
      'hold in graphite whose planes are tilted, with the time %j',
      async (time) => {
        const { temperature } = await summaryOf({
          mesh: {
            box: { size: [0.02, 0.02], cells: [40, 40] },
            patches: { hot: { where: 'abs(x - 0.01) < 0.002', from: 'ymin' } },
          },
          material: {
            conductivity: [
              [1276.5, 732.3],
              [732.3, 431],
            ],
            density: 2200,
            specificHeat: 710,
          },
          boundaries: { hot: { temperature: 400 }, ymin: 'insulated', '*': { temperature: 300 } },
          ...(time && { time, initial: { temperature: 300 } }),
        });
        expect(temperature.min).toBeGreaterThan(300 - 0.1);
        expect(temperature.max).toBeLessThan(400 + 0.1);
      },
    );
  });

  describe('probes', () => {
    test('read a held wall, and nothing colder than the body behind it', async () => {
      const { probes } = await summaryOf({
        mesh: slab(0.1, 20),
        material: { conductivity: 1, density: 2000, specificHeat: 1000 },
        initial: { temperature: 300 },
        boundaries: { xmin: { temperature: 400 }, xmax: 'insulated' },
        time: { end: 1, step: 0.1 },
        probes: { wall: [0], near: [0.004], behind: [0.009] },
      });
      expect(probes.wall.temperature).toBeCloseTo(400, 9);
      expect(Math.min(probes.near.temperature, probes.behind.temperature)).toBeGreaterThanOrEqual(
        300 - 1e-6,
      );
    });

    test('read no slip on a wall, and no more than the fastest cell', async () => {
      const set = {
        'mesh.box.cells': [16, 16],
        gravity: [0, -7.1e4],
        lines: { across: { from: [0, 0.5], to: [1, 0.5], points: 201 } },
      };
      const { summary, table: read } = await flow('heated-cavity', { set, threads });
      const speeds = read('lines').map((row) => Math.abs(row['velocity.y']));
      expect(speeds[0]).toBeLessThan(1e-9);
      expect(Math.max(...speeds)).toBeLessThanOrEqual(summary.fields.velocity.max);
    });

    test('read a thin coat on a ball, in any direction', async () => {
      const directions = [
        [1, 0, 0],
        [1, 1, 1],
        [0.3, -0.8, 0.52],
        [-0.1, 0.05, 0.99],
      ];
      const at = (radius) =>
        directions.map((way, k) => [
          `${radius}-${k}`,
          way.map((part) => (radius * part) / Math.hypot(...way)),
        ]);
      const { probes } = await summaryOf({
        mesh: {
          sphere: {
            radius: 0.05,
            cells: 13,
            layers: [
              { name: 'steel', radius: 0.0499 },
              { name: 'coat', cells: 4 },
            ],
          },
        },
        zones: {
          steel: { material: { conductivity: 40 }, heatSource: 6e7 },
          coat: { material: { conductivity: 1 } },
        },
        boundaries: { surface: { temperature: 300 } },
        probes: Object.fromEntries([...at(0.05), ...at(0.04995)]),
      });
      for (const [name, { temperature }] of Object.entries(probes))
        near(temperature, 300 + ((6e7 * 0.0499 ** 3) / 3) * (1 / parseFloat(name) - 1 / 0.05), 1);
    });
  });

  describe('the problem as described', () => {
    const spot = (power) =>
      `${power}/(2*pi*0.0002^2)*exp(-((x - 0.01)^2 + (y - 0.01)^2)/(2*0.0002^2))`;

    test.each([5, 20, 21, 100])('has all of a narrow source, on %i² cells', async (n) => {
      const { energy } = await summaryOf({
        mesh: { box: { size: [0.02, 0.02], cells: [n, n] } },
        material: { conductivity: 20 },
        heatSource: spot(100),
        boundaries: { '*': { temperature: 300 } },
      });
      near(energy.sources, 100, 0.5);
    });

    test('has all of a narrow beam on a patch, and of a ball of source inside', async () => {
      const { energy, heatFlow } = await summaryOf({
        mesh: { box: { size: [0.02, 0.02, 0.02], cells: [6, 7, 5] } },
        material: { conductivity: 20 },
        heatSource: 'hypot(x - 0.007, y - 0.011, z - 0.01) < 0.002 ? 1e9 : 0',
        boundaries: { zmax: { heatFlux: spot(100) }, '*': { temperature: 300 } },
      });
      near(heatFlow.zmax, 100, 0.5);
      near(energy.sources / ((4 / 3) * Math.PI * 8), 1, 0.01);
    });

    test('has spherical sides where the edges are arcs about one centre', async () => {
      const signs = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => [1, 2, 4].map((bit) => (k & bit ? 1 : -1)));
      const vertices = [0.5, 1].flatMap((radius) =>
        signs.map((corner) => corner.map((sign) => (sign * radius) / Math.sqrt(3))),
      );
      const sides = [
        [1, 2, 4],
        [2, 4, 1],
        [4, 1, 2],
      ].flatMap(([a, b, c]) => [0, c].map((first) => [first, first + a, first + a + b, first + b]));
      const outer = (side) => side.map((vertex) => vertex + 8);
      const edges = vertices.flatMap((_, from) =>
        [1, 2, 4]
          .filter((bit) => !(from & bit))
          .map((bit) => ({ between: [from, from + bit], centre: [0, 0, 0] })),
      );
      const blocks = sides.map((side) => ({
        corners: [...side, ...outer(side)],
        cells: [10, 10, 10],
      }));
      const { heatFlow } = await summaryOf({
        mesh: {
          blocks: { vertices, edges, blocks, patches: { inner: sides, outer: sides.map(outer) } },
        },
        material: { conductivity: 1 },
        boundaries: { inner: { temperature: 400 }, outer: { temperature: 300 } },
      });
      near(heatFlow.inner / (400 * Math.PI), 1, 0.01);
    });

    test('gives a face to the first pick, though the names are numbers', async () => {
      const file = join(temporaryFolder(), 'case.yaml');
      writeFileSync(
        file,
        `physics: conduction
mesh:
  box: { size: [1, 1], cells: [10, 10] }
  patches: { 20: { where: x < 0.6, from: ymin }, 10: { where: x > 0.4, from: ymin } }
material: { conductivity: 1 }
boundaries: { 20: { heatFlux: 100 }, 10: { temperature: 0 }, '*': insulated }`,
      );
      near((await summaryOf(file)).heatFlow[20], 60, 1e-6);
    });
  });
});

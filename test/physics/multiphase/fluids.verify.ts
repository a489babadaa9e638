// The cases of Ferreira (2019), Bartholomew (2017), Oliveira and Issa (2003), and Lee and Lyczkowski.
import { test } from 'vitest';
import { flow, flowByCommand } from '../../support/flows.js';
import { crossings, recordBooks, settingsOf } from '../../support/phases.js';
import { maxDifference } from '../../support/running.js';
import { rowsOf } from '../../support/verification.js';

const alongX = (vectors) => [...vectors].filter((_, k) => k % 3 === 0);
const centres = (length, count) =>
  Array.from({ length: count }, (_, k) => ((k + 0.5) * length) / count);

test('twin phases flow as one fluid', async () => {
  const { mesh, boundaries, schemes } = settingsOf('step-twin-phases');
  const one = await flow({
    mesh,
    schemes,
    material: { density: 1000, viscosity: 0.01 },
    boundaries: {
      inlet: { velocity: boundaries.inlet.velocity },
      outlet: { pressure: 0 },
      '*': 'wall',
    },
    solver: { tolerance: 1e-9 },
  });
  const twins = await flowByCommand('step-twin-phases');
  const rows = rowsOf('Step of Ferreira (2019), twin phases', 'Our solver for one fluid');
  const difference = maxDifference(twins.cells()['velocity.twin'], one.cells().velocity);
  rows.within(1e-5, 'Velocity, over the mean', difference / 0.5);
  recordBooks(rows, twins.summary);
});

/** The step with its drops in one phase. */
function unsplit() {
  const { phases, boundaries } = settingsOf('step-split-phase');
  return {
    phases: { oil: phases.oil, drops: phases.drops },
    pairs: { 'drops in oil': { drag: 'schillerNaumann' } },
    'boundaries.inlet': { ...boundaries.inlet, phases: { drops: { fraction: 0.1 } } },
  };
}

test('splitting a phase changes nothing', async () => {
  const [split, whole] = await Promise.all(
    [{}, unsplit()].map((set) => flowByCommand('step-split-phase', set, 1)),
  );
  const { 'fraction.drops': drops, 'fraction.more': more } = split.cells();
  const rows = rowsOf('Step of Ferreira (2019), split phase', 'Invariance');
  const sums = drops.map((fraction, cell) => fraction + more[cell]);
  rows.within(1e-6, 'Summed fraction', maxDifference(sums, whole.cells()['fraction.drops']));
  recordBooks(rows, split.summary);
});

test('the steady flow does not depend on the step', async () => {
  const { blocks } = settingsOf('step-split-phase').mesh.blocks;
  const coarse = blocks.map(({ corners, cells }) => ({ corners, cells: [cells[0] / 4, 4] }));
  const [short, long] = await Promise.all(
    [0.02, 0.04].map(async (step) => {
      const set = {
        ...unsplit(),
        'mesh.blocks.blocks': coarse,
        time: { end: 40, step, scheme: 'implicitEuler' },
        solver: { algorithm: 'coupled', tolerance: 0.01 },
        schemes: { convection: 'fromm' },
        output: {},
      };
      return (await flowByCommand('step-split-phase', set, 1)).cells();
    }),
  );
  const rows = rowsOf('Step of Ferreira (2019), steady, 420 cells', 'Invariance');
  const change = (name) => maxDifference(short[name], long[name]);
  rows.within(1e-6, 'Velocity, for twice the step', change('velocity.drops') / 0.5);
  rows.within(1e-6, 'Fraction, for twice the step', change('fraction.drops') / 0.1);
});

test.each([50, 1e3, 1e6])('a density ratio of %i', async (density) => {
  const run = await flowByCommand('density-jump', { 'phases.heavy.density': density });
  const { pressure, 'fraction.heavy': heavy } = run.cells();
  const errors = pressure.slice(1).map((next, k) => {
    const mean = 1 + (density - 1) * 0.5 * (heavy[k] + heavy[k + 1]);
    return Math.abs((next - pressure[k]) / 0.01 + mean) / density;
  });
  const rows = rowsOf(`Density jump of Bartholomew (2017), ratio ${density}`, 'Exact');
  rows.atMost(0.1, 'Error of dp/dx, over the heavy one', Math.max(...errors));
  rows.within(0.01, 'Interface', crossings(centres(1, 100), [...heavy], 0.5)[0], 0.5);
});

test('a pulse rides along as a passive scalar does', async () => {
  const cells = (await flowByCommand('advected-pulse')).cells();
  // An explicit step of a limited scalar may have a Courant number of 1/3 at most.
  const step = 0.00125;
  const slower = (await flowByCommand('advected-pulse', { 'time.step': step })).cells();
  const scalar = await flow({
    physics: 'transport',
    mesh: { box: { size: [1], cells: [200] } },
    velocity: [1],
    initial: { scalar: 'x > 0.25 && x < 0.5 ? 0.9 : 0.1' },
    boundaries: { xmin: { value: 0.1 }, xmax: 'zeroGradient' },
    schemes: { convection: 'vanLeer' },
    time: { end: 0.25, step, scheme: 'heun' },
  });
  const rows = rowsOf('Advected pulse of Bartholomew (2017)', 'Invariance');
  rows.within(
    1e-10,
    'Fraction less the scalar',
    maxDifference(slower['fraction.twin'], scalar.cells().scalar),
  );
  rows.within(
    1e-10,
    'Velocity less 1',
    maxDifference(alongX(cells['velocity.twin']), Array(200).fill(1)),
  );
});

test.each([
  [1, 1.33e-3],
  [10, 1.09e-2],
  [100, 5.96e-2],
  [1000, 0.192],
])('slip relaxes at Re %i', async (reynolds, distance) => {
  // The slip is gone well within this length.
  const [length, count] = [(reynolds < 100 ? 6 : 12) * distance, 5000];
  const run = await flowByCommand(
    'slip-relaxation',
    {
      mesh: { box: { size: [length], cells: [count] } },
      'phases.gas.viscosity': 5e-5 / reynolds,
      'time.end': 1.6 * length,
      probes: { outlet: [0.99 * length] },
    },
    1,
  );
  const { probes, patches } = run.summary;
  const [gas, particles] = ['gas', 'particles'].map((name) =>
    alongX(run.cells()[`velocity.${name}`]),
  );
  const rows = rowsOf(
    `Slip relaxation of Bartholomew (2017), Re ${reynolds}`,
    'Steady equations, solved for this project',
  );
  rows.withinShare(0.001, 'Final velocity', probes.outlet['velocity.particles'][0], 0.95);
  rows.withinShare(0.001, 'Final fraction', probes.outlet['fraction.particles'], 0.05 / 0.95);
  // At Re 1 the gas's viscous stress at the inlet bears 1% of the change in momentum.
  rows.withinShare(0.01, 'Drop in normal stress', -patches.xmin.force[0], 2.205);
  const slips = gas.map((speed, k) => speed - particles[k]);
  rows.withinShare(
    0.03,
    'Distance to a slip of 0.05',
    crossings(centres(length, count), slips, 0.05)[0],
    distance,
  );
});

test('particles lag by their terminal speed', async () => {
  const { below, above } = (await flowByCommand('vertical-slip', {}, 1)).summary.probes;
  const [[gas], [particles]] = [above['velocity.gas'], above['velocity.particles']];
  const rows = rowsOf('Vertical slip of Bartholomew (2017)', 'Force balance');
  rows.withinShare(0.002, 'Slip', gas - particles, Math.sqrt((4e-4 * 99 * 9.81) / (3 * 0.44)));
  rows.withinShare(0.002, 'Fraction', above['fraction.particles'], 0.10735);
  rows.withinShare(0.002, 'Velocity of the gas', gas, 1.00824);
  rows.withinShare(0.002, '−dp/dx', (below.pressure - above.pressure) / 0.02, 114.07);
});

test.each([
  [50, 20],
  [100, 40],
])('liquids stratify on %i × %i', async (across, up) => {
  const { summary, cells } = await flowByCommand('stratification', {
    'mesh.box.cells': [across, up],
  });
  const oil = [...cells()['fraction.oil']].filter((_, cell) => cell % across === across - 1);
  const rows = rowsOf(
    `Stratification of Oliveira and Issa (2003), ${across} × ${up}`,
    'Oliveira and Issa (2003)',
  );
  rows.within(0.05, 'Height of the interface', crossings(centres(1, up), oil, 0.5)[0], 0.5);
  rows.atMost(
    3,
    'Mixed cells at the outlet',
    oil.filter((share) => share > 0.05 && share < 0.95).length,
  );
  recordBooks(rows, summary);
});

test('the drops rise at their terminal speed', async () => {
  const { summary } = await flowByCommand('stratification', {
    mesh: { box: { size: [0.2], cells: [40] } },
    gravity: [-9.8],
    initial: { fractions: { oil: 0.5 } },
    boundaries: { '*': 'wall' },
    time: { end: 1.5, step: 0.01 },
    lines: {},
    probes: { middle: [0.1] },
  });
  const { 'velocity.oil': oil, 'velocity.water': water } = summary.probes.middle;
  rowsOf(
    'Stratification of Oliveira and Issa (2003), at rest',
    'Oliveira and Issa (2003)',
  ).withinShare(0.005, 'Slip', oil[0] - water[0], 0.0307);
});

test('water falls out of steam', async () => {
  const { summary, table, cells } = await flowByCommand('steam-water');
  const rows = rowsOf('Steam and water of Lee and Lyczkowski', 'Exact');
  const early = table('probes').find(({ time }) => time > 0.04999);
  rows.withinShare(0.02, 'Fall at 0.05 s', -early['middle.velocity.water.x'], 0.378);
  rows.within(
    0.001,
    'Final level',
    crossings(centres(0.1, 100), [...cells()['fraction.water']], 0.5)[0],
    0.06,
  );
  rows.withinShare(
    0.01,
    'Pressure at the base',
    summary.patches.xmin.pressure - summary.patches.xmax.pressure,
    564.3,
  );
  recordBooks(rows, summary);

  const probes = { bottom: [0.005], top: [0.095] };
  const history = (
    await flowByCommand('steam-water', { 'mesh.box.cells': [10], 'time.end': 0.4, probes })
  ).table('probes');
  const timeTo = (column) => history.find((row) => row[column] > 0.99)?.time ?? Infinity;
  rows
    .from('Lee and Lyczkowski')
    .atMost(0.21, 'Time to 99% water at the base, 10 cells', timeTo('bottom.fraction.water'));
  rows
    .from('Lee and Lyczkowski')
    .atMost(0.3, 'Time to 99% steam at the top, 10 cells', timeTo('top.fraction.steam'));
});

test('a small wave moves and grows at the characteristic speeds', async () => {
  const count = 200;
  const settings = {
    physics: 'multiphase',
    formulation: 'basic',
    mesh: { box: { size: [1], cells: [count] }, periodic: [['xmin', 'xmax']] },
    phases: { gas: { density: 1, viscosity: 0 }, liquid: { density: 1000, viscosity: 0 } },
    pairs: { 'liquid in gas': { drag: 'none' } },
    initial: {
      fractions: { liquid: '0.3 + 1e-5 * cos(2*pi*x)' },
      velocities: { gas: [3], liquid: [1] },
    },
  };
  // With c = a ± ib, the mode's amplitude is cosh(kbt) exp(−ikat), but for a start off either root.
  const { cells } = await flow({ ...settings, time: { end: 1, step: 0.001 } });
  const fractions = cells()['fraction.liquid'];
  const [cosine, sine] = [Math.cos, Math.sin].map((wave) =>
    centres(1, count).reduce(
      (sum, x, k) => sum + (2e5 * fractions[k] * wave(2 * Math.PI * x)) / count,
      0,
    ),
  );
  const rows = rowsOf('Characteristic speeds of the basic equations', 'Exact');
  rows.within(1e-3, 'Real part', 1 + Math.atan2(sine, cosine) / (2 * Math.PI), 1.00086);
  rows.withinShare(
    0.02,
    'Imaginary part',
    Math.acosh(Math.hypot(cosine, sine)) / (2 * Math.PI),
    0.04139,
  );
});

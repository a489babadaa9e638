import { describe, expect, test } from 'vitest';
import { flow, flowByCommand } from '../../support/flows.js';
import { gmshMesh, testWithGmsh } from '../../support/gmsh.js';
import { rowsOf } from '../../support/verification.js';
import { chokedFlux, crossings, INVISCID_AIR, periodOf, pitotRatio, soundSpeed } from './exact.js';

const EXACT = 'Exact';
const column = (rows, name) => rows.map((row) => row[name]);
const relativeImbalance = ({ imbalance }, content) => Math.abs(imbalance) / content;

function checkSod(rows, { probes, balances }, volume) {
  for (const [name, density] of [
    ['expanded', 0.426319],
    ['shocked', 0.265574],
  ]) {
    rows.withinShare(0.01, `Pressure, ${name}`, probes[name].pressure, 0.30313);
    rows.withinShare(0.01, `Velocity, ${name}`, probes[name].velocity[0], 0.927453);
    rows.withinShare(0.01, `Density, ${name}`, probes[name].density, density);
  }
  rows.atMost(1e-10, 'Mass lost', relativeImbalance(balances.mass, 0.5625 * volume));
  rows.atMost(1e-10, 'Energy lost', relativeImbalance(balances.energy, 1.375 * volume));
}

const shockOf = (line) =>
  crossings(column(line, 'x'), column(line, 'pressure'), 0.5 * (0.30313 + 0.1))[0];

describe.each([1, 3])('on %i threads', (threads) => {
  const run = (name, set) => flowByCommand(name, set, threads);
  const rowsFor = (name, source = EXACT) =>
    rowsOf(`${name}, ${threads} thread${threads > 1 ? 's' : ''}`, source);

  test("Sod's tube", async () => {
    const { summary, table } = await run('sod');
    checkSod(rowsFor("Sod's tube"), summary, 1);
    rowsFor("Sod's tube").within(2 / 400, 'Place of the shock', shockOf(table('lines')), 0.85043);
  });

  test('the nozzle', async () => {
    const rows = rowsFor('Laval nozzle');
    const shocked = await run('nozzle');
    const line = shocked.table('lines');
    rows.withinShare(
      0.01,
      'Mass flux in the throat',
      shocked.summary.patches.inlet.massFlow / 0.005,
      chokedFlux(1e5, 300),
    );
    rows.within(
      2 / 200,
      'Place of the shock',
      crossings(column(line, 'x'), column(line, 'mach'), 1)[1],
      0.8163,
    );
    const { summary, table } = await run('nozzle', { 'boundaries.outlet.pressure': 5000 });
    rows.withinShare(0.01, 'Supersonic exit, Mach number', table('lines').at(-1).mach, 2.1972);
    rows.withinShare(0.01, 'Supersonic exit, pressure', summary.patches.outlet.pressure, 9393.3);
  });

  test('the standing wave', async () => {
    const rows = rowsFor('Standing wave');
    const history = (await run('standing-wave')).table('probes');
    const swing = (name) => Math.max(...column(history, name)) - Math.min(...column(history, name));
    rows.withinShare(0.002, 'Period', periodOf(history, 'end.pressure', 1e5), 2 / soundSpeed(300));
    rows.withinShare(0.002, 'p′/u′', swing('end.pressure') / swing('middle.velocity.x'), 403.239);
  });

  test('the wave that passes into finer cells', async () => {
    const pressures = column((await run('acoustic-wave')).table('lines'), 'pressure');
    for (const [where, first] of [
      ['coarse', 100],
      ['fine', 300],
    ]) {
      const wave = pressures.slice(first, first + 100);
      const amplitude = (Math.max(...wave) - Math.min(...wave)) / 2;
      rowsFor('Acoustic wave of Bartholomew (2017)').withinShare(
        0.01,
        `Amplitude in the ${where} cells`,
        amplitude,
        4.324,
      );
    }
  });

  test.each([null, 'basic'])("Ransom's faucet, with the formulation %s", async (formulation) => {
    const { probes } = (await run('faucet', { formulation })).summary;
    for (const [name, x] of Object.entries({ a: 3, b: 5, c: 9 }))
      rowsFor(`Faucet, ${formulation ?? 'default'} set`).within(
        1e-3,
        `Air at ${x} m`,
        probes[name]['fraction.air'],
        1 - 8 / Math.sqrt(100 + 2 * 9.81 * x),
      );
  });

  test('thermal relaxation', async () => {
    const { middle } = (await run('thermal-relaxation')).summary.probes;
    rowsFor('Thermal relaxation').within(0.05, 'Gas', middle['temperature.gas'], 344.302);
    rowsFor('Thermal relaxation').within(0.05, 'Solid', middle['temperature.solid'], 303.308);
  });

  test.each([
    [0.01, 'none', 118.55],
    [0.1, 'none', 39.427],
    [0.5, 'none', 23.65],
    [0.1, 1e9, 33.325],
  ])(
    "Wood's speed at a fraction of %f, with the heat transfer %s",
    async (air, heatTransfer, speed) => {
      const pair = { drag: 'constant', coefficient: 1e10, heatTransfer };
      const { table, summary } = await run('bubbly-sound', {
        'initial.fractions.air': air,
        pairs: { 'air in water': pair },
        'time.end': 2 / speed,
      });
      const rows = rowsFor("Wood's speed");
      const kind = heatTransfer === 'none' ? 'adiabatic' : 'isothermal';
      rows.withinShare(
        0.01,
        `${air} of ${kind} air`,
        2 / periodOf(table('probes'), 'end.pressure', 1e5),
        speed,
      );
      for (const phase of Object.values(summary.phases))
        expect(relativeImbalance(phase, phase.mass)).toBeLessThan(1e-10);
      expect(relativeImbalance(summary.balances.energy, 1e9 * (1 - air))).toBeLessThan(1e-10);
    },
  );

  test('the boiling pipe', async () => {
    const rows = rowsFor('Boiling pipe');
    const { probes, patches } = (await run('boiling-pipe')).summary;
    rows.withinShare(0.005, 'Exit quality', -patches.xmax['massFlow.steam'] / 1000, 0.26576);
    rows.withinShare(0.005, 'Steam fraction', probes.exit['fraction.steam'], 0.87996);
    rows.withinShare(0.005, 'Speed', probes.exit['velocity.steam'][0], 8.2689);
    rows.withinShare(0.005, 'Pressure drop', patches.xmin.pressure - 7e6, 6917);
  });
});

testWithGmsh("Sod's tube on default tetrahedra", async () => {
  const file = gmshMesh(
    'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 0.015, 0.015}; Mesh.MeshSizeMax = 0.0075;',
  );
  const at = (x) => [x, 0.0075, 0.0075];
  const { summary, table } = await flowByCommand('sod', {
    mesh: { file },
    probes: { expanded: at(0.58), shocked: at(0.77) },
    lines: { tube: { from: at(0), to: at(1), points: 401 } },
  });
  const rows = rowsOf("Sod's tube, tetrahedra", EXACT);
  checkSod(rows, summary, 0.015 ** 2);
  rows.within(2 / 400, 'Place of the shock', shockOf(table('lines')), 0.85043);
});

testWithGmsh('a turbulent nozzle of default tetrahedra chokes', async () => {
  const file = gmshMesh(`SetFactory("OpenCASCADE");
    Cone(1) = {0, 0, 0, 0.05, 0, 0, 0.02, 0.01}; Cone(2) = {0.05, 0, 0, 0.1, 0, 0, 0.01, 0.015};
    BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;}; Mesh.MeshSizeMax = 0.003;`);
  const { summary } = await flow(
    {
      physics: 'compressible',
      mesh: { file, patches: { inlet: { where: 'x < 1e-6' }, outlet: { where: 'x > 0.149999' } } },
      material: { ...INVISCID_AIR, viscosity: 1.8e-5, conductivity: 0.026 },
      turbulence: { model: 'kOmegaSST' },
      boundaries: {
        inlet: { totalPressure: 5e5, totalTemperature: 300 },
        outlet: { pressure: 1e5 },
        '*': 'wall',
      },
    },
    { threads: 2 },
  );
  const ideal = Math.PI * 1e-4 * chokedFlux(5e5, 300);
  rowsOf('Turbulent nozzle, tetrahedra', 'Isentropic flow').withinShare(
    0.03,
    'Mass flow',
    summary.patches.inlet.massFlow,
    ideal,
  );
});

test('the bow shock of a cylinder at Mach 3', async () => {
  const blocks = {
    vertices: [
      [-1, 0],
      [0, 1],
      [0, 4],
      [-2.2, 0],
    ],
    blocks: [{ corners: [0, 1, 2, 3], cells: [50, 50] }],
    edges: [
      { between: [0, 1], centre: [0, 0] },
      { between: [3, 2], through: [-1.7, 2] },
    ],
    patches: { inlet: [[3, 2]], outlet: [[1, 2]] },
  };
  const inlet = { velocity: [3 * soundSpeed(300), 0], pressure: 1e5, temperature: 300 };
  const { fields } = (
    await flow({
      physics: 'compressible',
      mesh: { blocks },
      material: INVISCID_AIR,
      boundaries: { inlet, outlet: { pressure: 1e5 }, '*': 'slip' },
    })
  ).summary;
  const rows = rowsOf('Cylinder at Mach 3', EXACT);
  rows.withinShare(0.01, 'Stagnation pressure', fields.pressure.max, 1e5 * pitotRatio(3));
  rows.withinShare(0.01, 'Stagnation temperature', fields.temperature.max, 300 * 2.8);
});

test('natural convection between 960 K and 240 K', async () => {
  const { patches, fields } = (await flowByCommand('hot-cavity')).summary;
  const rows = rowsOf('Hot cavity, Ra 1e6', 'Le Quéré et al. (2005)');
  rows.withinShare(0.01, 'Nusselt number', patches.xmin.nusselt, 8.85978);
  rows.withinShare(0.005, 'Pressure over its first value', fields.pressure.mean / 101325, 0.856338);
});

describe('the five sets', () => {
  const slipOf = ({ middle }) => middle['velocity.steam'][0] - middle['velocity.water'][0];
  const early = { 'time.end': 0.05 };

  test('Rudinger and Chang give bubbles no buoyancy', async () => {
    const { probes } = (
      await flowByCommand('steam-water', { ...early, formulation: 'rudingerChang' })
    ).summary;
    rowsOf('Separation, Rudinger-Chang set', EXACT).withinShare(
      0.01,
      'Slip',
      slipOf(probes),
      (-0.4 * 0.598 * 9.81) / 1000,
    );
  });

  test("Hancox's virtual mass slows the slip", async () => {
    const { probes } = (await flowByCommand('steam-water', { ...early, formulation: 'hancox' }))
      .summary;
    const inertia = 0.24 * (0.4 * 958.4 + 0.6 * 0.598) + 0.5 * 0.4 * 958.4;
    const exact =
      ((0.24 * (958.4 - 0.598) * 9.81) / 1000) * (1 - Math.exp((-0.05 * 1000) / inertia));
    rowsOf('Separation, Hancox set', EXACT).withinShare(
      0.01,
      'Slip at 0.05 s',
      slipOf(probes),
      exact,
    );
  });

  test("Soo's fractions travel as waves", async () => {
    const { table } = await flowByCommand('steam-water', {
      formulation: 'soo',
      gravity: null,
      pairs: { 'water and steam': { drag: 'none' } },
      initial: { pressure: 1.013e5, fractions: { steam: '0.4 + 0.001*cos(pi*x/0.1)' } },
      time: { end: 0.02, step: 1e-4 },
      probes: { end: [0.001] },
    });
    const speed = 0.2 / periodOf(table('probes'), 'end.fraction.steam', 0.4);
    rowsOf('Void wave, Soo set', EXACT).withinShare(0.01, 'Speed', speed, 16.25);
  });

  test.each([1, 3])("Gidaspow's slip falls by K/(α ρ) a metre, on %i threads", async (threads) => {
    const feed = (velocity) => ({ velocity: [velocity], fraction: 0.5 });
    const { summary } = await flow(
      {
        physics: 'multiphase',
        formulation: 'gidaspow',
        mesh: { box: { size: [1], cells: [100] } },
        phases: { steam: { density: 2, viscosity: 0 }, water: { density: 1000, viscosity: 0 } },
        pairs: { 'water and steam': { drag: 'constant', coefficient: 0.4 } },
        initial: { fractions: { steam: 0.5 }, velocities: { steam: [20], water: [20] } },
        boundaries: {
          xmin: { phases: { steam: feed(20.2), water: feed(20) } },
          xmax: { pressure: 0 },
        },
        time: { end: 0.1, courant: 0.5 },
        probes: { middle: [0.25], late: [0.8] },
      },
      { threads },
    );
    const rows = rowsOf(`Fading slip, Gidaspow set, on ${threads}`, EXACT);
    rows.withinShare(0.01, 'Slip at 0.25 m', slipOf(summary.probes), 0.2 - 0.4 * 0.25);
    rows.within(1e-6, 'Slip at 0.8 m', slipOf({ middle: summary.probes.late }));
  });
});

test('the slugging bed', async () => {
  const { summary } = await flowByCommand('slugging-bed', {}, 1);
  const { xmin, xmax } = summary.averages.patches;
  const borne = xmin.pressure - xmax.pressure + xmin.solidsPressure;
  rowsOf('Slugging bed', 'Balance of forces').withinShare(
    0.02,
    'Weight that is borne',
    borne,
    2072,
  );
});

test('the flashing jet', async () => {
  const { patches, balances } = (await flowByCommand('flashing-jet', {}, 1)).summary;
  const rows = rowsOf('Flashing jet', 'Conservation');
  rows.withinShare(
    0.005,
    'Mass flow',
    patches.nozzle['massFlow.water'] + patches.nozzle['massFlow.steam'],
    2.4,
  );
  rows.atMost(1e-4, 'Energy lost', relativeImbalance(balances.energy, balances.energy.stored));
});

// The beds of Liu and Wang, Liu and Hinrichsen (2014), and Bartholomew (2017).
import { test } from 'vitest';
import { flowByCommand } from '../../support/flows.js';
import { crossings, recordBooks, settingsOf } from '../../support/phases.js';
import { maxDifference } from '../../support/running.js';
import { rowsOf } from '../../support/verification.js';

/** The papers give their results only as figures. */
const DERIVED = 'Force balance, solved for this project';
const G = 9.81;

const worstShare = (values, expected) =>
  Math.max(...values.map((value) => Math.abs(value / expected - 1)));
const frontsOf = (layers, level) => crossings(layers.height, layers['fraction.solids'], level);

test.each([
  [0.1, 0.595, 0.2642, 0.034],
  [0.15, 0.686, 0.2318, 0.0647],
  [0.2, 0.723, 0.1964, 0.0983],
])('solids are settling at t = %f', async (end, speed, top, packed) => {
  const probes = { middle: [0.025, (top + packed) / 2] };
  const { summary } = await flowByCommand('settling', { 'time.end': end, probes });
  const rows = rowsOf(`Settling of Liu and Wang, t = ${end}`, DERIVED);
  rows.withinShare(0.02, 'Fall speed', -summary.probes.middle['velocity.solids'][1], speed);
  rows.within(0.015, 'Top front', frontsOf(summary.layers, 0.15).at(-1), top);
  rows.within(0.015, 'Packing front', frontsOf(summary.layers, 0.458)[0], packed);
});

test('solids have settled', async () => {
  const { summary } = await flowByCommand('settling', { 'time.end': 8 }, 1);
  const rows = rowsOf('Settling of Liu and Wang, at rest', DERIVED);
  rows.within(0.0075, 'Height', frontsOf(summary.layers, 0.308)[0], 0.1461);
  rows.within(0.002, 'Fraction at the base', summary.layers['fraction.solids'][0], 0.6167);
  rows.withinShare(0.02, 'Solids pressure at the base', summary.patches.ymin.solidsPressure, 1765);
  recordBooks(rows, summary, 0.62);
});

const NARROW_BED = {
  'mesh.box.cells': [2, 100],
  'time.end': 1,
  averages: { from: 0.5, layers: 100 },
};
const dropOf = ({ averages }) => averages.patches.ymin.pressure - 1.225 * G;

test.each([
  ['ergun', 2014.5],
  ['syamlalOBrien', 1086.8],
  ['syamlalOBrienSuperficial', 3064],
])('a frozen bed, by %s', async (drag, drop) => {
  const { summary } = await flowByCommand('fixed-bed', {
    'phases.solids.frozen': true,
    pairs: { 'solids in gas': { drag } },
    boundaries: { ...settingsOf('fixed-bed').boundaries, 'x*': 'wall' },
    time: { end: 0.04, step: 0.002 },
    'averages.from': 0.03,
  });
  const rows = rowsOf(`Bed of Liu and Wang, frozen, ${drag}`, DERIVED);
  rows.withinShare(0.01, 'Pressure drop', dropOf(summary), drop);
  rows
    .from('Conservation')
    .atMost(
      1e-6,
      'Error of a layer’s gas flux',
      worstShare(summary.layers['superficialVelocity.gas'], 0.03),
    );
});

test.each([
  [0.62, 947, 0.417],
  [0.65, 1091, 0.4],
])('a free bed that packs to %f', async (limit, drop, height) => {
  const { summary } = await flowByCommand('fixed-bed', { 'granular.packingLimit': limit }, 1);
  const rows = rowsOf(`Bed of Liu and Wang, limit ${limit}`, DERIVED);
  rows.withinShare(0.03, 'Pressure drop', dropOf(summary), drop);
  rows.within(0.005, 'Height', frontsOf(summary.layers, 0.28)[0], height);
  const { 'superficialVelocity.gas': gas, 'superficialVelocity.solids': solids } =
    summary.averages.layers;
  const fluxes = gas.map((flux, k) => flux + solids[k]);
  rows.from('Conservation').atMost(1e-6, 'Error of a layer’s flux', worstShare(fluxes, 0.03));
  recordBooks(rows, summary, limit);
});

test.each([0.62, 0.65])('first-order velocities are better, at a limit of %f', async (limit) => {
  const set = { ...NARROW_BED, 'granular.packingLimit': limit };
  const [plain, rebuilt] = await Promise.all(
    ['zeroOrder', 'firstOrder'].map((order) =>
      flowByCommand('fixed-bed', { ...set, 'schemes.reconstruction': order }, 1),
    ),
  );
  const rows = rowsOf(`Bed of Liu and Wang, limit ${limit}, 2 × 100`, 'Liu and Wang, as a trend');
  const errorOf = ({ cells }) => {
    const { 'fraction.gas': gas, 'velocity.gas': velocity } = cells();
    const layers = Array.from({ length: 100 }, (_, k) =>
      [2 * k, 2 * k + 1].map((cell) => gas[cell] * velocity[3 * cell + 1]),
    );
    return layers.reduce((sum, [left, right]) => sum + Math.abs((left + right) / 2 - 0.03), 0);
  };
  rows.atMost(
    1,
    'Error of cell velocities, first order over zeroth',
    errorOf(rebuilt) / errorOf(plain),
  );
});

/** The walls and the distributor carry the bed, on average, and mostly through the gas. */
function recordSupport(rows, { averages: { patches, layers } }, { weight, width, head, feed }) {
  const lift = -Object.values(patches).reduce((sum, { force }) => sum + force[1], 0);
  rows.withinShare(0.02, 'Support', lift / width - head, weight);
  rows.withinShare(0.1, 'Pressure drop', patches.ymin.pressure - head, weight);
  rows
    .from('Conservation')
    .atMost(
      0.01,
      'Error of a layer’s gas flux',
      worstShare(layers['superficialVelocity.gas'], feed),
    );
}

test.each([0.38, 0.46])('a bed bubbles at %f m/s', async (feed) => {
  const { summary } = await flowByCommand('bubbling-bed', {
    'mesh.box.cells': [14, 50],
    'boundaries.ymin.phases.gas.superficialVelocity': feed,
    'time.end': 20,
    averages: { from: 3, layers: 50 },
    output: {},
  });
  const rows = rowsOf(
    `Bubbling bed of Liu and Hinrichsen (2014), ${feed} m/s, 14 × 50`,
    'Weight of the bed',
  );
  recordSupport(rows, summary, { weight: 5883, width: 0.28, head: 1.2 * G, feed });
  recordBooks(rows, summary, 0.65);
});

test.each([
  [1.511, 0.3216],
  [3.55, 0.3874],
])('a jet of %f m/s', async (jet, feed) => {
  const { summary } = await flowByCommand('central-jet', {
    'mesh.box.cells': [31, 36],
    'boundaries.slot.phases.gas.superficialVelocity': jet,
    'time.end': 10,
    averages: { from: 1, layers: 36 },
    output: {},
  });
  const rows = rowsOf(
    `Central jet of Liu and Hinrichsen (2014), ${jet} m/s, 31 × 36`,
    'Weight of the bed',
  );
  recordSupport(rows, summary, { weight: 4472, width: 0.3937, head: 1.2 * G * 0.5844, feed });
  recordBooks(rows, summary, 0.65);
});

test('solids rise in the middle of a bed, and sink at its walls', async () => {
  const [across, up] = [42, 150];
  const { summary, cells } = await flowByCommand('bubbling-bed', {
    'mesh.box.cells': [across, up],
    'time.end': 12,
    averages: { from: 2, layers: 50 },
    output: {},
  });
  const { 'meanFraction.solids': solids, 'meanVelocity.solids': velocity } = cells();
  /** The mean of a quantity over some columns, from 0.15 to 0.35 m up. */
  const meanOver = (columns, valueIn) => {
    const levels = Array.from({ length: 0.2 * up }, (_, k) => Math.round(0.15 * up) + k);
    const values = levels.flatMap((level) =>
      columns.map((column) => valueIn(level * across + column)),
    );
    return values.reduce((sum, value) => sum + value) / values.length;
  };
  const [walls, middle] = [
    [0, 1, across - 2, across - 1],
    Array.from({ length: across / 3 }, (_, k) => across / 3 + k),
  ];
  const flux = (cell) => solids[cell] * velocity[3 * cell + 1];
  const rows = rowsOf(
    `Bubbling bed of Liu and Hinrichsen (2014), 0.38 m/s, ${across} × ${up}`,
    'Liu and Hinrichsen (2014), as a trend',
  );
  rows.atLeast(0.01, 'Upward flux of solids in the middle third', meanOver(middle, flux));
  rows.atLeast(0.01, 'Downward flux of solids at the walls', -meanOver(walls, flux));
  const [dense, lean] = [walls, middle].map((columns) => meanOver(columns, (cell) => solids[cell]));
  rows.atLeast(1.02, 'Fraction at the walls, over that in the middle', dense / lean);
  recordSupport(rows.from('Weight of the bed'), summary, {
    weight: 5883,
    width: 0.28,
    head: 1.2 * G,
    feed: 0.38,
  });
  recordBooks(rows, summary, 0.65);
});

test('the first bubble is symmetric, alike for the limiters, and pointed when upwinded', async () => {
  const [across, up] = settingsOf('central-jet').mesh.box.cells;
  const solidsAt = async (end, schemes) =>
    (await flowByCommand('central-jet', { 'time.end': end, schemes, output: {} })).cells()[
      'fraction.solids'
    ];
  /** The bubble's width in each row of cells. Each column's freeboard is left out. */
  const widthsWith = async (convection, fractionConvection = 'limitedLinear') => {
    const solids = await solidsAt(0.4, { convection, fractionConvection });
    const widths = Array(up).fill(0);
    for (let column = 0; column < across; column++) {
      const isClear = widths.map((_, row) => solids[row * across + column] < 0.2);
      isClear.slice(0, isClear.lastIndexOf(false)).forEach((clear, row) => (widths[row] += clear));
    }
    return widths;
  };
  const rows = rowsOf(
    `Central jet of Liu and Hinrichsen (2014), first bubble, ${across} × ${up}`,
    'Liu and Hinrichsen (2014), as a trend',
  );

  const early = await solidsAt(0.2, settingsOf('central-jet').schemes);
  const mirrored = early.map((_, cell) => early[cell + across - 1 - 2 * (cell % across)]);
  rows
    .from('Symmetry')
    .within(0.01, 'Asymmetry of the fraction at 0.2 s', maxDifference(early, mirrored));

  const bubbles = [];
  for (const limiter of ['limitedLinear', 'sweby', 'superBee', 'vanLeer', 'muscl'])
    bubbles.push(await widthsWith(limiter));
  const areas = bubbles.map((widths) => widths.reduce((sum, width) => sum + width));
  rows.atMost(0.1, 'Spread of its area over five limiters', worstShare(areas, areas[0]));

  /** Its width a fifth of the way down from its top, over its greatest. A circle has 0.8, and a triangle 0.2. */
  const bluntnessOf = (widths) => {
    const [base, top] = [
      widths.findIndex((width) => width > 0.5 * Math.max(...widths)),
      widths.findLastIndex((width) => width > 0),
    ];
    return widths[Math.round(top - 0.2 * (top - base))] / Math.max(...widths);
  };
  const upwinded = await widthsWith('upwind', 'upwind');
  rows.atMost(
    0.9,
    'Width near its top when upwinded, over that with a limiter',
    bluntnessOf(upwinded) / bluntnessOf(bubbles[0]),
  );
});

test('a riser carries what it is fed', async () => {
  const { summary } = await flowByCommand('riser', {
    'mesh.box.cells': [120, 4],
    'time.end': 10,
    averages: { from: 6, layers: 120 },
  });
  const { layers } = summary.averages;
  const rows = rowsOf('Riser of Liu and Wang, 120 × 4', 'Conservation');
  rows.withinShare(0.001, 'First inventory', summary.phases.solids.initialMass, 6.676);
  rows
    .from('Conservation')
    .atMost(0.02, 'Error of a layer’s gas flux', worstShare(layers['superficialVelocity.gas'], 4));
  rows
    .from('Conservation')
    .atMost(
      0.02,
      'Error of a layer’s solids flux',
      worstShare(layers['superficialVelocity.solids'], 138.5 / 2650),
    );
  recordBooks(rows, summary, 0.63);
});

test('a loose bed weighs on the gas', async () => {
  const { summary } = await flowByCommand('loose-bed');
  const rows = rowsOf('Fluidised bed of Bartholomew (2017)', 'Weight of the bed');
  rows.withinShare(
    0.08,
    'Pressure drop',
    summary.averages.patches.ymin.pressure - 1.28 * G * 0.6,
    2141,
  );
  recordBooks(rows, summary, 0.61);
});

test('collisions cool the grains', async () => {
  const { summary } = await flowByCommand('granular-cooling');
  const expected = 0.01 / (1 + 0.02 / 4.595e-3) ** 2;
  rowsOf('Granular cooling', 'Exact').withinShare(
    0.01,
    'Temperature',
    summary.fields.granularTemperature.mean,
    expected,
  );
});

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readVtu } from '#bench/support/read-vtu';
import { loadCase } from '#src/case/load';
import { run } from '#src/index';
import { differenceFromGhia, ghiaProbes } from '../../support/ghia.js';
import { example, maxDifference, readTable, solve } from '../../support/running.js';
import { longTest, temporaryFolder } from '../../support/system.js';

const cavity = (cells, changes = {}) => ({
  physics: 'staggered',
  mesh: { box: { size: [1, 1], cells } },
  material: { density: 1, viscosity: 0.01 },
  boundaries: { ymax: { velocity: [1, 0] }, '*': 'wall' },
  ...changes,
});

async function flowOf(settings, threads = 1) {
  const { summary, out } = await solve(settings, { threads });
  const { cellData, centres } = readVtu(join(out, summary.result));
  return { summary, out, centres, velocity: cellData.velocity, pressure: cellData.pressure };
}

test("the cavity at Re 100 matches Ghia's table", async () => {
  const { summary, out } = await flowOf(cavity([32, 32], { probes: ghiaProbes(100) }), 2);
  expect(differenceFromGhia(100, summary)).toBeLessThan(0.015);
  expect(summary.fields.pressure.mean).toBeCloseTo(0, 12);
  const { header, rows } = readTable(join(out, 'residuals.csv'));
  expect(header).toMatch(/residual,velocity.x,velocity.y,continuity,momentumNorm$/);
  expect(rows).toHaveLength(summary.iterations);
  expect(rows.at(-1)[3]).toBeLessThanOrEqual(1e-6);
});

// Kovasznay (1948), at Re 40.
const RATE = 20 - Math.sqrt(400 + 4 * Math.PI ** 2);

async function kovasznayErrors(cells, schemes) {
  const given = [`1 - exp(${RATE}*x)*cos(2*pi*y)`, `${RATE}/(2*pi)*exp(${RATE}*x)*sin(2*pi*y)`];
  const { centres, velocity, pressure } = await flowOf({
    physics: 'staggered',
    mesh: { box: { origin: [-0.5, -0.3], size: [1.5, 1], cells: [cells, cells] } },
    material: { density: 2, viscosity: 2 / 40 },
    boundaries: { '*': { velocity: given } },
    schemes,
  });
  const exactPressure = pressure.map((_, cell) => -Math.exp(2 * RATE * centres[3 * cell]));
  const level = exactPressure.reduce((a, b) => a + b) / pressure.length;
  const errors = [0, 0];
  pressure.forEach((p, cell) => {
    const size = Math.exp(RATE * centres[3 * cell]);
    const angle = 2 * Math.PI * centres[3 * cell + 1];
    errors[0] += Math.hypot(
      velocity[3 * cell] - 1 + size * Math.cos(angle),
      velocity[3 * cell + 1] - (RATE / (2 * Math.PI)) * size * Math.sin(angle),
    );
    errors[1] += Math.abs(p - exactPressure[cell] + level);
  });
  return errors.map((sum) => sum / pressure.length);
}

longTest.each([
  ['upwind', 'secondOrder', 1],
  ['central', 'secondOrder', 2],
  ['quick', 'secondOrder', 2],
  ['quick', 'fourthOrder', 2],
])(
  "%s with %s diffusion has order %i in Kovasznay's flow",
  async (convection, diffusion, order) => {
    const coarse = await kovasznayErrors(24, { convection, diffusion });
    const fine = await kovasznayErrors(48, { convection, diffusion });
    const orders = coarse.map((error, k) => Math.log2(error / fine[k]));
    // Upwind's pressure nears its order only on grids several times finer.
    for (const observed of orders.slice(0, convection === 'upwind' ? 1 : 2))
      expect(Math.abs(observed - order)).toBeLessThan(0.15);
  },
);

test.each([
  ['1, 2 and 3 threads', [6, 9], [1, 2, 3]],
  ['more threads than rows', [9, 2], [3]],
])('SCGS and SIMPLE reach one answer on %s', async (_, cells, counts) => {
  const flowBy = (algorithm, threads) => {
    const solver = { algorithm, tolerance: 1e-10 };
    return flowOf(cavity(cells, { solver, schemes: { diffusion: 'fourthOrder' } }), threads);
  };
  const reference = await flowBy('simple', 1);
  for (const threads of counts) {
    for (const algorithm of threads === 1 ? ['scgs'] : ['scgs', 'simple']) {
      const { summary, velocity, pressure } = await flowBy(algorithm, threads);
      expect(summary.threads).toBe(threads);
      expect(maxDifference(velocity, reference.velocity)).toBeLessThan(1e-8);
      expect(maxDifference(pressure, reference.pressure)).toBeLessThan(1e-8);
    }
  }
});

test('a channel a micron wide has the pressure gradient of Poiseuille flow', async () => {
  const { summary } = await flowOf({
    physics: 'staggered',
    mesh: { box: { size: [1, 5], cells: [20, 25] }, scale: 1e-6 },
    material: { density: 1000, viscosity: 1e-3 },
    boundaries: { 'x*': 'wall', 'y*': { velocity: [0, '6e-3*(x/1e-6)*(1 - x/1e-6)'] } },
    probes: { before: [0.5e-6, 2.03e-6], after: [0.5e-6, 3.03e-6] },
  });
  // 12 μU/H, less the error of a two-point wall shear.
  const { before, after } = summary.probes;
  expect(before.pressure - after.pressure).toBeCloseTo(12 / (1 + 2 / 20 ** 2), 3);
  expect(summary.patches.ymin.flowRate / 1e-9).toBeCloseTo(1, 12);
});

test('fluid between fixed walls stays at rest', async () => {
  const { summary } = await flowOf(cavity([4, 4], { boundaries: { '*': 'wall' } }));
  expect([summary.iterations, summary.fields.velocity.max]).toEqual([0, 0]);
});

test.each([
  [
    { relaxation: { velocity: 1, pressure: 1 } },
    /(velocity|pressure) diverged at iteration \d+, and is worst in cell \d+ at .*Lower solver.relaxation/,
  ],
  [{ maxIterations: 5 }, /did not converge in 5 iterations.* cell \d+ at .*Raise solver.maxIter/],
])('a failed run says why, and writes a sound state: %j', async (solver, message) => {
  const out = temporaryFolder();
  let written;
  const onProgress = (event) => event.type === 'written' && (written = event.file);
  const running = run(cavity([16, 16], { solver }), { out, threads: 2, onProgress });
  await expect(running).rejects.toMatchObject({
    exitStatus: 3,
    message: expect.stringMatching(message),
  });
  const { velocity } = readVtu(join(out, written)).cellData;
  expect(Math.max(...velocity.map(Math.abs))).toBeLessThan(1);
});

test('inflow that cannot leave is refused, with the flow through each patch', async () => {
  const boundaries = { xmin: { velocity: [2, 0] }, xmax: { velocity: [1, 0] }, 'y*': 'wall' };
  await expect(flowOf(cavity([4, 4], { boundaries }), 2)).rejects.toThrow(
    /More fluid enters than leaves.*xmin -2, xmax 1, ymin 0, ymax 0/,
  );
});

test.each([
  ['mesh={ sphere: { radius: 1, cells: 2 } }', 'a uniform 2D "box"'],
  ['mesh.box={ size: [1, 1, 1], cells: [2, 2, 2] }', 'two dimensions'],
  ['mesh.box.cells=[8, 1]', 'at least 2 cells'],
  ['mesh.box.grading=[1, 2]', 'cells of one size'],
  ['mesh.axisymmetric=true', 'a plane mesh'],
  ['mesh.periodic=[[xmin, xmax]]', 'all four sides'],
  ['mesh.patches={ slot: { where: x < 0.5 } }', 'each whole side'],
  ['time={ end: 1, step: 0.1 }', 'a steady case'],
])('%s is refused, with a pointer to the general solver', (change, reason) => {
  expect(() => loadCase(example('cavity-staggered'), [change])).toThrow(
    new RegExp(`${reason}.*physics: incompressible`),
  );
});

import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { expect, test } from 'vitest';
import { flowByCommand, orderOf } from '../../support/flows.js';
import { differenceFromGhia, ghiaProbes } from '../../support/ghia.js';
import { gmshMesh, testWithGmsh } from '../../support/gmsh.js';
import { example } from '../../support/running.js';
import { record } from '../../support/verification.js';

const MESHES = { cavity: '128²', 'cavity-triangles': 'triangles', 'cavity-skewed': 'skewed' };

test.each(Object.keys(MESHES).flatMap((name) => [100, 400, 1000].map((re) => [name, re])))(
  '%s at Re %i follows Ghia',
  async (name, re) => {
    const { summary } = await flowByCommand(name, {
      'material.viscosity': 1 / re,
      probes: ghiaProbes(re),
    });
    record({
      case: `Cavity, Re ${re}, ${MESHES[name]}`,
      quantity: 'Largest difference in centreline velocity',
      source: 'Ghia et al. (1982)',
      value: differenceFromGhia(re, summary),
      bound: 'at most',
      limit: re === 1000 ? 0.025 : 0.015,
    });
  },
);

test.each([
  [128, 0.025],
  [256, 0.01],
])('the extremes on %i² are the spectral ones', async (n, limit) => {
  const { summary, cells } = await flowByCommand('cavity', { 'mesh.box.cells': [n, n] });
  const { backflow, upflow, downflow } = summary.probes;
  const { velocity } = cells();
  let [psi, least] = [0, 0];
  for (let i = 0; i < n; i++, psi = 0) {
    for (let j = 0; j < n; j++) least = Math.min(least, (psi += velocity[3 * (i + n * j)] / n));
  }
  for (const [quantity, reference, value] of [
    ['Least u', -0.3885698, backflow.velocity[0]],
    ['Greatest v', 0.3769447, upflow.velocity[1]],
    ['Least v', -0.5270771, downflow.velocity[1]],
    ['Stream function of the main vortex', -0.1189366, least],
  ]) {
    const source = 'Botella and Peyret (1998)';
    record({
      case: `Cavity, Re 1000, ${n}², extremes`,
      quantity,
      source,
      reference,
      value,
      limit,
      relative: true,
    });
  }
});

test.each([64, 128, 256, 512])('the coupled solver needs few iterations on %i²', async (n) => {
  const { summary } = await flowByCommand('cavity', { 'mesh.box.cells': [n, n] });
  record({
    case: `Coupled solver, cavity at Re 1000, ${n}²`,
    quantity: 'Outer iterations',
    value: summary.iterations,
    bound: 'at most',
    limit: 39,
  });
});

test('every algorithm, relaxation, step and thread count gives one answer', async () => {
  const run = async (set, threads) => {
    const common = {
      'mesh.box.cells': [32, 32],
      'material.viscosity': 0.01,
      'solver.tolerance': 1e-10,
    };
    return (await flowByCommand('cavity', { ...common, ...set }, threads)).cells().velocity;
  };
  const coupled = await run({}, 1);
  const relaxed = (algorithm, velocity, pressure) => ({
    'solver.algorithm': algorithm,
    'solver.relaxation': { velocity, pressure },
  });
  const marched = (algorithm, step) => ({
    'solver.algorithm': algorithm,
    time: { end: 45, step },
    'solver.tolerance': null,
  });
  const others = {
    'Coupled, 3 threads': [{}, 3],
    'SIMPLE, relaxation 0.5': [relaxed('simple', 0.5, 0.5), 2],
    'SIMPLE, relaxation 0.9': [relaxed('simple', 0.9, 0.1), 1],
    'SIMPLEC, 3 threads': [{ 'solver.algorithm': 'simplec' }, 3],
    PRIME: [{ 'solver.algorithm': 'prime' }, 1],
    'PISO, steady': [{ 'solver.algorithm': 'piso' }, 2],
    'PISO, steps of 0.02 s': [marched('piso', 0.02), 1],
    'PIMPLE, steps of 0.2 s': [marched('pimple', 0.2), 2],
    'SIMPLEC, steps of 0.05 s': [marched('simplec', 0.05), 2],
    'Coupled, steps of 0.5 s': [marched('coupled', 0.5), 1],
  };
  for (const [name, [set, threads]] of Object.entries(others)) {
    const velocity = await run(set, threads);
    const value = Math.max(...velocity.map((u, k) => Math.abs(u - coupled[k])));
    record({
      case: 'One answer, cavity at Re 100, 32²',
      quantity: `${name}: largest difference from coupled`,
      value,
      bound: 'at most',
      limit: 1e-7,
    });
  }
});

test("Bartholomew's cavity is second order", async () => {
  const name = 'Slip cavity of Bartholomew (2017)';
  const source = 'Order of the scheme';
  const drops = [];
  // The lid's boundary layer starts from a corner, so the order is only 1.5 from 50² to 200².
  for (const n of [400, 800, 1600]) {
    const { side, centre } = (await flowByCommand('cavity-slip', { 'mesh.box.cells': [n, n] }, 2))
      .summary.probes;
    drops.push(side.pressure - centre.pressure);
  }
  const order = orderOf(drops[1] - drops[0], drops[2] - drops[1]);
  record({
    case: name,
    quantity: 'Order of the pressure at the side, from 400² to 1600²',
    source,
    value: order,
    bound: 'at least',
    limit: 1.8,
  });
});

/** At a refinement of 1 the meshes are the paper's: 50² squares, and about 3,900 triangles. */
async function compareSlipCavity(mesh, refinement) {
  const cells = (n) => [n * refinement, n * refinement];
  const boundaries = { lid: { velocity: [1, 0] }, '*': 'slip' };
  const { blocks } = parse(readFileSync(example('cavity-skewed'), 'utf8')).mesh.blocks;
  const geometry = readFileSync('cases/incompressible/cavity-triangles.geo', 'utf8').replace(
    /F = ".*"/,
    `F = "${0.026 / refinement}"`,
  );
  const set =
    mesh === 'cavity-skewed'
      ? { 'mesh.blocks.blocks': blocks.map((block) => ({ ...block, cells: cells(25) })) }
      : { 'mesh.file': gmshMesh(geometry, '-2') };
  const square = (await flowByCommand('cavity-slip', { 'mesh.box.cells': cells(50) }, 2)).table(
    'lines',
  );
  const rows = (await flowByCommand(mesh, { boundaries, ...set }, 3)).table('lines');
  expect(rows).toHaveLength(square.length);
  const differences = rows.flatMap((row, k) =>
    ['velocity.x', 'velocity.y'].map((column) => Math.abs(row[column] - square[k][column])),
  );
  record({
    case: `Slip cavity of Bartholomew (2017), ${MESHES[mesh]} against ${50 * refinement}²`,
    quantity: 'Largest difference in velocity',
    source: 'Our solver on squares',
    value: Math.max(...differences),
    bound: 'at most',
    limit: 0.03,
  });
}

test('the slip cavity is the same on a skewed mesh', () => compareSlipCavity('cavity-skewed', 1));
testWithGmsh('the slip cavity is the same on fine triangles', () =>
  compareSlipCavity('cavity-triangles', 2),
);
testWithGmsh("the slip cavity is the same on the paper's triangles", () =>
  compareSlipCavity('cavity-triangles', 1),
);

test("Date's smoothing converges as a staggered grid does, and leaves no zig-zag", async () => {
  const name = 'Cavity with smoothing pressure correction';
  const source = 'Date (2003), as a trend';
  const collocated = await flowByCommand('cavity-smoothing');
  const staggered = await flowByCommand('cavity-staggered', {
    'mesh.box.cells': [41, 41],
    'material.viscosity': 0.01,
    schemes: { convection: 'central' },
    solver: { algorithm: 'simple', relaxation: { velocity: 0.5, pressure: 0.5 } },
  });
  const reference =
    staggered.table('residuals').findIndex((row) => row['velocity.x'] + row['velocity.y'] < 1e-5) +
    1;
  record({
    case: name,
    quantity: 'Iterations to 1e-5, against staggered SIMPLE',
    source,
    reference,
    value: collocated.summary.iterations,
    limit: 0.25,
    relative: true,
  });

  // The fourth difference down the middle, where the smooth part all but cancels.
  const zigZag = async (interpolation) => {
    const { pressure } = (
      await flowByCommand('cavity-smoothing', {
        'mesh.box.cells': [15, 15],
        'schemes.interpolation': interpolation,
      })
    ).cells();
    const p = Array.from({ length: 15 }, (_, j) => pressure[7 + 15 * j]);
    return Math.hypot(
      ...p.slice(4).map((_, j) => p[j] - 4 * p[j + 1] + 6 * p[j + 2] - 4 * p[j + 3] + p[j + 4]),
    );
  };
  const value = (await zigZag('linear')) / (await zigZag('smoothing'));
  record({
    case: name,
    quantity: 'Zig-zag on 15² with plain averaging, over that with smoothing',
    source,
    value,
    bound: 'at least',
    limit: 5,
  });
});

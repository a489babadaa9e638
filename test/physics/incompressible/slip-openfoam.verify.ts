// Bartholomew's slip cavity on the paper's two meshes, by both solvers and with one way of sampling.
// A case's own lines extrapolate from one cell, and so differ by 0.038 one cell below the lid.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { cavityCase } from '#bench/openfoam/cavity';
import { formatDictionary } from '#bench/openfoam/dictionary';
import { flowByCommand } from '../../support/flows.js';
import { gmshMesh } from '../../support/gmsh.js';
import { example, haloflow } from '../../support/running.js';
import { temporaryFolder, testNeeding } from '../../support/system.js';
import { rowsOf } from '../../support/verification.js';

const testWithBoth = testNeeding('openfoam and gmsh', ['which', 'simpleFoam', 'gmsh']);
const POINTS = Array.from({ length: 101 }, (_, k) => k / 100).flatMap((s) => [
  [0.5, s],
  [s, 0.5],
]);

/** u and v on the centre lines, from a weighted plane through the six nearest cells. */
function sample(centres, velocity) {
  const cells = Array.from({ length: centres.length / 3 }, (_, cell) => cell);
  return POINTS.flatMap(([x, y]) => {
    const near = cells
      .map((cell) => [centres[3 * cell] - x, centres[3 * cell + 1] - y, cell])
      .sort((a, b) => Math.hypot(a[0], a[1]) - Math.hypot(b[0], b[1]))
      .slice(0, 6);
    const weights = near.map(([dx, dy]) => 1 / (dx * dx + dy * dy + 1e-8) ** 2);
    const mean = (of) =>
      near.reduce((sum, row, k) => sum + weights[k] * of(row), 0) / weights.reduce((a, b) => a + b);
    const covariance = (a, b) => mean((row) => a(row) * b(row)) - mean(a) * mean(b);
    const [X, Y] = [([dx]) => dx, ([, dy]) => dy];
    const [xx, xy, yy] = [covariance(X, X), covariance(X, Y), covariance(Y, Y)];
    return [0, 1].map((axis) => {
      const U = ([, , cell]) => velocity[3 * cell + axis];
      const [xu, yu] = [covariance(X, U), covariance(Y, U)];
      return (
        mean(U) -
        (mean(X) * (yy * xu - xy * yu) + mean(Y) * (xx * yu - xy * xu)) / (xx * yy - xy * xy)
      );
    });
  });
}

async function byFoam(source, lid) {
  const folder = temporaryFolder();
  const foam = cavityCase(
    folder,
    { dimensions: 2, cells: 1, reynolds: 1000 },
    { relaxation: 0.9, residual: 1e-7 },
  );
  const { status, stderr } = await haloflow([
    'mesh',
    source,
    '--out',
    join(folder, 'constant/polyMesh'),
  ]);
  expect(status, stderr).toBe(0);
  const amend = (name, entries) =>
    writeFileSync(
      join(folder, name),
      `${readFileSync(join(folder, name))}\n${formatDictionary(entries)}\n`,
    );
  const everywhere = (type) => ({ '".*"': { type }, walls: { type }, empty: { type: 'empty' } });
  amend('0/U', {
    boundaryField: {
      ...everywhere('slip'),
      [lid]: { type: 'fixedValue', value: 'uniform (1 0 0)' },
    },
  });
  amend('0/p', { boundaryField: everywhere('zeroGradient') });
  amend('system/fvSchemes', {
    gradSchemes: { default: 'leastSquares' },
    laplacianSchemes: { default: 'Gauss linear corrected' },
    snGradSchemes: { default: 'corrected' },
  });
  amend('system/controlDict', { endTime: 20_000, writeInterval: 20_000 });
  foam.runSolver('simpleFoam', 1);
  expect(Number(foam.latestTime())).toBeLessThan(20_000);
  return { centres: foam.readGeometry().centres, velocity: foam.readField('U') };
}

const gap = (a, b) => Math.max(...a.map((value, k) => Math.abs(value - b[k])));

testWithBoth(
  "on the paper's meshes, squares and triangles agree as well as OpenFOAM's do",
  async () => {
    const file = gmshMesh(
      readFileSync('cases/cavity-triangles.geo', 'utf8').replace(/F = ".*"/, 'F = "0.026"'),
      '-2',
    );
    const boundaries = { lid: { velocity: [1, 0] }, '*': 'slip' };
    const runs = [
      await flowByCommand('cavity-slip'),
      await flowByCommand('cavity-triangles', { boundaries, 'mesh.file': file }),
    ];
    const foams = [await byFoam(example('cavity-slip'), 'ymax'), await byFoam(file, 'lid')];
    const theirs = foams.map(({ centres, velocity }) => sample(centres, velocity));
    const ours = foams.map(({ centres }, k) => sample(centres, runs[k].cells().velocity));
    const rows = rowsOf('Cavity with slip walls (B2), on 50² and 3,900 triangles', 'simpleFoam');
    rows.atMost(0.03, 'Largest difference in velocity', gap(...ours));
    rows.atMost(1, "The same over OpenFOAM's", gap(...ours) / gap(...theirs));
  },
);

// The order of accuracy of a manufactured two-phase flow, with default numerics.
import { test } from 'vitest';
import { orderOf } from '../../support/flows.js';
import { gmshMesh, testWithGmsh } from '../../support/gmsh.js';
import { errorsOf, travellingWave } from '../../support/travelling-wave.js';
import { rowsOf } from '../../support/verification.js';

const END = 0.4;
const periodic = (axes) => [...axes].map((axis) => [`${axis}min`, `${axis}max`]);

const HEXAHEDRA = {
  wave: travellingWave([1, 1], [Math.SQRT1_2, -Math.SQRT1_2]),
  dimensions: 2,
  meshOf: (n) => ({ box: { size: [1, 1], cells: [n, n] }, periodic: periodic('xy') }),
};

const TETRAHEDRA = {
  wave: travellingWave([1, 0, 0], [0, 0.6, 0.8]),
  dimensions: 3,
  meshOf: (n) => ({
    periodic: periodic('xyz'),
    file: gmshMesh(`
      SetFactory("OpenCASCADE");
      Box(1) = {0, 0, 0, 1, 0.3, 0.3};
      MeshSize{:} = ${1 / n};
      Periodic Surface{2} = {1} Translate{1, 0, 0};
      Periodic Surface{4} = {3} Translate{0, 0.3, 0};
      Periodic Surface{6} = {5} Translate{0, 0, 0.3};
      Physical Volume("fluid") = {1};
      ${periodic('xyz')
        .flat()
        .map((name, k) => `Physical Surface("${name}") = {${k + 1}};`)
        .join('\n')}`),
  }),
};

/** The step shrinks with the cells. */
async function verifySpace(name, { wave, dimensions, meshOf }, sizes, stepsPerCell, schemes = {}) {
  const runs = [];
  for (const n of sizes)
    runs.push(
      await errorsOf(
        wave,
        { mesh: meshOf(n), schemes, time: { end: END, step: END / (stepsPerCell * n) } },
        { threads: 2 },
      ),
    );
  const [coarse, fine] = runs.slice(-2);
  const ratio = (fine.summary.cells / coarse.summary.cells) ** (1 / dimensions);
  const rows = rowsOf(`Two-phase wave, ${name}`, 'Manufactured solution');
  for (const field of Object.keys(wave.exact))
    rows.atLeast(
      1.8,
      `Order of ${field}, in space and time`,
      orderOf(coarse.errors[field], fine.errors[field], ratio),
    );
}

/** On one mesh, by the differences between three steps. They are far below what the default tolerance leaves. */
async function verifyTime(name, { wave, meshOf }, n, steps) {
  const mesh = meshOf(n);
  const runs = [];
  for (const count of [steps, 2 * steps, 4 * steps])
    runs.push(
      (
        await errorsOf(wave, {
          mesh,
          time: { end: END, step: END / count },
          solver: { algorithm: 'piso', tolerance: 1e-7 },
        })
      ).cellData,
    );
  const rows = rowsOf(`Two-phase wave, ${name}, one mesh`, 'Manufactured solution');
  for (const field of ['fraction.oil', 'velocity.oil', 'velocity.water']) {
    const [coarse, fine] = [0, 1].map((k) =>
      Math.sqrt(
        runs[k][field].reduce((sum, value, i) => sum + (value - runs[k + 1][field][i]) ** 2, 0),
      ),
    );
    rows.atLeast(1.8, `Order of ${field}, in time`, orderOf(coarse, fine));
  }
}

test('second order on hexahedra', () => verifySpace('hexahedra', HEXAHEDRA, [32, 64], 1));
test('second order on hexahedra, with no extremum clipped', () =>
  verifySpace('hexahedra, boundedFromm', HEXAHEDRA, [32, 64], 1, {
    fractionConvection: 'boundedFromm',
  }));
testWithGmsh('second order on tetrahedra', () =>
  verifySpace('tetrahedra', TETRAHEDRA, [10, 20], 4),
);
test('second order in time on hexahedra', () => verifyTime('hexahedra', HEXAHEDRA, 24, 32));
testWithGmsh('second order in time on tetrahedra', () =>
  verifyTime('tetrahedra', TETRAHEDRA, 8, 24),
);

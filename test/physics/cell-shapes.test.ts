import { expect, test } from 'vitest';
import { gmshMesh, testWithGmsh } from '../support/gmsh.js';
import { CELL_SHAPES, LINEAR, observedOrder, saved } from '../support/manufactured.js';
import { solve, UNIT_MATERIAL } from '../support/running.js';
import { longTest } from '../support/system.js';

const shapes = Object.entries(CELL_SHAPES);

test.each(shapes)('a linear field is exact on %s', async (_, mesh) => {
  const { summary } = await solve({ mesh: { file: saved(mesh(3)) }, ...LINEAR }, { threads: 3 });
  expect(summary.error.l2).toBeLessThan(1e-10);
});

// `npm run verify` does this for every shape.
longTest('a smooth field is second order on mixed cells', async () => {
  const files = [7, 14].map((n) => saved(CELL_SHAPES['mixed cells'](n)));
  expect(await observedOrder(files)).toBeGreaterThan(1.8);
});

longTest.each([
  { gradient: 'greenGauss' },
  { correction: 'orthogonal' },
  { correction: 'minimum' },
])('%o is exact for a linear field, and second order', async (schemes) => {
  const files = [7, 14].map((n) => saved(CELL_SHAPES.prisms(n)));
  const { summary } = await solve({ mesh: { file: files[0] }, ...LINEAR, schemes }, { threads: 2 });
  expect(summary.error.l2).toBeLessThan(1e-10);
  expect(await observedOrder(files, { schemes })).toBeGreaterThan(1.8);
});

test.each([1e-3, 1, 1e6])(
  'at 72° of non-orthogonality, steps of %d s stay accurate',
  async (step) => {
    const exact = 'sin(x) * cos(2*y) * exp(-5*t) + x*y';
    const { summary } = await solve({
      mesh: {
        blocks: {
          vertices: [
            [0, 0],
            [1, 0],
            [2, 0.325],
            [1, 0.325],
          ],
          blocks: [{ corners: [0, 1, 2, 3], cells: [30, 30] }],
        },
      },
      material: UNIT_MATERIAL,
      initial: { temperature: exact },
      boundaries: { unnamed: { temperature: exact } },
      time: { end: 20 * step, step },
      exact,
    });
    expect(summary.error.l2).toBeLessThan(2e-4);
  },
);

const TWO_BARS = `
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Box(2) = {1, 0, 0, 1, 1, 1};
Coherence;
Mesh.MeshSizeMax = 0.3;`;
const GROUPS = `
Physical Volume("steel") = {1};
Physical Volume("copper") = {2};
Physical Surface("cold") = Surface In BoundingBox{-0.1, -0.1, -0.1, 0.1, 1.1, 1.1};
Physical Surface("hot") = Surface In BoundingBox{1.9, -0.1, -0.1, 2.1, 1.1, 1.1};
Physical Surface("ends") = {Physical Surface{3}, Physical Surface{4}};`;

const BARS = {
  zones: { steel: { material: { conductivity: 1 } }, copper: { material: { conductivity: 9 } } },
  boundaries: { cold: { temperature: 0 }, hot: { temperature: 10 }, unnamed: 'insulated' },
  solver: { tolerance: 1e-12 },
  exact: 'x < 1 ? 9 * x : 8 + x',
};

for (const flags of [
  '-format msh22',
  '-format msh41 -bin -order 2',
  '-format msh41 -part 4 -save_all',
]) {
  testWithGmsh(`two bars saved by Gmsh with ${flags} give the exact answer`, async () => {
    const file = gmshMesh(TWO_BARS + GROUPS, `-3 ${flags}`);
    const { summary } = await solve({ mesh: { file }, ...BARS }, { threads: 2 });
    expect(summary.error.l2).toBeLessThan(1e-9);
    expect(summary.heatFlow.hot).toBeCloseTo(9, 8);
    expect(summary.heatFlow.ends).toBeCloseTo(0, 8);
  });
}

testWithGmsh('without groups, the cause is named, and picks give the same answer', async () => {
  const file = gmshMesh(TWO_BARS);
  await expect(solve({ mesh: { file }, ...BARS })).rejects.toThrow(/no zone "steel"/);
  const patches = { cold: { where: 'x < 1e-6' }, hot: { where: 'x > 2 - 1e-6' } };
  const zones = { steel: { where: 'x < 1' }, copper: { where: 'x > 1' } };
  expect((await solve({ ...BARS, mesh: { file, patches, zones } })).summary.error.l2).toBeLessThan(
    1e-9,
  );
});

testWithGmsh('two conditions on one face name both groups', async () => {
  const boundaries = { ...BARS.boundaries, ends: 'insulated' };
  const refused = solve({ ...BARS, mesh: { file: gmshMesh(TWO_BARS + GROUPS) }, boundaries });
  await expect(refused).rejects.toThrow(/both "cold" and "ends"/);
});

longTest('separate bodies are solved together, and each needs its own level', async () => {
  const square = (x) => [
    [x, 0],
    [x + 1, 0],
    [x + 1, 1],
    [x, 1],
  ];
  const blocks = [0, 4].map((first) => ({
    corners: [0, 1, 2, 3].map((k) => first + k),
    cells: [5, 5],
  }));
  const bodies = {
    mesh: {
      blocks: {
        vertices: [...square(0), ...square(3)],
        blocks,
        patches: { left: [[0, 3]], right: [[5, 6]] },
      },
    },
    material: { conductivity: 1 },
    exact: 'x < 2 ? 1 : 7',
  };
  const boundaries = { left: { temperature: 1 }, '*': 'insulated' };
  await expect(solve({ ...bodies, boundaries }, { threads: 5 })).rejects.toThrow(
    /body that holds cell 25/,
  );
  const { summary } = await solve(
    { ...bodies, boundaries: { ...boundaries, right: { temperature: 7 } } },
    { threads: 5 },
  );
  expect(summary.error.l2).toBeLessThan(1e-6);
});

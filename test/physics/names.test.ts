import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fileWith } from '../support/mesh-files.js';
import { readTable, solve } from '../support/running.js';

const FORMS = ['entr\u00e9e', 'entre\u0301e'];

test.each([FORMS, FORMS.toReversed()])(
  'the two Unicode forms of a name match',
  async (inMesh, inCase) => {
    const file = fileWith(
      `$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n1\n1 1 "${inMesh}"\n$EndPhysicalNames
$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes
$Elements\n2\n1 1 1 1 1 2\n2 2 0 1 2 3\n$EndElements\n`,
      `${inCase}.msh`,
    );
    const boundaries = { [inCase]: { temperature: 7 }, '*': 'insulated' };
    const { summary } = await solve({ mesh: { file }, material: { conductivity: 1 }, boundaries });
    expect(summary.temperature.mean).toBeCloseTo(7, 9);
  },
);

test('every column has a heading of its own', async () => {
  const names = ['x', 'time', 'x_2', 'constructor'];
  const each = (value) => Object.fromEntries(names.map((name) => [name, value]));
  const { out } = await solve({
    physics: 'incompressible',
    mesh: { box: { size: [1, 0.1], cells: [10, 4] }, patches: { time: { where: 'y < 1e-9' } } },
    material: { density: 1, viscosity: 0.01, conductivity: 1, specificHeat: 1 },
    scalars: each({ diffusivity: 0.01, source: 1 }),
    boundaries: {
      xmin: { velocity: [0.1, 0], temperature: 1, scalars: each({ value: 0 }) },
      xmax: { pressure: 0 },
      '*': 'wall',
    },
    lines: { l: { from: [0, 0.05], to: [1, 0.05], points: 3 } },
    output: { heatFlow: true },
  });
  expect(readTable(join(out, 'lines.csv')).header).toMatch(
    /^time,line,distance,x,.*,x_3,time_2,x_2,constructor$/,
  );
  expect(readTable(join(out, 'heat-flow.csv')).header).toBe('time,xmin,xmax,ymax,time_2');
});

test('a phase may be named constructor', async () => {
  const named = (name) => ({
    physics: 'multiphase',
    mesh: { box: { size: [0.1, 0.1], cells: [2, 4] } },
    phases: {
      [name]: { density: 1000, viscosity: 1e-3 },
      toString: { frozen: true, density: 2000, diameter: 1e-3 },
    },
    pairs: { [`toString in ${name}`]: { drag: 'gidaspow' } },
    initial: { fractions: { toString: 0.3 } },
    boundaries: { ymin: { velocity: [0, 0.01] }, ymax: { pressure: 0, phases: {} }, '*': 'slip' },
    time: { end: 0.01, step: 0.005 },
  });
  const [odd, usual] = [await solve(named('constructor')), await solve(named('water'))];
  expect(odd.summary.patches.ymin.pressure).toBe(usual.summary.patches.ymin.pressure);
});

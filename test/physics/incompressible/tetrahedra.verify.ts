// Convection on Gmsh's default tetrahedra, at cell Reynolds numbers where it dominates.
import { describe, expect } from 'vitest';
import { flow, orderOf } from '../../support/flows.js';
import { gmshMesh, testWithGmsh } from '../../support/gmsh.js';
import { carry } from '../../support/transport.js';
import { rowsOf } from '../../support/verification.js';

const pipe = () => ({
  scale: 0.001,
  file: gmshMesh(`
    SetFactory("OpenCASCADE");
    Cylinder(1) = {0, 0, 0, 20, 0, 0, 1};
    Physical Volume("water") = {1};
    Physical Surface("wall") = {1};
    Physical Surface("outlet") = {2};
    Physical Surface("inlet") = {3};
    Mesh.CharacteristicLengthMax = 0.33;`),
});

const WATER_AT_RE_500 = {
  material: { density: 998, viscosity: 1e-3 },
  boundaries: { inlet: { velocity: [0.25, 0, 0] }, outlet: { pressure: 0 }, wall: 'wall' },
};

describe.each([1, 3])('on %i threads', (threads) => {
  const name = `Pipe, tetrahedra, Re 500, ${threads} thread${threads > 1 ? 's' : ''}`;

  testWithGmsh('water in a pipe has the pressure drop of a developing flow', async () => {
    const { patches, iterations } = (await flow({ mesh: pipe(), ...WATER_AT_RE_500 }, { threads }))
      .summary;
    const drop = -patches.inlet.force[0] / (patches.inlet.flowRate / 0.25);
    rowsOf(name, "Shah's correlation").withinShare(0.04, 'Pressure drop, Pa', drop, 73);
    rowsOf(name, 'simpleFoam').atMost(134, 'Outer iterations', iterations);
  });

  testWithGmsh('it starts as a plug', async () => {
    const time = { end: 0.0008, courant: 1 };
    const { velocity } = (await flow({ mesh: pipe(), ...WATER_AT_RE_500, time }, { threads }))
      .summary.fields;
    expect(Math.abs(velocity.mean / 0.25 - 1)).toBeLessThan(0.02);
    expect(velocity.max).toBeLessThan(1.15 * 0.25);
  });

  const washOut = (convection) =>
    carry(
      {
        mesh: pipe(),
        velocity: [0.25, 0, 0],
        diffusivity: 1e-6,
        initial: { scalar: 'sin(3000*x)*cos(2000*y)' },
        boundaries: { inlet: { value: 0 }, outlet: 'zeroGradient', wall: { value: 0 } },
        time: { end: 0.16, step: 0.0004 },
        schemes: { convection },
      },
      { threads },
    );

  for (const scheme of ['vanLeer', 'boundedFromm', 'fromm', 'secondOrderUpwind']) {
    testWithGmsh(`${scheme} washes a scalar out, in a few iterations a step`, async () => {
      const { fields, steps, linearIterations } = (await washOut(scheme)).summary;
      expect(Math.max(-fields.scalar.min, fields.scalar.max)).toBeLessThan(1e-3);
      expect(linearIterations).toBeLessThan(4 * steps);
    });
  }

  testWithGmsh('central differences are unstable there, and the run says so', async () => {
    const message = expect.stringMatching(/grows without bound.*unstable on this mesh/);
    await expect(washOut('central')).rejects.toMatchObject({ exitStatus: 3, message });
  });
});

// Kovasznay (1948) found this exact solution for the wake of a grid.
testWithGmsh('a smooth flow is second order at cell Reynolds numbers above 10', async () => {
  const reynolds = 400;
  const lambda = reynolds / 2 - Math.hypot(reynolds / 2, 2 * Math.PI);
  const velocity = [
    `1 - exp(${lambda}*x)*cos(2*pi*y)`,
    `${lambda}/(2*pi)*exp(${lambda}*x)*sin(2*pi*y)`,
    0,
  ];
  const summaries = [];
  for (const size of [0.08, 0.04]) {
    const file = gmshMesh(`
      SetFactory("OpenCASCADE");
      Box(1) = {0, 0, 0, 1, 1, 0.5};
      Mesh.CharacteristicLengthMax = ${size};`);
    const settings = {
      mesh: { file },
      material: { density: 1, viscosity: 1 / reynolds },
      boundaries: { '*': { velocity } },
      exact: { velocity },
    };
    summaries.push((await flow(settings, { threads: 2 })).summary);
  }
  const [coarse, fine] = summaries;
  const order = orderOf(
    coarse.errors.velocity.l2,
    fine.errors.velocity.l2,
    Math.cbrt(fine.cells / coarse.cells),
  );
  rowsOf('Kovasznay flow, tetrahedra, cell Re 32 and 16', 'Exact').atLeast(
    1.8,
    'Order of the velocity',
    order,
  );
});

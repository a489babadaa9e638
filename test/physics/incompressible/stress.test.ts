// The viscous stress: on curved walls, in forces and torques, and where viscosity follows the shear.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FLUID, flow, stoppedFlow } from '../../support/flows.js';
import { gmshMesh, testWithGmsh } from '../../support/gmsh.js';
import { expectWithin, maxDifference } from '../../support/running.js';
import { longTest, temporaryFolder } from '../../support/system.js';

/** Between radii of 1 and 2. */
function annulus(across, around) {
  const arcs = (names) => [...names].map((name, k) => [name, names[(k + 1) % 4]]);
  const [inner, outer] = [arcs('abcd'), arcs('ABCD')];
  return {
    blocks: {
      vertices: {
        a: [1, 0],
        b: [0, 1],
        c: [-1, 0],
        d: [0, -1],
        A: [2, 0],
        B: [0, 2],
        C: [-2, 0],
        D: [0, -2],
      },
      blocks: inner.map(([a, b], k) => ({ corners: [a, ...outer[k], b], cells: [across, around] })),
      edges: [...inner, ...outer].map((between) => ({ between, centre: [0, 0] })),
      patches: { innerTop: inner.slice(0, 2), innerBottom: inner.slice(2), outer },
    },
  };
}

const TURNING = { movingWall: ['-y', 'x'] };
/** 4π μ Ω r₁² r₂² / (r₂² − r₁²) */
const COUETTE_TORQUE = (16 * Math.PI) / 3;

test.each([1, 3])(
  'fluid inside a curved slip wall turns as a rigid body, on %i threads',
  async (threads) => {
    const boundaries = { 'inner*': TURNING, outer: 'slip' };
    const { summary } = await flow(
      { mesh: annulus(12, 16), material: FLUID, boundaries, probes: { edge: [1.95, 0] } },
      { threads },
    );
    expectWithin(0.01, summary.probes.edge.velocity[1], 1.95);
    expect(Math.abs(summary.patches.outer.torque[2])).toBeLessThan(0.01 * COUETTE_TORQUE);
  },
);

test('circular Couette flow has its exact torque, and its force on half a cylinder', async () => {
  const material = { density: 1e-3, viscosity: 1 };
  const { summary } = await flow(
    { mesh: annulus(16, 20), material, boundaries: { 'inner*': TURNING, outer: 'wall' } },
    { threads: 2 },
  );
  const { innerTop, innerBottom, outer } = summary.patches;
  expectWithin(0.01, outer.torque[2], COUETTE_TORQUE);
  expectWithin(0.01, innerTop.torque[2] + innerBottom.torque[2], -COUETTE_TORQUE);
  expectWithin(0.01, innerTop.force[0], 16 / 3);
});

testWithGmsh(
  'the torque is as right on triangles, and with a wall that is given a velocity',
  async () => {
    const file = gmshMesh(
      `SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 2}; Disk(2) = {0, 0, 0, 1};
    BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
    inner() = Curve In BoundingBox{-1.1, -1.1, -1, 1.1, 1.1, 1}; outer() = Curve{:}; outer() -= inner();
    Physical Surface("fluid") = {3}; Physical Curve("inner") = inner(); Physical Curve("outer") = outer();
    Mesh.MeshSizeMax = 0.05;`,
      '-2',
    );
    for (const inner of [TURNING, { velocity: TURNING.movingWall }]) {
      const { patches } = (
        await flow({ mesh: { file }, material: FLUID, boundaries: { inner, outer: 'wall' } })
      ).summary;
      expectWithin(0.01, patches.inner.torque[2], -COUETTE_TORQUE);
      expectWithin(0.01, patches.outer.torque[2], COUETTE_TORQUE);
    }
  },
);

/** A pipe of radius 10 mm, driven by 20 kPa/m. */
const PIPE = {
  mesh: {
    box: { size: [0.01, 0.01], cells: [3, 30] },
    axisymmetric: true,
    periodic: [['xmin', 'xmax']],
  },
  bodyForce: [2e4, 0],
  boundaries: { ymax: 'wall' },
  probes: { axis: [0.005, 0] },
};
const [RADIUS, WALL_STRESS] = [0.01, 100];

test.each([
  [0.4, 1],
  [0.6, 2],
  [1.5, 3],
])(
  'a power-law fluid of index %f has its exact flow in a pipe, on %i threads',
  async (n, threads) => {
    const { summary } = await flow(
      { ...PIPE, material: { density: 1000, viscosity: `5 * strainRate^(${n} - 1)` } },
      { threads },
    );
    const wallRate = (WALL_STRESS / 5) ** (1 / n);
    expectWithin(0.01, summary.probes.axis.velocity[0], (n / (n + 1)) * wallRate * RADIUS);
    expectWithin(0.01, summary.fields.velocity.mean, (n / (3 * n + 1)) * wallRate * RADIUS);
  },
);

test('a Bingham fluid has the flow of Buckingham and Reiner', async () => {
  const material = { density: 1000, viscosity: '0.5 + 40 / max(strainRate, 0.1)' };
  const { summary } = await flow({ ...PIPE, material });
  const plug = 40 / WALL_STRESS;
  expectWithin(
    0.01,
    summary.fields.velocity.mean,
    ((WALL_STRESS * RADIUS) / (4 * 0.5)) * (1 - (4 / 3) * plug + plug ** 4 / 3),
  );
});

test('a viscosity may be a table of the strain rate', async () => {
  const table = join(temporaryFolder(), 'rheometer.csv');
  writeFileSync(table, 'strainRate,viscosity\n0,3\n4,1\n');
  const { summary } = await flow({
    mesh: { box: { size: [1, 1], cells: [3, 8] }, periodic: [['xmin', 'xmax']] },
    material: { density: 1, viscosity: { table, over: 'strainRate' } },
    boundaries: { ymin: 'wall', ymax: { movingWall: [2, 0] } },
  });
  expectWithin(1e-4, summary.patches.ymin.force[0], 2 * 2);
});

longTest('a Carreau fluid resumes its start-up on other threads', async () => {
  const settings = {
    mesh: { box: { size: [1, 1], cells: [10, 10] } },
    material: { density: 1, viscosity: '0.01 + 0.1 * (1 + strainRate^2)^-0.3' },
    boundaries: { ymax: { movingWall: [1, 0] }, '*': 'wall' },
    time: { end: 1, step: 0.02 },
    output: { every: 0.1 },
    solver: { tolerance: 1e-8 },
  };
  const whole = await flow(settings);
  const resumed = await flow(settings, {
    out: await stoppedFlow(settings),
    resume: true,
    threads: 3,
  });
  expect(maxDifference(resumed.cells().velocity, whole.cells().velocity)).toBeLessThan(1e-6);
});

testWithGmsh('a power-law fluid enters a pipe of default tetrahedra', async () => {
  const file =
    gmshMesh(`SetFactory("OpenCASCADE"); Cylinder(1) = {0, 0, 0, 0.06, 0, 0, 0.01}; Mesh.MeshSizeMax = 0.003;
    Physical Volume("fluid") = {1}; Physical Surface("wall") = {1}; Physical Surface("outlet") = {2}; Physical Surface("inlet") = {3};`);
  const { probes } = (
    await flow(
      {
        mesh: { file },
        material: { density: 1000, viscosity: '0.5 * strainRate^(0.6 - 1)' },
        boundaries: { inlet: { velocity: [0.05, 0, 0] }, outlet: { pressure: 0 }, wall: 'wall' },
        probes: { first: [0.025, 0, 0], second: [0.045, 0, 0] },
      },
      { threads: 2 },
    )
  ).summary;
  // The mesh has only seven cells across the pipe.
  const wallStress = 0.5 * (((3 * 0.6 + 1) / 0.6) * (0.05 / RADIUS)) ** 0.6;
  expectWithin(
    0.1,
    probes.first.pressure - probes.second.pressure,
    ((2 * wallStress) / RADIUS) * 0.02,
  );
});

test('nothing but a viscosity may depend on the strain rate', () =>
  expect(flow({ ...PIPE, material: FLUID, bodyForce: ['strainRate', 0] })).rejects.toThrow(
    /Only the viscosity/,
  ));

import { expect, test } from 'vitest';
import { writePolyMesh } from '#src/formats/polymesh/write';
import { makeWedge } from '#src/mesh/wedge';
import { solve } from '../support/running.js';
import { longTest, temporaryFolder } from '../support/system.js';
import { boxMesh } from '../support/pieces.js';

/** Where the axis, the radius and the third direction go. */
const FRAMES = {
  x: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  y: [
    [0, 1, 0],
    [1, 0, 0],
    [0, 0, -1],
  ],
  z: [
    [0, 0, 1],
    [1, 0, 0],
    [0, 1, 0],
  ],
  'a slanting line': [
    [2, 2, 1],
    [-2, 1, 2],
    [1, -2, 2],
  ].map((row) => row.map((part) => part / 3)),
};

/** A pipe of radius 1 and length 4, as a polyMesh. */
function pipeIn(frame) {
  const mesh = makeWedge(boxMesh({ size: [4, 1], cells: [8, 12] }));
  const points = mesh.points.map((_, k) =>
    frame.reduce((sum, row, along) => sum + row[k % 3] * mesh.points[k - (k % 3) + along], 0),
  );
  const file = temporaryFolder();
  writePolyMesh(file, { ...mesh, points });
  return { file };
}

const along = ([axis], size) => axis.map((part) => part * size);
/** A wedge in the x-y plane is a 2D mesh. */
const given = (frame, size) => along(frame, size).slice(0, Math.abs(frame[2][2]) === 1 ? 2 : 3);
const near = (vector, share) =>
  vector.map((part) => expect.closeTo(part, -Math.log10(2 * share * Math.hypot(...vector))));

test.each(Object.entries(FRAMES))(
  'the wall of a pipe along %s bears the pressure drop',
  async (_, frame) => {
    const { summary } = await solve({
      physics: 'incompressible',
      mesh: pipeIn(frame),
      material: { density: 1e-3, viscosity: 1 },
      boundaries: { xmin: { pressure: 32 }, xmax: { pressure: 0 }, ymax: 'wall' },
    });
    // Hagen and Poiseuille: π R⁴ Δp / (8 μ L), and π R² Δp.
    expect(summary.patches.xmin.flowRate / Math.PI).toBeCloseTo(1, 1);
    expect(summary.patches.ymax.force).toEqual(near(along(frame, 32 * Math.PI), 1e-3));
  },
);

longTest('grains in a pipe do the same whatever its axis', async () => {
  const solveIn = async (frame) =>
    (
      await solve({
        physics: 'multiphase',
        mesh: pipeIn(frame),
        phases: {
          oil: { density: 900, viscosity: 50 },
          sand: { density: 2000, diameter: 0.01, granular: true },
        },
        pairs: { 'sand in oil': { drag: 'gidaspow' } },
        granular: { packingLimit: 0.62, restitution: 0.9 },
        initial: { fractions: { sand: 0.2 } },
        boundaries: {
          xmin: { velocity: given(frame, 1), phases: { sand: { fraction: 0.2 } } },
          xmax: { pressure: 0 },
          ymax: 'wall',
        },
        time: { end: 0.5, step: 0.05 },
      })
    ).summary;
  const usual = await solveIn(FRAMES.x);
  for (const frame of Object.values(FRAMES).slice(1)) {
    const { patches, fields } = await solveIn(frame);
    expect(patches.ymax.force).toEqual(near(along(frame, usual.patches.ymax.force[0]), 1e-3));
    expect(fields.granularTemperature.mean / usual.fields.granularTemperature.mean).toBeCloseTo(
      1,
      2,
    );
  }
});

// From 10,000 cells on, a step with a loose tolerance takes its fluxes in single precision.
import { expect, test } from 'vitest';
import { run } from '#src/index';
import { interrupted, maxDifference, readState, solve } from '../support/running.js';
import { join } from 'node:path';

const steel = { density: 7800, specificHeat: 470, conductivity: 45 };
const ball = {
  physics: 'conduction',
  mesh: { sphere: { radius: 0.05, cells: 12 } },
  material: steel,
  initial: { temperature: 900 },
  boundaries: { surface: { temperature: 300 } },
  time: { end: 20, step: 0.5 },
  probes: { aside: [0.01, 0.02, 0.03] },
  solver: { tolerance: 1e-3 },
};

test.each([
  ['a quench', 1, 600, {}],
  [
    'a millikelvin on a warm, thinly layered ball',
    3,
    1e-3,
    {
      mesh: { sphere: { radius: 0.05, cells: 12, grading: 1e-3 } },
      boundaries: { surface: { temperature: '900 + 0.01 * x' } },
    },
  ],
  [
    'a grain of a micrometre',
    2,
    600,
    {
      mesh: { sphere: { radius: 5e-7, cells: 12 } },
      time: { end: 2e-9, step: 5e-11 },
      probes: { aside: [1e-7, 2e-7, 3e-7] },
    },
  ],
])('%s matches double precision on %i threads', async (_, threads, range, changes) => {
  const single = await solve({ ...ball, ...changes }, { threads });
  const double = await solve({ ...ball, ...changes, solver: { tolerance: 1e-8 } }, { threads });
  const arena = ({ summary }) => summary.ranks[0].arenaBytes;
  expect(arena(single)).toBeLessThan(arena(double));
  const limit = ball.solver.tolerance * range;
  expect(maxDifference(single.state().temperature, double.state().temperature)).toBeLessThan(limit);
  const probed = ({ summary }) => summary.probes.aside.temperature;
  expect(Math.abs(probed(single) - probed(double))).toBeLessThan(limit);
});

test('it resumes to the same bits', async () => {
  const settings = { ...ball, output: { every: 2 } };
  const whole = await solve(settings, { threads: 2 });
  const out = await interrupted({ ...settings, checkpoint: { interval: 0 } }, { threads: 2 });
  const { result } = await run(settings, { out, threads: 2, resume: true });
  expect(maxDifference(readState(join(out, result)).temperature, whole.state().temperature)).toBe(
    0,
  );
});

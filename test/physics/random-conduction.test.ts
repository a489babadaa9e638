// Random bodies of two materials, at any scale and in any step, with default settings.
import fc from 'fast-check';
import { expect, inject, test } from 'vitest';
import { maxDifference, solve } from '../support/running.js';

/** Spread evenly over its decades. */
const decades = (least, most) =>
  fc.integer({ min: 100 * least, max: 100 * most }).map((k) => 10 ** (k / 100));
const share = fc.integer({ min: 1, max: 99 }).map((k) => k / 100);

const MESHES = {
  slab: (L) => ({ box: { size: [L], cells: [40] } }),
  plate: (L) => ({ box: { size: [L, L / 3], cells: [14, 12], grading: [5, 1] } }),
  ball: (L) => ({ sphere: { radius: L, cells: 4 } }),
};

const bodies = fc.record({
  shape: fc.constantFrom(...Object.keys(MESHES)),
  length: decades(-6, 2),
  conductivity: decades(-3, 3),
  contrast: decades(-8, 8),
  capacities: fc.tuple(decades(2, 7), decades(2, 7)),
  cold: fc.constantFrom(0, 4, 300, 2000),
  range: decades(-2, 3),
  biot: fc.option(decades(-2, 4)),
  melts: fc.boolean(),
  // The Fourier number of the whole run, the steps in it, and when the surroundings jump back.
  time: fc.option(
    fc.record({
      fourier: decades(-3, 3),
      steps: fc.constantFrom(1, 2, 5, 20, 100, 'adaptive'),
      jump: share,
    }),
    { freq: 6 },
  ),
  threads: fc.integer({ min: 1, max: 3 }),
});

function caseOf({
  shape,
  length,
  conductivity,
  contrast,
  capacities,
  cold,
  range,
  biot,
  melts,
  time,
}) {
  const end = time && (time.fourier * capacities[0] * length ** 2) / conductivity;
  const hot = `${cold} + ${range}*(x > 0.4*${length})`;
  const ambient = time ? `t < ${time.jump * end} ? ${hot} : ${cold}` : hot;
  const melting = { latentHeat: 3 * range, range: [cold + 0.3 * range, cold + 0.31 * range] };
  return {
    mesh: {
      ...MESHES[shape](length),
      zones: { insert: { where: `abs(x/${length} - 0.45) < 0.25` } },
    },
    material: { conductivity, density: capacities[0], specificHeat: 1, ...(melts && { melting }) },
    zones: {
      insert: { material: { conductivity: conductivity * contrast, density: capacities[1] } },
    },
    boundaries: {
      '*': biot
        ? { convection: { coefficient: (biot * conductivity) / length, ambient } }
        : { temperature: ambient },
    },
    ...(time && {
      initial: { temperature: `${cold} + ${range}*(x < 0.1*${length})` },
      time: {
        end,
        ...(time.steps === 'adaptive' ? { adaptive: true } : { step: end / time.steps }),
      },
    }),
  };
}

test(
  'the default answer keeps its bounds and its energy, and is that of a tight tolerance',
  { timeout: 1_800_000 },
  () =>
    fc.assert(
      fc.asyncProperty(bodies, async (body) => {
        const { cold, range, threads, time, capacities } = body;
        const settings = caseOf(body);
        const usual = await solve(settings, { threads });
        const tight = await solve({ ...settings, solver: { tolerance: 1e-10 } }, { threads: 1 });
        const { temperature, energy, heatFlow } = usual.summary;
        expect(Math.max(cold - temperature.min, temperature.max - cold - range)).toBeLessThan(
          1e-3 * range,
        );
        const { temperature: values, volumes } = usual.state();
        expect(maxDifference(values, tight.state().temperature)).toBeLessThan(1e-3 * range);

        const volume = volumes.reduce((sum, part) => sum + part);
        const passing = time
          ? range * volume * Math.max(...capacities)
          : Math.max(
              ...Object.values(heatFlow).map(Math.abs),
              (range * body.conductivity * volume) / body.length ** 2,
            );
        expect(Math.abs(energy.imbalance)).toBeLessThan(1e-3 * passing);
      }),
      { seed: 21, numRuns: inject('runsLongTests') ? 150 : 8, endOnFailure: true },
    ),
);

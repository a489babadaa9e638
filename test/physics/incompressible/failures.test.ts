import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readVtu } from '#bench/support/read-vtu';
import { check } from '#src/index';
import { cavity, flow, stoppedFlow } from '../../support/flows.js';
import { haloflow, maxDifference } from '../../support/running.js';
import { longTest, temporaryFolder } from '../../support/system.js';

const WARM = { density: 1, viscosity: 0.01, conductivity: 0.02, specificHeat: 1 };
const BAD_SOLID = {
  mesh: { box: { size: [1, 1], cells: [4, 4] }, zones: { block: { where: 'y < 0.25' } } },
  material: WARM,
  zones: { block: { solid: { conductivity: 'x - 0.5' } } },
  boundaries: { '*': { temperature: 1 } },
};
const THROUGH = { xmin: { velocity: [1, 0] }, xmax: { pressure: 0 }, 'y*': 'wall' };

test.each([
  [
    { boundaries: { xmin: { velocity: [2, 0] }, xmax: { velocity: [1, 0] }, 'y*': 'wall' } },
    /1 kg\/s more enters than leaves.*xmin 2 kg\/s, xmax -1 kg\/s, ymin 0 kg\/s.*\{ pressure: 0 \}/,
  ],
  [{ boundaries: { ymax: 'wall' } }, /none for xmin, xmax, ymin. Add, for example, "xmin: wall"/],
  [
    { boundaries: { ...THROUGH, xmin: { velocity: [1] } } },
    /boundaries.xmin.velocity: The mesh has 2 dimensions/,
  ],
  [
    { boundaries: { ...THROUGH, xmin: { massInflow: '6*y*(1 - y)' } } },
    /xmin.massInflow: This is the total for the patch/,
  ],
  [{ boundaries: { ...THROUGH, xmin: { massInflow: '1 +' } } }, /boundaries.xmin.massInflow: /],
  [{ boundaries: { ...THROUGH, xmin: 'developed' } }, /nothing decides how much leaves/],
  [
    { boundaries: { ...THROUGH, xmin: { velocity: [1, 0], pressure: 1 } } },
    /"velocity" and "pressure" exclude each other/,
  ],
  [
    { boundaries: { ...THROUGH, xmin: { velocity: [1, 0], temperature: 1 } } },
    /xmin.temperature: This needs an energy equation/,
  ],
  [
    { material: WARM, boundaries: { ...THROUGH, 'y*': { temperature: 1 } } },
    /boundaries.xmin: Fluid enters here.*temperature/,
  ],
  [{ material: WARM }, /Nothing sets the temperature's level/],
  [{ material: WARM, gravity: [0, -1] }, /material.expansion: Buoyancy needs this key/],
  [{ scalars: { dye: { diffusivity: 1 } } }, /scalars.dye: Nothing sets its level/],
  [{ scalars: { pressure: { diffusivity: 1 } } }, /no other field has/],
  [BAD_SOLID, /zones.block.solid.conductivity: This comes to -0.\d+ at/],
  [{ solver: { relaxation: { velocity: 0.5 } } }, /coupled takes no relaxation/],
  [{ time: { end: 1 } }, /time.step: This key is missing.*"courant"/],
  [{ output: { heatFlow: true } }, /output.heatFlow: This case has none/],
])('%j is refused', async (changes, message) => {
  await expect(
    check({ physics: 'incompressible', ...cavity(4), ...changes }, { threads: 1 }),
  ).rejects.toThrow(message);
});

test.each([
  [
    'steady',
    { solver: { algorithm: 'simple', relaxation: { velocity: 1, pressure: 1 } } },
    /diverged at iteration \d+.*lower solver.relaxation/,
  ],
  [
    'transient',
    {
      solver: { algorithm: 'piso' },
      schemes: { convection: 'downwind' },
      time: { end: 100, step: 0.1 },
    },
    /grows without bound at step \d+ \(t = .*scheme is unstable/,
  ],
  [
    'long-stepping',
    {
      material: { density: 1, viscosity: 1e-5 },
      solver: { algorithm: 'piso' },
      schemes: { convection: 'central' },
      time: { end: 1000, step: 5 },
    },
    /diverged at step \d+ \(t = .*shorten time.step/,
  ],
])(
  'a %s run that diverges says where, and leaves its last good state',
  async (_, changes, message) => {
    const folder = temporaryFolder();
    const [file, out] = [join(folder, 'case.yaml'), join(folder, 'out')];
    writeFileSync(
      file,
      JSON.stringify({ physics: 'incompressible', ...cavity(12, 1e-3), ...changes }),
    );
    const { status, stderr } = await haloflow([
      'run',
      file,
      '--threads',
      '3',
      '--out',
      out,
      '--quiet',
    ]);
    expect(status).toBe(3);
    expect(stderr).toMatch(
      /The velocity .* in cell \d+ at \(.*The last good state is in .*result.pvd/,
    );
    expect(stderr).toMatch(message);
    const { velocity } = readVtu(join(out, 'result-0000.vtu')).cellData;
    expect(Math.max(...velocity.map(Math.abs))).toBeLessThan(100);
    expect(existsSync(join(out, 'checkpoint.bin'))).toBe(true);
    expect(JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')).status).toBe('failed');
  },
);

test('a gradient limiter may serve the scalars alone, and leaves the flow as it is', async () => {
  const velocityWith = async (gradientLimiter) => {
    const { cells } = await flow({
      ...cavity(6),
      scalars: { dye: { diffusivity: 0.01, initial: 'x < 0.5' } },
      schemes: { convection: 'central', scalarConvection: 'fromm', gradientLimiter },
      time: { end: 0.1, step: 0.05 },
    });
    return cells().velocity;
  };
  expect(await velocityWith('venkatakrishnan')).toEqual(await velocityWith('none'));
});

test('a conductivity that is negative in a solid is reported at its key', async () => {
  await expect(flow(BAD_SOLID)).rejects.toThrow(/zones.block.solid.conductivity: /);
});

longTest('a flow whose properties follow its temperature resumes to the same bits', async () => {
  const settings = {
    ...cavity(8),
    material: { ...WARM, viscosity: '0.05 + 0.05*T', conductivity: '0.05 + 5*T*T' },
    initial: { temperature: 0 },
    boundaries: { ymax: { movingWall: [0.1, 0], temperature: 1 }, '*': 'wall' },
    time: { end: 0.4, step: 0.01 },
    output: { every: 0.1 },
  };
  const whole = await flow(settings);
  const resumed = await flow(settings, { out: await stoppedFlow(settings), resume: true });
  expect(resumed.cells()).toEqual(whole.cells());
});

const PLUME = {
  mesh: {
    box: { size: [1, 1], cells: [12, 12] },
    zones: { block: { where: 'hypot(x - 0.5, y - 0.3) < 0.15' } },
  },
  material: { ...WARM, expansion: 1, referenceTemperature: 0 },
  gravity: [0, -5],
  zones: { block: { solid: { conductivity: 1, density: 1, specificHeat: 1 }, heatSource: 10 } },
  scalars: { dye: { diffusivity: 0.01, initial: 'x' } },
  initial: { temperature: 0 },
  boundaries: { ymax: { totalPressure: 0, temperature: 0 }, '*': 'wall' },
  output: { every: 0.1 },
};

const STEPS = { simplec: { courant: 0.5, step: 0.02, maxStep: 0.03 }, coupled: { step: 0.025 } };

async function checkResuming(algorithm, threads, limit) {
  const settings = {
    ...PLUME,
    solver: { algorithm, tolerance: 1e-5 },
    time: { end: 0.5, ...STEPS[algorithm] },
  };
  const whole = (await flow(settings, { threads: 2 })).cells();
  const out = await stoppedFlow(settings, { threads: 2 });
  const resumed = (await flow(settings, { threads, out, resume: true })).cells();
  for (const name of ['velocity', 'temperature', 'dye'])
    expect(maxDifference(resumed[name], whole[name])).toBeLessThanOrEqual(limit);
}

longTest('a flow resumes to the same bits', () => checkResuming('simplec', 2, 0));

longTest.each([
  ['simplec', 3, 1e-4],
  ['coupled', 2, 0],
  ['coupled', 3, 1e-4],
])('%s resumes on %i threads to within %d', checkResuming);

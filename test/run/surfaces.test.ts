import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from 'd3-array';
import { expect, test } from 'vitest';
import { readVtp } from '#src/formats/vtp';
import { cross, minus, norm, plus, times, vectorAt } from '#src/mesh/vector-algebra';
import { example, expectWithin, maxDifference, solve } from '../support/running.js';
import { testNeeding } from '../support/system.js';

/** Each face's area vector, and its values. */
function facesOf({ out, summary }) {
  const { points, offsets, arrays } = readVtp(join(out, summary.surfaces));
  return Array.from(offsets, (end, f) => {
    const corners = Array.from({ length: end - (offsets[f - 1] ?? 0) }, (_, k) =>
      vectorAt(points, (offsets[f - 1] ?? 0) + k),
    );
    const area = times(
      0.5,
      corners
        .slice(2)
        .map((corner, k) => cross(minus(corners[k + 1], corners[0]), minus(corner, corners[0])))
        .reduce(plus),
    );
    const values = [...arrays].map(([name, all]) => [
      name,
      all.length > offsets.length ? vectorAt(all, f) : all[f],
    ]);
    return { area, x: corners[0][0], ...Object.fromEntries(values) };
  });
}

test.each([1, 3])(
  'sums over the surface file are the totals of the summary, on %i threads',
  async (threads) => {
    const run = await solve(example('cooled-block'), {
      threads,
      set: ['mesh.box.cells=[48, 10]', 'boundaries.ymax={temperature: 290}'],
    });
    const { patches, settings, zones } = run.summary;
    const faces = facesOf(run);
    Object.values(patches).forEach(({ force, heatFlow = 0 }, k) => {
      const own = faces.filter(({ patch }) => patch === k);
      const total = own
        .map(({ area, pressure, wallShearStress }) =>
          plus(times(pressure, area), times(norm(area), wallShearStress)),
        )
        .reduce(plus);
      for (const axis of [0, 1]) expect(total[axis]).toBeCloseTo(force[axis], 12);
      expect(sum(own, ({ area, heatFlux }) => norm(area) * heatFlux)).toBeCloseTo(heatFlow, 8);
    });
    const { density, specificHeat } = settings.material;
    const released =
      zones.block.volume * settings.zones.block.heatSource +
      sum(Object.values(patches), ({ heatFlow }) => heatFlow);
    expectWithin(
      1e-3,
      density *
        specificHeat *
        patches.xmin.flowRate *
        (patches.xmax.bulkTemperature - patches.xmin.bulkTemperature),
      released,
    );
  },
);

test('a pipe has the wall shear stress 4 μ U / R', async () => {
  const run = await solve({
    physics: 'incompressible',
    mesh: { box: { size: [0.2, 0.01], cells: [20, 20] }, axisymmetric: true },
    material: { density: 1000, viscosity: 1 },
    boundaries: { xmin: { velocity: [0.1, 0] }, xmax: { pressure: 0 }, ymax: 'wall' },
  });
  const wall = facesOf(run).filter(
    ({ patch, x }) =>
      patch === Object.keys(run.summary.patches).indexOf('ymax') && Math.abs(x - 0.1) < 0.05,
  );
  expect(wall.length).toBeGreaterThan(5);
  for (const { wallShearStress } of wall) expectWithin(0.01, wallShearStress[0], 40);
});

test('a fine mesh that starts from a coarse result takes fewer iterations to the same flow', async () => {
  const cavity = (cells, ...set) =>
    solve(example('cavity'), { threads: 2, set: [`mesh.box.cells=[${cells}, ${cells}]`, ...set] });
  const [coarse, cold] = [await cavity(32), await cavity(48)];
  const { summary } = await cavity(48, `initial.from=${coarse.out}`);
  expect(summary.iterations).toBeLessThan(cold.summary.iterations);
  expectWithin(1e-4, summary.fields.velocity.mean, cold.summary.fields.velocity.mean);
  await expect(cavity(8, 'initial.from=nowhere')).rejects.toThrow(/holds no result/);
});

test('a transient case goes on from a result on the same mesh with its very values', async () => {
  const first = await solve(example('sphere'), {
    set: ['mesh.sphere.cells=3', 'time={end: 0.05, step: 0.01}'],
  });
  const set = [
    'mesh.sphere.cells=3',
    'time={end: 0.05, step: 0.01}',
    'output.every=0.05',
    `initial={from: ${first.out}}`,
  ];
  const { state, summary } = await solve(example('sphere'), { threads: 3, set });
  expect(maxDifference(state(0).temperature, first.state().temperature)).toBeLessThan(1e-9);
  expect(Math.abs(summary.energy.imbalance)).toBeLessThan(1e-3 * summary.energy.stored);
});

const SERIES = [
  'mesh.sphere.cells=5',
  'time={end: 0.1, step: 0.001}',
  'output.every=0.001',
  'checkpoint=false',
];

test('100 states take under a third of the disk in VTKHDF', async () => {
  const bytesOf = async (format) => {
    const { out } = await solve(example('sphere'), {
      threads: 2,
      set: [...SERIES, `output.format=${format}`],
    });
    return sum(
      readdirSync(out).filter((name) => /\.vt(u|khdf)$/.test(name)),
      (name) => statSync(join(out, name)).size,
    );
  };
  expect(await bytesOf('vtkhdf')).toBeLessThan((await bytesOf('vtu')) / 3);
});

const PYTHON = process.env.HALOFLOW_VTK_PYTHON ?? '/usr/bin/python3';

function askVtk(script, path) {
  const { stdout, stderr } = spawnSync(PYTHON, ['-c', `import sys, json\n${script}`, path], {
    encoding: 'utf8',
  });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

testNeeding('VTK', [PYTHON, '-c', 'import vtkmodules'])('VTK reads the surface file', async () => {
  const { out, summary } = await solve(example('triso'), { set: ['mesh.sphere.cells=3'] });
  const script = `from vtkmodules.vtkIOXML import vtkXMLPolyDataReader as Reader
r = Reader(); r.SetFileName(sys.argv[1]); r.Update()
print(json.dumps(r.GetOutput().GetCellData().GetArray('temperature').GetValue(0)))`;
  expect(askVtk(script, join(out, summary.surfaces))).toBeCloseTo(1300, 9);
});

// Debian's VTK is older than series in this format, so CI names a later one.
test.runIf(process.env.HALOFLOW_VTK_PYTHON)(
  'VTK reads every state of a VTKHDF series that was resumed',
  async () => {
    const set = [...SERIES.slice(0, 3), 'output.format=vtkhdf'];
    const { out } = await solve(example('sphere'), { threads: 3, set: [...set, 'time.end=0.05'] });
    const { summary } = await solve(example('sphere'), { threads: 2, set, out, resume: true });
    const script = `from vtkmodules.vtkIOHDF import vtkHDFReader as Reader
r = Reader(); r.SetFileName(sys.argv[1]); r.UpdateInformation()
def state(step):
    r.SetStep(step); r.Update(); grid = r.GetOutput()
    return [r.GetTimeValue(), grid.GetNumberOfCells(), grid.GetCellData().GetArray('temperature').GetRange()[1]]
print(json.dumps([r.GetNumberOfSteps(), state(0), state(100)]))`;
    expect(askVtk(script, join(out, 'result.vtkhdf'))).toEqual([
      101,
      [0, 875, 1],
      [0.1, 875, expect.closeTo(summary.temperature.max, 5)],
    ]);
  },
);

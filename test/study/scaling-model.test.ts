// The arithmetic of a scaling study, on invented runs whose answers can be worked by hand.
import { expect, onTestFinished, test, vi } from 'vitest';
import { quantitiesOf } from '#src/study/quantities';
import { checkAgreement } from '#src/study/scaling/agreement';
import { lossOf } from '#src/study/scaling/loss';
import { usualThreads } from '#src/study/scaling/measure';
import { karpFlatt, pointsOf } from '#src/study/scaling/points';
import { project } from '#src/study/scaling/projection';
import { scalingTables } from '#src/study/scaling/tables';
import { waitingShare } from '#src/study/triad';
import { ACTIVITIES } from '#src/support/accounts';

const IDLE = Object.fromEntries(ACTIVITIES.map((name) => [name, 0]));

/** Equal ranks, each of which spends `spent`. By default the machine scales perfectly. */
function sample(threads, spent, { cells = 1000, bytes = 100, lone = 0, limits = {} } = {}) {
  const solve = Object.values(spent).reduce((a, b) => a + b);
  const neighbours = threads > 1 ? 1 : 0;
  const rank = {
    cells: cells / threads,
    haloCells: 10 * neighbours,
    cutFaces: 10 * neighbours,
    neighbours,
    seconds: { ...IDLE, ...spent },
    slowestBytes: bytes / threads + lone,
    counts: { reductions: 50, messages: 20, haloBytes: 1600, kernelBytes: bytes / threads },
  };
  const seconds = { solve, serial: 1, setup: 3, write: 1, total: solve + 4 };
  const latencies = { reductionSeconds: 0, messageSeconds: 0, byteSeconds: 0, idleShare: 0 };
  return {
    threads,
    runs: [
      { cells, seconds, linearIterations: 1, ranks: Array(threads).fill(rank), peakMemoryBytes: 1 },
    ],
    limits: [{ memoryRate: 20 * threads, cacheRate: 100 * threads, ...latencies, ...limits }],
  };
}

const alone = sample(1, { product: 10 });

test("Karp-Flatt recovers Amdahl's serial fraction, from any base", () => {
  const time = (p) => 0.07 + 0.93 / p;
  expect(karpFlatt(time(1) / time(8), 8, 1)).toBeCloseTo(0.07, 12);
  expect(karpFlatt(time(4) / time(64), 64, 4)).toBeCloseTo(0.07, 12);
});

test('the usual thread counts double up to the cores', () => {
  expect([1, 2, 8, 12].map(usualThreads).map(String)).toEqual([
    '1,2',
    '1,2',
    '1,2,4,8',
    '1,2,4,8,12',
  ]);
});

test('a weak study allows for the cells really made', () => {
  const [, point] = pointsOf([alone, sample(2, { product: 11 }, { cells: 2200 })], 1);
  expect(point.solve.efficiency).toBeCloseTo(1, 12);
  expect(point.oversubscribed).toBe(true);
});

test('the loss is divided among its causes', () => {
  // Ideally 5 s. 20% more bytes make that 6 s, and slower kernels 8 s.
  const spent = { product: 8, haloWait: 0.5, reductionWait: 1, halo: 0.5 };
  const loss = (limits) => {
    const [base, point] = pointsOf([alone, sample(2, spent, { bytes: 120, limits })], 2);
    return lossOf(point, base);
  };
  const parts = { iterations: 0.1, kernels: 0.2, waiting: 0.15, halos: 0.05, other: 0 };
  for (const [name, share] of Object.entries(parts)) expect(loss({})[name]).toBeCloseTo(share, 12);
  expect(loss({})).toMatchObject({ fromBandwidth: 0, fromCores: 0, fromUnevenness: 0 });

  // Half of the 6 s is memory time, which a triad says is 25% slower.
  expect(loss({ memoryRate: 32 }).fromBandwidth).toBeCloseTo(0.075, 12);
  const slowCores = loss({ memoryRate: 32, cacheRate: 160 });
  expect(slowCores.fromBandwidth).toBe(0);
  expect(slowCores.fromCores).toBeCloseTo(0.15, 12);
  // Cores predict 6 s × 0.5 and bandwidth 3 s × (2 − 1.5), but only 2 s were lost.
  const both = loss({ memoryRate: 20, cacheRate: 200 / 1.5 });
  expect(both.fromCores).toBeCloseTo((0.2 * 2) / 3, 12);
  expect(both.fromBandwidth).toBeCloseTo(0.2 / 3, 12);
});

function verdictOf(points) {
  const agreement = { quantities: 0, cleared: [], faults: [] };
  const losses = [lossOf(points[1], points[0])];
  const tables = scalingTables({ points, losses, machine: { usableCores: 2 }, agreement });
  return tables.find(({ title }) => title.includes('machine explains')).rows[0].at(-1);
}

test.each([
  [200, 'bandwidth explains it'],
  [300, 'too busy a machine to tell'],
])('where two cores do %f in cache and one does 100, the verdict is "%s"', (cacheRate, verdict) => {
  const slow = sample(2, { product: 6 }, { limits: { memoryRate: 20, cacheRate } });
  expect(verdictOf(pointsOf([alone, slow], 2))).toBe(verdict);
});

test.each([
  [0.02, 0.02, 'bandwidth does not explain it'],
  [0.12, 0.12, 'uneven cores, not bandwidth'],
  [0.3, 0.2, 'uneven cores, not bandwidth'],
])('where equal work waits %f, the machine explains %f of a fifth', (idleShare, part, verdict) => {
  const waiting = sample(2, { product: 5, reductionWait: 1.25 }, { limits: { idleShare } });
  const points = pointsOf([alone, waiting], 2);
  expect(lossOf(points[1], points[0]).fromUnevenness).toBeCloseTo(part, 12);
  expect(verdictOf(points)).toBe(verdict);
});

test('ranks that work 1 ms and 3 ms between meetings wait a third of their time', () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  // This is the quick rank. The slow one has worked all the time.
  const comm = { barrier() {}, max: () => (now += 2), sum: (own) => own + now };
  expect(waitingShare(comm, () => now++, 0.03)).toBeCloseTo(1 / 3, 12);
  expect(now).toBe(30);
});

test('the projection follows its documented formula', () => {
  const parts = Array(64).fill({ cells: 15.625, haloCells: 30, neighbours: 6 });
  const forecast = (limits, bandwidth) => {
    const points = pointsOf([alone, sample(2, { product: 5 }, { limits })], 2);
    return project(points, [{ parts, seconds: 0.5 }], bandwidth).forecasts[0];
  };
  expect(forecast({}).efficiency).toBeCloseTo(1, 12);
  expect(forecast({}).seconds.whole).toBeCloseTo(1 + 0.5 + 2 / 64 + 10 / 64 + 1, 12);
  // A quarter of a core's bandwidth, for the half of its time that needs it.
  expect(forecast({}, 64 * 5).efficiency).toBeCloseTo(1 / (0.5 + 0.5 * 4), 12);

  const { seconds } = forecast({ messageSeconds: 1e-3, byteSeconds: 1e-6, reductionSeconds: 2e-4 });
  expect(seconds.halos).toBeCloseTo(6 * 20 * 1e-3 + 30 * 160 * 1e-6, 12);
  expect(seconds.reductions).toBeCloseTo(50 * (8 + 8) * 1e-4, 12);
});

test('bytes that one rank moves alone bound the speed-up, and stay in a projection', () => {
  const parts = Array(64).fill({ cells: 15.625, haloCells: 30, neighbours: 6 });
  const points = pointsOf([alone, sample(2, { product: 5 }, { lone: 1.5625 })], 2);
  expect(points[1].bound).toBeCloseTo(100 / 51.5625, 12);
  // They are as many as a 64th of the mesh takes.
  expect(project(points, [{ parts, seconds: 0 }]).forecasts[0].efficiency).toBeCloseTo(0.5, 12);
});

const flow = ({ cross = 0, drag = 2, net = 0 } = {}) => ({
  steps: 0,
  probes: { 'a.b': { velocity: [1, cross, 0], pressure: 1e5 } },
  patches: { wall: { flowRate: net, force: [drag, 0, 0] } },
  fields: { pressure: { min: 0, max: 1e5 } },
});

/** `runs` has each thread count's repeats, and `tight` its answer at a tighter tolerance. */
function compare(runs, tight = runs.map(([first]) => first), isWeak = false) {
  const subject = {
    settings: {},
    tolerance: 1e-8,
    run: async (_, __, threads) => tight[threads - 1],
  };
  return checkAgreement(
    subject,
    runs.map((repeats, k) => ({ threads: k + 1, runs: repeats })),
    isWeak,
  );
}

test("a flow's quantities are found, each with its kind", () => {
  expect(quantitiesOf(flow())).toHaveLength(10);
  expect(quantitiesOf(flow())).toContainEqual({
    name: 'patches.wall.force.x',
    kind: 'force',
    value: 2,
  });
});

test('zeros by symmetry raise no alarm, and a wrong answer does', async () => {
  const noisy = await compare([[flow()], [flow({ cross: 5e-8, net: 1e-12 })]]);
  expect(noisy).toMatchObject({ faults: [], cleared: [] });
  const wrong = [[flow()], [flow({ drag: 2.00001 })]];
  expect((await compare(wrong)).faults).toEqual([
    expect.stringMatching(/2 threads and 1 .*force\.x/),
  ]);
  expect((await compare([[flow()], [flow({ drag: NaN })]])).faults).toHaveLength(1);
  expect((await compare(wrong, undefined, true)).faults).toEqual([]);
});

test('a difference that shrinks with the tolerance is cleared', async () => {
  const agreement = await compare([[flow()], [flow({ net: 1e-4 })]], [flow(), flow({ net: 1e-6 })]);
  expect(agreement).toMatchObject({ faults: [], cleared: [2] });
});

test("a difference within the solver's own error is cleared, and one beyond it is not", async () => {
  const loose = [[flow({ net: 4e-4 })], [flow({ net: 3.9e-4 })]];
  const within = await compare(loose, [flow({ net: 1e-5 }), flow({ net: 2e-5 })]);
  expect(within).toMatchObject({ faults: [], cleared: [2] });
  const beyond = await compare(loose, [flow({ net: 1e-5 }), flow({ net: 5e-4 })]);
  expect(beyond.faults).toHaveLength(1);
});

test('repeats must agree to the last bit', async () => {
  const { faults } = await compare([[flow(), flow({ drag: 2 + 2 ** -51 })], [flow()]]);
  expect(faults).toEqual([expect.stringMatching(/Repeats on 1 thread differ/)]);
});

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { mpiEnvironment } from '#bench/support/system';
import {
  HALOFLOW,
  launch,
  MPICH,
  OPEN_MPI,
  testWithMpich,
  testWithOpenMpi,
} from '../support/mpi.js';
import { example, haloflow, ROOT } from '../support/running.js';
import { temporaryFolder, testNeeding } from '../support/system.js';
import { CASES, commandFor, expectThreadedAnswer, summaryIn } from './mpi-cases.js';

async function expectLayoutToWork(launcher, processes, threads) {
  const size = processes * threads;
  const cases = Object.entries(CASES).map(([name, { set }]) => ({
    file: example(name),
    set,
    out: temporaryFolder(),
  }));
  const programs = [
    { name: 'stress', rounds: 60, reduceEvery: 3 },
    { name: 'prefixSums' },
    { name: 'parcels' },
  ];
  const script = [process.execPath, join(ROOT, 'test/parallel/mpi-jobs.js')];
  const { status, stdout, stderr } = await launch([
    ...launcher,
    processes,
    ...script,
    JSON.stringify({ threads, programs, cases }),
  ]).finished;
  expect(status, stderr).toBe(0);

  const [tallies, sums, parcels] = programs.map((_, k) =>
    JSON.parse(stdout).map((ofRank) => ofRank[k]),
  );
  expect(tallies.map(({ wrong, checked }) => checked > 2000 && wrong)).toEqual(Array(size).fill(0));
  const squaresBelow = (n) => ((n - 1) * n * (2 * n - 1)) / 6 + 0;
  sums.forEach(([first], rank) =>
    expect(first).toEqual({ before: squaresBelow(rank), total: squaresBelow(size) }),
  );
  expect(parcels[0][1]).toEqual(
    Array.from({ length: size - 1 }, (_, k) => [k + 1, 500_000, 10 * (k + 1)]),
  );
  for (const [k, name] of Object.keys(CASES).entries()) {
    expect(summaryIn(cases[k].out)).toMatchObject({
      processes,
      threads: size,
      ranks: { length: size },
    });
    await expectThreadedAnswer(cases[k].out, name);
  }
}

testWithOpenMpi('2 ranks of Open MPI match the threads', () => expectLayoutToWork(OPEN_MPI, 2, 1));
testWithMpich('3 ranks of MPICH match the threads', () => expectLayoutToWork(MPICH, 3, 1));
testWithOpenMpi('2 ranks of 2 threads match the threads', () => expectLayoutToWork(OPEN_MPI, 2, 2));

testWithMpich('a fault in the case is told once, with its exit status', async () => {
  const command = commandFor('sphere', temporaryFolder(), 'boundaries.surfce=insulated');
  const { status, stderr } = await launch([...MPICH, 2, ...HALOFLOW, ...command, '--mpi']).finished;
  expect(stderr.match(/no patch "surfce"/g)).toHaveLength(1);
  expect(status).toBe(2);
});

testWithOpenMpi('the exit is clean with the hooks that UCX leaves on munmap', async () => {
  const command = [...HALOFLOW, ...commandFor('sphere', temporaryFolder()), '--mpi'];
  const [launcher, ...flags] = OPEN_MPI;
  const ucx = [
    '--mca',
    'pml',
    'ucx',
    '--mca',
    'pml_ucx_tls',
    'any',
    '--mca',
    'pml_ucx_devices',
    'any',
  ];
  const { status, stderr } = await launch([launcher, ...ucx, ...flags, 2, ...command]).finished;
  expect(status, stderr).toBe(0);
});

testWithMpich('a heap that cannot grow loses no page when MPI loads', async () => {
  const script = join(ROOT, 'test/parallel/blocked-heap.js');
  const { status, stdout } = await launch([...MPICH, 1, process.execPath, script]).finished;
  expect([status, stdout]).toEqual([0, 'whole\n']);
});

testWithMpich('a mesh file may start with a block of fewer cells than processes', async () => {
  const cwd = temporaryFolder();
  // Three squares in a row: one on the first surface, and two on the second.
  const sections = {
    MeshFormat: '4.1 0 8',
    Entities: '0 0 2 0\n1 0 0 0 1 1 0 0 0\n2 1 0 0 3 1 0 0 0',
    Nodes: '1 8 1 8\n2 1 0 8\n1 2 3 4 5 6 7 8\n0 0 0 1 0 0 2 0 0 3 0 0\n0 1 0 1 1 0 2 1 0 3 1 0',
    Elements: '2 3 1 3\n2 1 3 1\n1 1 2 6 5\n2 2 3 2\n2 2 3 7 6\n3 3 4 8 7',
  };
  const mesh = Object.entries(sections).map(([name, text]) => `$${name}\n${text}\n$End${name}\n`);
  const settings = {
    physics: 'conduction',
    mesh: { file: 'row.msh' },
    material: { conductivity: 1 },
    boundaries: { unnamed: { temperature: 'x' } },
  };
  writeFileSync(join(cwd, 'row.msh'), mesh.join(''));
  writeFileSync(join(cwd, 'row.json'), JSON.stringify(settings));
  const command = [...MPICH, 2, ...HALOFLOW, 'run', 'row.json', '--mpi', '--no-report'];
  const { status, stderr } = await launch(command, { cwd }).finished;
  expect(status, stderr).toBe(0);
  expect(summaryIn(join(cwd, 'results/row')).temperature.mean).toBeCloseTo(1.5, 6); // T = x
});

testWithMpich('a signal to the second process is recorded as an interruption', async () => {
  const [cwd, out] = [temporaryFolder(), temporaryFolder()];
  const notingItsId = ['sh', '-c', 'echo $$ > process-$PMI_RANK; exec "$@"', 'sh'];
  const command = [...HALOFLOW, ...commandFor('sphere', out, 'time.end=1000'), '--mpi'];
  const { finished } = launch([...MPICH, 2, ...notingItsId, ...command], { cwd });
  await expect.poll(() => existsSync(join(out, 'result.pvd')), { timeout: 60_000 }).toBe(true);
  process.kill(Number(readFileSync(join(cwd, 'process-1'), 'utf8')), 'SIGTERM');
  await finished;
  expect(summaryIn(out).status).toBe('interrupted');
});

test('without MPI, --mpi says what to install', async () => {
  const env = { ...process.env, HALOFLOW_MPI_LIBRARY: 'libabsent.so' };
  const { status, stderr } = await haloflow([...commandFor('sphere', temporaryFolder()), '--mpi'], {
    env,
  });
  expect(stderr).toMatch(/no MPI library at libabsent.so. Install Open MPI or MPICH/);
  expect(status).toBe(2);
});

const testWithNamespaces = testNeeding('Open MPI, and iproute2 with the right to make namespaces', [
  'sh',
  '-c',
  'mpirun.openmpi --version && ip netns add haloflow-$$ && ip netns delete haloflow-$$',
]);

testWithNamespaces('a run crosses TCP between two network namespaces', async () => {
  const ip = (words) => execFileSync('ip', words.split(' '), { encoding: 'utf8' });
  const [near, far] = ['near', 'far'].map((name) => `haloflow-${name}-${process.pid}`);
  for (const name of [near, far]) {
    ip(`netns add ${name}`);
    onTestFinished(() => void ip(`netns delete ${name}`));
  }
  ip(`link add wire netns ${near} type veth peer name wire netns ${far}`);
  [near, far].forEach((name, k) => {
    ip(`-n ${name} address add 10.203.0.${k + 1}/24 dev wire`);
    for (const link of ['lo', 'wire']) ip(`-n ${name} link set ${link} up`);
  });

  // In place of ssh, and with a host name of its own, so that MPI takes it for another machine.
  const [out, agent] = [temporaryFolder(), join(temporaryFolder(), 'enter')];
  writeFileSync(
    agent,
    `#!/bin/sh\nshift\nexec ip netns exec ${far} unshare --uts sh -c "hostname far; $*"\n`,
    { mode: 0o755 },
  );
  const options = ['--host', '10.203.0.1,10.203.0.2', '--mca', 'plm_rsh_agent', agent];
  const command = [
    OPEN_MPI[0],
    ...options,
    ...OPEN_MPI.slice(1),
    2,
    ...HALOFLOW,
    ...commandFor('sphere', out),
    '--mpi',
  ];
  const env = { ...mpiEnvironment, OMPI_MCA_btl: 'self,tcp', OMPI_MCA_pml: 'ob1' };
  const { status, stderr } = await launch(['ip', 'netns', 'exec', near, ...command], { env })
    .finished;
  expect(status, stderr).toBe(0);
  await expectThreadedAnswer(out, 'sphere');
  const [{ stats64 }] = JSON.parse(ip(`-n ${far} -json -stats link show wire`));
  expect(stats64.tx.bytes).toBeGreaterThan(summaryIn(out).ranks[1].counts.haloBytes);
});

import { expect, test, vi } from 'vitest';
import { mpiEnvironment } from '#bench/support/system';
import { usableCores } from '#src/parallel/machine';
import { studyScaling } from '#src/study/scaling/measure';
import { Subject } from '#src/study/subject';
import { OPEN_MPI, testWithOpenMpi } from '../support/mpi.js';
import { example } from '../support/running.js';

const FILE = example('sphere-steady');
const set = ['mesh.sphere.cells=6'];

testWithOpenMpi('a study passes on the notices of a run over MPI', async ({ onTestFinished }) => {
  for (const [name, value] of Object.entries(mpiEnvironment)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  const threads = usableCores() + 1;
  const onNotice = vi.fn();
  const cluster = { launcher: OPEN_MPI.join(' '), threads };
  await new Subject(FILE, { set, cluster, onNotice }).run('crowded', [], threads);
  expect(onNotice).toHaveBeenCalledWith(
    expect.stringContaining(`The ${threads} threads of a process share`),
  );
});

test('an empty launcher is refused', async () => {
  const options = { set, cluster: { launcher: ' ', threads: 1 }, threads: [1, 2], repeats: 1 };
  await expect(studyScaling(new Subject(FILE, options), options)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining('--launcher is empty'),
  });
});

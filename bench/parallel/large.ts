// Measures the memory that large spheres need: npm run bench:large
import { fileURLToPath } from 'node:url';
import { formatTable } from '../../src/support/columns.js';
import { formatCount } from '../../src/support/format.js';
import { countOption, runBenchmark } from '../support/command.js';
import { runTimed } from '../support/measure.js';
import { atMost } from '../support/report.js';
import { exampleFile } from '../support/run-haloflow.js';
import {
  inTemporaryFolder,
  mpiEnvironment,
  notOnPath,
  refuseIfMissing,
} from '../support/system.js';

const PROCESSES = 8;
/** Enough to fill the solver's memory of earlier corrections. */
const TIME = 'time={end: 0.012, step: 0.001}';
/** The other spheres' cells along an edge, over those of the first: 30 million and a billion in all. */
const WIDER = { large: 163 / 80, huge: 523 / 80 };
const PARTS = 4096;

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const NODE = [process.execPath, '--import', beside('peak-memory.js')];

interface Need {
  readonly seconds: number;
  /** The peak of the largest process. */
  readonly gigabytes: number;
}

function needOf(command: string[]): Need {
  const { seconds, output } = runTimed(command, { env: mpiEnvironment });
  const peaks = [...output.matchAll(/^peak (\d+)$/gm)].map(([, bytes]) => Number(bytes));
  return { seconds, gigabytes: Math.max(...peaks) / 1e9 };
}

const runSphere = (cells: number, options: string[], launcher: string[] = []): Need =>
  inTemporaryFolder((folder) =>
    needOf([
      ...launcher,
      ...NODE,
      ...[beside('../../src/cli/main.js'), 'run', exampleFile('sphere-large'), ...options],
      ...['--out', folder, '--quiet', '--no-report'],
      ...['--set', `mesh.sphere.cells=${cells}`, '--set', TIME],
    ]),
  );

await runBenchmark({
  name: 'large',
  description: 'Measures the memory that large spheres need. It takes 11 GB.',
  size: countOption('cells', 'cells along an edge of each block of the smallest sphere', 80),
  measure({ cells }: { cells: number }) {
    refuseIfMissing(notOnPath(['mpirun']), 'openmpi-bin');
    const [large, huge] = [WIDER.large, WIDER.huge].map((wider) => Math.round(wider * cells));
    const launcher = ['mpirun', '--oversubscribe', '--bind-to', 'none', '-np', String(PROCESSES)];
    const alone = runSphere(cells, ['--threads', '1']);
    const divided = runSphere(cells, ['--mpi'], launcher);
    const whole = runSphere(large, []);
    const share = needOf([...NODE, beside('share-program.js'), String(huge), String(PARTS)]);
    const row = (edge: number, work: string, { gigabytes, seconds }: Need): string[] => [
      work,
      formatCount(7 * edge ** 3),
      gigabytes.toFixed(2),
      seconds.toFixed(1),
    ];
    return {
      text: formatTable([
        ['', 'Cells', 'Largest process, GB', 'Time, s'],
        row(cells, 'A run in one process', alone),
        row(cells, `A run in ${PROCESSES} processes`, divided),
        row(large, 'A run in one process', whole),
        row(huge, `Partition, and one share of ${PARTS}`, share),
      ]),
      targets: [
        atMost(0.22, `Memory of one in ${PROCESSES}`, divided.gigabytes / alone.gigabytes),
        atMost(24, 'The large run, GB', whole.gigabytes),
        atMost(2, 'One share, GB', share.gigabytes),
        atMost(60, 'One share, s', share.seconds),
      ],
    };
  },
});

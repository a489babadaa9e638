// Runs a scaling study.
import { runTeam } from '../../parallel/team.js';
import { checkThreads } from '../../run/threads.js';
import type { AnySummary } from '../../run/types.js';
import { InputError } from '../../support/errors.js';
import { plural } from '../../support/format.js';
import { runLaunched } from '../launched.js';
import type { Machine } from '../machine.js';
import { inTurn } from '../regression/samples.js';
import { dimensionsOf, resize } from '../resize.js';
import type { StudyHeading, StudyOptions, Subject } from '../subject.js';
import { checkAgreement, type Agreement } from './agreement.js';
import type { Limits, LimitsInput } from './limits-program.js';
import { lossOf, type Loss } from './loss.js';
import { pointsOf, type Point, type Sample } from './points.js';
import { project, type Projection } from './projection.js';

export interface ScalingOptions extends StudyOptions {
  readonly threads?: readonly number[];
  readonly weak?: boolean;
  readonly repeats: number;
  /** The core counts to project to. */
  readonly project?: readonly number[];
  /** That of the machine projected to [GB/s]. */
  readonly bandwidth?: number;
}

/** The contents of `scaling.json`. */
export interface ScalingStudy extends StudyHeading {
  readonly mode: 'strong' | 'weak';
  readonly repeats: number;
  /** Whether pinning was asked for. */
  readonly pin: boolean;
  readonly points: readonly Point[];
  /** For each point but the first. */
  readonly losses: readonly Loss[];
  readonly agreement: Agreement;
  readonly projection?: Projection;
}

const ascending = (counts: readonly number[]): number[] =>
  [...new Set(counts)].sort((a, b) => a - b);

/** The powers of two below the number of cores, and that number. */
export function usualThreads(cores: number): number[] {
  const most = Math.max(2, cores);
  return [...Array.from({ length: Math.ceil(Math.log2(most)) }, (_, power) => 2 ** power), most];
}

function checkOptions(threads: readonly number[], options: ScalingOptions): void {
  const { repeats, weak, project: cores, bandwidth, cluster } = options;
  const counts = cluster ? [cluster.threads] : threads;
  for (const count of [...counts, ...(cores ?? [])]) checkThreads(count);
  if (threads.length < 2 || threads[0] < 1) {
    const counted = cluster ? 'rank' : 'thread';
    throw new InputError(
      `A scaling study needs two ${counted} counts or more, as in --${counted}s 1,2.`,
    );
  }
  if (cluster && (cores || options.pin))
    throw new InputError('--ranks goes with neither --project nor --pin. Leave those out.');
  if (cluster?.launcher.trim() === '')
    throw new InputError('--launcher is empty. Give a command such as "mpirun -np".');
  if (repeats < 1 || repeats > 1000) throw new InputError('--repeats must be from 1 to 1000.');
  if (cores && weak) {
    throw new InputError(
      "--project divides the case's own mesh, so it needs a strong study. Leave out --weak.",
    );
  }
  if (bandwidth !== undefined && !cores) {
    throw new InputError('--bandwidth describes the machine of a projection. Add --project.');
  }
}

/** The overrides that give a weak study `growth` times the cells. */
function grow({ settings: { mesh }, file }: Subject, growth: number): string[] {
  if (!('file' in mesh)) return resize(mesh, growth ** (1 / dimensionsOf(mesh)));
  throw new InputError(
    `${file}: --weak grows the mesh with the threads, which cannot be done to a mesh file. ` +
      'Use a sphere, box or blocks mesh, or leave out --weak.',
  );
}

async function measureLimits(
  { threads: size, seconds, ranks }: AnySummary,
  { caches, usableCores, memoryBytes }: Machine,
  { pin, signal, cluster }: StudyOptions,
): Promise<Limits> {
  // A large processor has many last-level caches, so the arrays also grow with the cores at work.
  const cacheBytes = Math.max(32e6, ...caches.map(({ bytes }) => bytes));
  const wanted = Math.max(4 * cacheBytes, 32e6 * Math.min(size, usableCores));
  const triadBytes = Math.min(
    2e9,
    Math.min(wanted, memoryBytes / 8) / (cluster ? Math.min(size, usableCores) : size),
  );
  const input = { triadBytes, seconds: seconds.solve, reductions: ranks[0].counts.reductions };
  const program = new URL('limits-program.js', import.meta.url);
  if (cluster) return runLaunched({ program: program.href, input }, cluster, { size, signal });
  return (await runTeam<LimitsInput, Limits>(program, input, { size, pin, signal }))[0];
}

/** Several studies take turns, a round each, so that they meet the machine in the same moods. */
export async function studyInTurns(
  variants: readonly (readonly [Subject, ScalingOptions])[],
): Promise<ScalingStudy[]> {
  const rounds = variants.map((variant) => roundsOf(...variant));
  const studies: ScalingStudy[] = [];
  for (let turn = 0; studies.length === 0; turn++) {
    for (const k of inTurn([...rounds.keys()], turn)) {
      const { done, value } = await rounds[k].next();
      if (done) studies[k] = value;
    }
  }
  return studies;
}

export const studyScaling = async (
  subject: Subject,
  options: ScalingOptions,
): Promise<ScalingStudy> => (await studyInTurns([[subject, options]]))[0];

/** Pauses before each round. */
async function* roundsOf(
  subject: Subject,
  options: ScalingOptions,
): AsyncGenerator<void, ScalingStudy> {
  const { heading } = subject;
  const { repeats, weak = false, pin = false } = options;
  const counts = ascending(options.threads ?? usualThreads(heading.machine.usableCores));
  checkOptions(counts, options);
  const samples: Sample[] = counts.map((threads) => ({ threads, runs: [], limits: [] }));

  async function run(label: string, threads: number): Promise<AnySummary> {
    const changes = weak ? grow(subject, threads / counts[0]) : [];
    const summary = await subject.run(label, changes, threads);
    if (summary.threads === threads) return summary;
    throw new InputError(
      `This mesh cannot run on ${plural(threads, 'thread')}. Change --threads, or the mesh.`,
    );
  }

  // The most threads, since whatever is refused is refused there.
  const { cells } = await run('warm-up', counts[counts.length - 1]);
  const targets = ascending(options.project ?? []);
  if (targets.some((cores) => cores > cells)) {
    throw new InputError(`--project: ${plural(cells, 'cell')} cannot be shared by so many cores.`);
  }
  for (let round = 1; round <= repeats; round++) {
    yield;
    // Up and down in turn, so that a drift in the machine's speed favours no count.
    for (const { threads, runs, limits } of round % 2 ? samples : samples.toReversed()) {
      const summary = await run(`repeat ${round} of ${repeats}`, threads);
      runs.push(summary);
      const probe = (): Promise<Limits> => measureLimits(summary, heading.machine, options);
      limits.push(await subject.measure(['limits', threads, weak], [], probe));
    }
  }

  yield;
  const agreement = await checkAgreement(subject, samples, weak);
  const points = pointsOf(samples, heading.machine.usableCores);
  const losses = points.slice(1).map((point) => lossOf(point, points[0]));
  const mode = weak ? 'weak' : 'strong';
  const study = { ...heading, mode, repeats, pin, points, losses, agreement } as const;
  if (targets.length === 0) return study;
  const { divisions } = await subject.survey([], targets);
  const bandwidth = options.bandwidth && 1e9 * options.bandwidth;
  return { ...study, projection: project(points, divisions, bandwidth) };
}

// What every rank does in a run.
import { join } from 'node:path';
import type { Case } from '../case/schema.js';
import { writeVtuTemplate, type VtuTemplate } from '../formats/vtu.js';
import type { Decomposition } from '../mesh/decomposition.js';
import type { Subdomain } from '../mesh/subdomain.js';
import type { Communicator } from '../parallel/communicator.js';
import { tuneForKernels } from '../parallel/engine-flags.js';
import { Gather } from '../parallel/gather.js';
import type { Physics, Residuals, Stepper } from '../physics/model.js';
import { loadPhysics } from '../physics/table.js';
import { accounts, Doing, during, type Timeline } from '../support/accounts.js';
import { Divergence } from '../support/errors.js';
import { collectGarbage } from '../support/garbage.js';
import { checkAlike } from './alike.js';
import { Checkpoints } from './checkpoints.js';
import { HistoryWriter } from './history-writer.js';
import { Marcher, type Bookmark } from './marcher.js';
import { accountFor } from './rank-account.js';
import { Recorder } from './recorder.js';
import { clearFolder, FILES, trimFolder, type ResultFolder } from './result-folder.js';
import { setUp, shareOf, type RankShare, type SetUp } from './set-up.js';
import { StateWriter } from './state-writer.js';
import { Stopwatch, type Timing } from './stopwatch.js';
import { spansForEachRank } from './tracing.js';
import type { Layout, ProgressEvent, RankAccount, RunSummary } from './types.js';
import { isMostlyScript } from './workload.js';

export { prelude } from './prelude.js';

export interface Job {
  readonly settings: Case;
  readonly layout: Layout;
  readonly folder: ResultFolder;
  readonly flags: Int32Array;
  readonly isTraced: boolean;
  decomposition?: Decomposition;
}

/** The part of the summary that the ranks know. */
export interface Findings extends Omit<
  RunSummary,
  keyof Layout | 'version' | 'status' | 'seconds' | 'peakMemoryBytes' | 'ranks'
> {
  readonly seconds: { readonly solve: number; readonly write: number };
}

type Ending = Findings | { readonly stoppedAt: number };

export interface Outcome {
  /** Rank 0's is the one that counts. */
  readonly ending: Ending;
  readonly account: RankAccount;
  readonly timeline?: Timeline;
  /** That of its process. */
  readonly peakMemoryBytes: number;
}

type Work = Pick<RunSummary, 'steps' | 'time' | 'linearIterations'>;

export default async function solve(
  comm: Communicator,
  job: Job,
  report: (event: ProgressEvent) => void,
): Promise<Outcome> {
  const physics = await loadPhysics(job.settings);
  accounts.open(job.isTraced ? spansForEachRank(comm.size) : 0);
  const part = during(
    Doing.setup,
    () => new RankRun(comm, job, physics, comm.rank === 0 ? report : () => {}),
  );
  if (!isMostlyScript(job.settings)) tuneForKernels();
  const ending = part.run();
  const peakMemoryBytes = 1024 * process.resourceUsage().maxRSS;
  return { ending, account: accountFor(part.mesh), timeline: accounts.timeline, peakMemoryBytes };
}

/** Does all that needs the whole mesh, then lets go of it. */
function takeShare(
  comm: Communicator,
  job: Job,
  physics: Physics<Case>,
  timing: Timing,
): [RankShare, VtuTemplate] {
  const decomposition = job.decomposition as Decomposition;
  delete job.decomposition;
  const { mesh, cellFaces } = decomposition;
  if (job.layout.processes) checkAlike(comm, job.settings, decomposition);
  const path = join(job.folder.path, FILES.template);
  const arrays = physics
    .fields(job.settings)
    .map(({ name, isVector }) => ({ name, components: isVector ? 3 : 1 }));
  const template = timing.write.time(() => writeVtuTemplate(path, mesh, cellFaces, arrays, comm));
  return [shareOf(comm, decomposition, physics, job.settings), template];
}

class RankRun {
  private readonly timing: Timing = { solve: new Stopwatch(), write: new Stopwatch(Doing.output) };
  readonly mesh: Subdomain;
  private readonly setUp: SetUp;
  private readonly gather: Gather;
  private readonly recorder: Recorder;

  constructor(
    private readonly comm: Communicator,
    private readonly job: Job,
    physics: Physics<Case>,
    private readonly report: (event: ProgressEvent) => void,
  ) {
    const [share, template] = takeShare(comm, job, physics, this.timing);
    this.mesh = share.mesh;
    collectGarbage();
    comm.barrier(); // The whole mesh is freed only once every rank has let go of it.
    this.setUp = setUp(share, physics, job.settings);
    this.gather = new Gather(comm, this.mesh.globalCell, this.mesh.totalCells);
    const states = new StateWriter(comm, job.folder.path, template);
    this.recorder = new Recorder(this.setUp, job.settings, this.gather, states, report);
  }

  run(): Ending {
    const { stepper } = this.setUp.model;
    const { time } = this.job.settings;
    try {
      const work = stepper && time ? this.march(stepper, time.end) : this.settle();
      return 'stoppedAt' in work ? work : during(Doing.output, () => this.findings(work));
    } finally {
      during(Doing.output, () => this.recorder.writer?.close());
    }
  }

  private march(stepper: Stepper, end: number): Work | { readonly stoppedAt: number } {
    const marcher = during(Doing.setup, () => this.newMarcher(stepper));
    const isDone = this.savingOnFailure(
      () => marcher.run(end),
      () => marcher.saveLastGood(),
    );
    const { number: steps, end: time } = stepper.now;
    return isDone
      ? { steps, time, linearIterations: marcher.linearIterations }
      : { stoppedAt: time };
  }

  private newMarcher(stepper: Stepper): Marcher {
    const { comm, job, recorder, timing } = this;
    const { settings, folder, flags } = job;
    const path = join(folder.path, FILES.checkpoint);
    const checkpoints = new Checkpoints(path, this.mesh, this.gather, settings);
    const marcher = new Marcher({
      comm,
      settings,
      stepper,
      recorder,
      checkpoints,
      timing,
      flags,
    });
    if (folder.earlier === 'resume' && marcher.resume((message) => this.notice(message))) {
      this.notice(`Resuming at t = ${stepper.now.end} s, after step ${stepper.now.number}.`);
    }
    this.start(marcher.bookmark);
    return marcher;
  }

  /** Only now are earlier results touched. */
  private start(bookmark?: Bookmark): void {
    const { folder, layout } = this.job;
    if (bookmark) this.recorder.states.list(bookmark.states);
    if (this.comm.rank !== 0) return;
    if (!bookmark) {
      if (folder.earlier === 'resume')
        this.notice(
          `${folder.path} has no checkpoint to resume from. Starting from the beginning.`,
        );
      const aside = clearFolder(folder);
      if (aside) this.notice(`The earlier results are now in ${aside}.`);
    }
    this.recorder.writer = new HistoryWriter(folder.path, this.recorder.headers, bookmark?.bytes);
    if (bookmark) trimFolder(folder, bookmark.states.length);
    this.report({ type: 'started', out: folder.path, ...layout });
  }

  private settle(): Work {
    const { recorder, timing } = this;
    const work = { steps: 0, time: 0, linearIterations: 0 };
    const observe = (residuals: Residuals, fraction: number): void => {
      work.linearIterations = residuals.iterations;
      recorder.addProgress(residuals, { ...work, fraction });
    };
    const write = (): void =>
      timing.write.time(() => {
        recorder.addHistories(0);
        recorder.addState(0, true);
      });
    during(Doing.setup, () => this.start());
    this.savingOnFailure(() => timing.solve.time(() => this.setUp.model.settle(observe)), write);
    write();
    return work;
  }

  private savingOnFailure<Result>(work: () => Result, save: () => void): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Divergence)) throw error;
      save();
      this.recorder.writer?.flush();
      // The first rank to fail ends them all.
      this.comm.barrier();
      error.message += ` The last good state is in ${join(this.job.folder.path, FILES.index)}.`;
      throw error;
    }
  }

  private findings(work: Work): Findings {
    const { recorder, timing } = this;
    return {
      ...work,
      result: recorder.states.written.at(-1)?.file ?? '',
      probes: recorder.probeValues(),
      ...this.setUp.model.findings(work.time),
      seconds: { solve: timing.solve.seconds, write: timing.write.seconds },
    };
  }

  private notice(message: string): void {
    this.report({ type: 'notice', message });
  }
}

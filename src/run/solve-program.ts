// What every rank does in a run.
import { join } from 'node:path';
import { buildPiece, type MeshOrder } from '../case/build-mesh.js';
import type { Case } from '../case/schema.js';
import { writeVtuTemplate, type VtuTemplate } from '../formats/vtu.js';
import { findCellFaces } from '../mesh/cell-faces.js';
import type { Subdomain } from '../mesh/subdomain.js';
import type { Communicator } from '../parallel/communicator.js';
import { packFailure, type Failure } from '../parallel/failure.js';
import { gatherAll } from '../parallel/gather-all.js';
import { Gather } from '../parallel/gather.js';
import type { Physics, SteadySolver } from '../physics/model.js';
import { loadPhysics } from '../physics/table.js';
import { FILES, HIDDEN_FILES } from '../results/files.js';
import { ResultFolder } from '../results/folder.js';
import { accounts, Doing, during, type Timeline } from '../support/accounts.js';
import { Divergence } from '../support/errors.js';
import { collectGarbage } from '../support/garbage.js';
import { checkAlike } from './alike.js';
import { Checkpoints } from './checkpoints.js';
import { meshContextOf, type MeshContext } from './context.js';
import type { Driver, Work } from './driver.js';
import { openHistories, type Start } from './earlier-results.js';
import { accountFor } from './rank-account.js';
import { Recorder } from './recorder.js';
import { setUp, shareOf, type RankShare, type SetUp } from './set-up.js';
import { StateWriter } from './state-writer.js';
import { SteadyDriver } from './steady-driver.js';
import { Stopwatch, type Timing } from './stopwatch.js';
import { spansForEachRank } from './tracing.js';
import { TransientDriver } from './transient-driver.js';
import type { Layout, ProgressEvent, RankAccount, FlowSummary } from './types.js';

export interface Job extends Start {
  readonly layout: Layout;
  readonly flags: Int32Array;
  readonly order: MeshOrder;
  readonly fingerprint: number;
}

/** What rank 0 tells the supervisor: progress for the user, or once what it has found of the mesh. */
export type News =
  | ProgressEvent
  | {
      readonly type: 'divided';
      readonly layout: Layout;
      readonly context: MeshContext;
      readonly serialSeconds: number;
    };

/** The part of the summary that the ranks know. */
export interface Findings extends Omit<
  FlowSummary,
  keyof Layout | 'version' | 'status' | 'seconds' | 'peakMemoryBytes' | 'ranks'
> {
  readonly seconds: { readonly solve: number; readonly write: number };
}

/** How a run ended, where all ranks agree on that. */
export interface Ending {
  readonly findings: Findings;
  readonly isStopped?: boolean;
  readonly failure?: Failure;
}

export interface Outcome {
  /** Rank 0's is the one that counts. */
  readonly ending: Ending;
  readonly account: RankAccount;
  readonly timeline?: Timeline;
  /** That of its process. */
  readonly peakMemoryBytes: number;
}

export default async function solve(
  comm: Communicator,
  job: Job,
  report: (event: News) => void,
): Promise<Outcome> {
  const physics = await loadPhysics(job.settings);
  accounts.open(job.isTraced ? spansForEachRank(comm.size) : 0);
  const part = during(
    Doing.setup,
    () => new RankRun(comm, job, physics, comm.rank === 0 ? report : () => {}),
  );
  const ending = part.run();
  const peakMemoryBytes = 1024 * process.resourceUsage().maxRSS;
  return { ending, account: accountFor(part.mesh), timeline: accounts.timeline, peakMemoryBytes };
}

/** Over MPI only the first process knows the folder, since the usual one may have been in use. */
function folderOf(comm: Communicator, { destination: { path }, layout }: Job): string {
  if (!layout.processes) return path;
  const bytes = gatherAll(comm, comm.rank === 0 ? Buffer.from(path) : []);
  return Buffer.from(Uint8Array.from(bytes)).toString();
}

/** Makes this rank's piece of the mesh, and does all that needs it. */
function takeShare(
  comm: Communicator,
  job: Job,
  physics: Physics<Case>,
  { timing, path, report }: { timing: Timing; path: string; report: (event: News) => void },
): [RankShare, VtuTemplate, Layout] {
  if (job.layout.processes) checkAlike(comm, job.settings, job.fingerprint);
  const { piece, partitioner, notice, serialSeconds } = buildPiece(comm, job.order);
  const layout = { ...job.layout, cells: piece.addressing.whole.cells, partitioner };
  if (notice) report({ type: 'notice', message: notice });
  report({ type: 'divided', layout, context: meshContextOf(piece), serialSeconds });
  collectGarbage();
  const cellFaces = findCellFaces(piece);
  const arrays = physics
    .fields(job.settings)
    .map(({ name, isVector }) => ({ name, components: isVector ? 3 : 1 }));
  const template = timing.write.time(() => writeVtuTemplate(path, piece, cellFaces, arrays));
  return [shareOf(piece, physics, job.settings, cellFaces), template, layout];
}

class RankRun {
  private readonly timing: Timing = { solve: new Stopwatch(), write: new Stopwatch(Doing.output) };
  readonly mesh: Subdomain;
  private readonly layout: Layout;
  private readonly setUp: SetUp;
  private readonly recorder: Recorder;
  private readonly driver: Driver;
  /** Only rank 0 has it. */
  private readonly folder?: ResultFolder;

  constructor(
    comm: Communicator,
    private readonly job: Job,
    physics: Physics<Case>,
    private readonly report: (event: News) => void,
  ) {
    const { settings, flags } = job;
    const { timing } = this;
    const path = folderOf(comm, job);
    const [share, template, layout] = takeShare(comm, job, physics, {
      timing,
      path: join(path, HIDDEN_FILES.template),
      report,
    });
    const mesh = (this.mesh = share.mesh);
    this.layout = layout;
    collectGarbage();
    this.setUp = setUp(share, physics, settings);
    const gather = new Gather(comm, mesh.globalCell, mesh.totalCells);
    const folder = (this.folder = comm.rank === 0 ? new ResultFolder(job.destination) : undefined);
    const states = new StateWriter(comm, path, template, folder);
    const recorder = (this.recorder = new Recorder(this.setUp, settings, gather, states, report));
    const checkpoints = new Checkpoints(path, mesh, gather, settings, folder);
    const parts = { comm, settings, recorder, checkpoints, timing, flags };
    const { stepper, steady } = this.setUp.model;
    this.driver =
      stepper && settings.time
        ? new TransientDriver(parts, stepper, settings.time.end)
        : new SteadyDriver(parts, steady as SteadySolver, job.predecessor?.isSameCase ?? false);
  }

  run(): Ending {
    try {
      during(Doing.setup, () => this.start());
      const ending = this.solve();
      return { ...ending, findings: during(Doing.output, () => this.findings(this.driver.work)) };
    } finally {
      during(Doing.output, () => this.recorder.writer?.close());
    }
  }

  /** Only now, when the case has proved sound, are earlier results touched. */
  private start(): void {
    const { job, folder, recorder, driver } = this;
    const notice = (message: string): void => this.report({ type: 'notice', message });
    const bookmark = job.destination.earlier === 'resume' ? driver.resume(notice) : undefined;
    this.mesh.comm.barrier(); // Every rank has read the checkpoint, which may now be moved.
    if (folder) recorder.writer = openHistories(folder, job, recorder.headers, bookmark, notice);
    if (bookmark) recorder.states.list(bookmark.states);
    this.report({ type: 'started', out: job.destination.path, ...this.layout });
  }

  private solve(): Omit<Ending, 'findings'> {
    try {
      return { isStopped: !this.driver.run() };
    } catch (error) {
      if (!(error instanceof Divergence)) throw error;
      this.driver.saveLastGood();
      error.message += ` The last good state is in ${join(this.job.destination.path, FILES.index)}.`;
      return { failure: packFailure(error) };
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
}

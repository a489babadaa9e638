// What every rank does in a run.
import { join } from 'node:path';
import { buildPiece, type MeshOrder } from '../case/build-mesh.js';
import type { Case } from '../case/schema.js';
import { changedParameters } from '../expression/vocabulary.js';
import { loadHdf, type HdfLibrary } from '../formats/vtkhdf.js';
import { writeVtp } from '../formats/vtp.js';
import { writeVtuTemplate, type VtuTemplate } from '../formats/vtu.js';
import { findCellFaces } from '../mesh/cell-faces.js';
import type { Subdomain } from '../mesh/subdomain.js';
import type { Communicator } from '../parallel/communicator.js';
import { packFailure, type Failure } from '../parallel/failure.js';
import { gatherAll } from '../parallel/gather-all.js';
import { shareObjects } from '../parallel/gather-objects.js';
import { Gather } from '../parallel/gather.js';
import type { Physics, SteadySolver } from '../physics/model.js';
import { loadPhysics } from '../physics/table.js';
import type { Destination } from '../results/claim.js';
import { FILES, HIDDEN_FILES } from '../results/files.js';
import { ResultFolder } from '../results/folder.js';
import { accounts, Doing, during, type Timeline } from '../support/accounts.js';
import { Divergence } from '../support/errors.js';
import { collectGarbage } from '../support/garbage.js';
import { checkAlike } from './alike.js';
import { Checkpoints } from './checkpoints.js';
import { meshContextOf, type MeshContext } from './context.js';
import type { Driver } from './driver.js';
import { openHistories, type Start } from './earlier-results.js';
import { readField, writeField } from './field-access.js';
import { accountFor } from './rank-account.js';
import { Recorder } from './recorder.js';
import { setUp, shareOf, type RankShare, type SetUp } from './set-up.js';
import { StateWriter } from './state-writer.js';
import { SteadyDriver } from './steady-driver.js';
import { Stopwatch, type Timing } from './stopwatch.js';
import { gatherSurface } from './surfaces.js';
import { spansForEachRank } from './tracing.js';
import { TransientDriver } from './transient-driver.js';
import type { Layout, ProgressEvent, RankAccount, FlowSummary } from './types.js';

export interface Job extends Omit<Start, 'destination'> {
  /** Left out if nothing is written. */
  readonly destination?: Destination;
  /** Whether the ranks wait for commands, in place of running to the end. */
  readonly isOpen?: boolean;
  readonly layout: Layout;
  readonly flags: Int32Array;
  readonly order: MeshOrder;
  readonly fingerprint: number;
}

/** What a program asks of the ranks. Each but `set` and `close` gets a reply. */
export type Command =
  | { readonly type: 'advance'; readonly time: number }
  | { readonly type: 'set'; readonly values: readonly number[] }
  | { readonly type: 'field'; readonly name: string }
  | { readonly type: 'setField'; readonly name: string; readonly values: Float64Array }
  | { readonly type: 'summary' | 'close' };

/** What rank 0 tells the supervisor: progress for the user, or once what it has found of the mesh. */
export type News =
  | ProgressEvent
  | { readonly type: 'reply'; readonly value: unknown }
  | {
      readonly type: 'divided';
      readonly layout: Layout;
      readonly context: MeshContext;
      readonly serialSeconds: number;
    };

/** The part of the summary that the ranks know. */
export interface Findings extends Omit<
  FlowSummary,
  | keyof Layout
  | 'version'
  | 'status'
  | 'seconds'
  | 'peakMemoryBytes'
  | 'ranks'
  | 'settings'
  | 'haloflow'
  | 'warnings'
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
  receive: () => Promise<unknown>,
): Promise<Outcome> {
  const physics = await loadPhysics(job.settings);
  const hdf =
    job.settings.output.format === 'vtkhdf' && comm.rank === 0 ? await loadHdf() : undefined;
  accounts.open(job.isTraced ? spansForEachRank(comm.size) : 0);
  const part = during(
    Doing.setup,
    () => new RankRun(comm, job, physics, comm.rank === 0 ? report : () => {}, hdf),
  );
  const outcomeOf = (ending: Ending): Outcome => ({
    ending,
    account: accountFor(part.mesh),
    timeline: accounts.timeline,
    peakMemoryBytes: 1024 * process.resourceUsage().maxRSS,
  });
  if (!job.isOpen) return outcomeOf(await part.run(async (driver) => driver.run()));

  const reply = (value: unknown): void => {
    if (comm.rank % job.order.threads === 0) report({ type: 'reply', value });
  };
  return outcomeOf(
    await part.run(async (driver) => {
      const { setUp } = part;
      let [isDone, changedAt] = [false, -Infinity];
      reply(setUp.model.fields.map(({ name, isVector }) => ({ name, isVector })));
      for (;;) {
        const command = (await receive()) as Command;
        if (command.type === 'close') break;
        if (command.type === 'advance') {
          isDone ||= driver.run(command.time);
          reply(driver.work.time);
        } else if (command.type === 'set') {
          changedParameters.splice(0, Infinity, ...command.values);
          // Values that change at every step are samples of a curve, and any others have jumped.
          if (driver.work.steps > changedAt + 1) setUp.model.stepper?.restart();
          changedAt = driver.work.steps;
        } else if (command.type === 'field') reply(readField(setUp, command.name));
        else if (command.type === 'setField') {
          const { globalCell, totalCells } = setUp.mesh;
          const length = command.values.length / totalCells;
          const components = Array.from(
            { length },
            (_, k) => (cell: number) => command.values[length * globalCell[cell] + k],
          );
          reply(writeField(setUp, command.name, components));
        } else reply(shareObjects(comm, outcomeOf({ findings: part.findings() })));
      }
      if (!isDone) driver.saveLastGood();
      return isDone;
    }),
  );
}

/** Over MPI only the first process knows the folder, since the usual one may have been in use. */
function folderOf(comm: Communicator, { destination, layout }: Job): string {
  const { path = '' } = destination ?? {};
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
): [RankShare, VtuTemplate | undefined, Layout] {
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
  if (piece.zones?.length && arrays.every(({ name }) => name !== 'zone'))
    arrays.push({ name: 'zone', components: 1 });
  const template =
    job.destination && timing.write.time(() => writeVtuTemplate(path, piece, cellFaces, arrays));
  return [shareOf(piece, physics, job.settings, cellFaces), template, layout];
}

class RankRun {
  private readonly timing: Timing = { solve: new Stopwatch(), write: new Stopwatch(Doing.output) };
  readonly mesh: Subdomain;
  private readonly layout: Layout;
  readonly setUp: SetUp;
  private readonly recorder: Recorder;
  private readonly driver: Driver;
  /** Only rank 0 has it. */
  private readonly folder?: ResultFolder;

  constructor(
    comm: Communicator,
    private readonly job: Job,
    physics: Physics<Case>,
    private readonly report: (event: News) => void,
    hdf?: HdfLibrary,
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
    const folder = (this.folder =
      comm.rank === 0 && job.destination ? new ResultFolder(job.destination) : undefined);
    const states = template && new StateWriter(comm, path, template, folder, hdf);
    const recorder = (this.recorder = new Recorder(this.setUp, settings, gather, states, report));
    const checkpoints = new Checkpoints(path, mesh, gather, settings, folder);
    const parts = { comm, settings, recorder, checkpoints, timing, flags };
    const { stepper, steady } = this.setUp.model;
    this.driver =
      stepper && settings.time
        ? new TransientDriver(parts, stepper, settings.time.end)
        : new SteadyDriver(parts, steady as SteadySolver, job.predecessor?.isSameCase ?? false);
  }

  /** `drive` returns whether it has reached the end. */
  async run(drive: (driver: Driver) => Promise<boolean>): Promise<Ending> {
    try {
      during(Doing.setup, () => this.start());
      const ending = await this.solve(drive);
      const surfaces = this.timing.write.time(() => this.writeSurfaces());
      return {
        ...ending,
        findings: { ...during(Doing.output, () => this.findings()), ...(surfaces && { surfaces }) },
      };
    } finally {
      during(Doing.output, () => this.recorder.writer?.close());
    }
  }

  /** Returns the file's name, if there is one. */
  private writeSurfaces(): string | undefined {
    const {
      folder,
      mesh,
      setUp: { model },
    } = this;
    const surface = this.job.destination && model.surface && gatherSurface(mesh, model.surface());
    if (!surface || !folder || folder.isTaken(FILES.surfaces)) return undefined;
    writeVtp(folder.add(FILES.surfaces), surface);
    return FILES.surfaces;
  }

  /** Only now, when the case has proved sound, are earlier results touched. */
  private start(): void {
    const { job, folder, recorder, driver } = this;
    const notice = (message: string): void => this.report({ type: 'notice', message });
    const { destination } = job;
    if (!destination) return;
    const bookmark = destination.earlier === 'resume' ? driver.resume(notice) : undefined;
    this.mesh.comm.barrier(); // Every rank has read the checkpoint, which may now be moved.
    if (folder)
      recorder.writer = openHistories(
        folder,
        { ...job, destination },
        recorder.headers,
        bookmark,
        notice,
      );
    if (bookmark) recorder.states?.list(bookmark.states);
    this.report({ type: 'started', out: destination.path, ...this.layout });
  }

  private async solve(
    drive: (driver: Driver) => Promise<boolean>,
  ): Promise<Omit<Ending, 'findings'>> {
    try {
      return { isStopped: !(await drive(this.driver)) };
    } catch (error) {
      if (!(error instanceof Divergence)) throw error;
      this.driver.saveLastGood();
      const { destination } = this.job;
      if (destination)
        error.message += ` The last good state is in ${join(destination.path, FILES.index)}.`;
      return { failure: packFailure(error) };
    }
  }

  findings(): Findings {
    const {
      recorder,
      timing,
      driver: { work },
    } = this;
    const { model, gauges, events } = this.setUp;
    const zones = gauges.zones.summary(model);
    return {
      ...work,
      result: recorder.written.at(-1)?.file ?? '',
      probes: recorder.probeValues(),
      ...model.findings(work.time),
      ...(zones && { zones }),
      ...(events && { events: events.times }),
      seconds: { solve: timing.solve.seconds, write: timing.write.seconds },
    };
  }
}

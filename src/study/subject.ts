// The case that a study is about, and the things that a study does with it.
import { fingerprintOf } from '../case/fingerprint.js';
import { loadCase } from '../case/load.js';
import { toleranceOf, resolvedSettings } from '../case/properties.js';
import type { Case } from '../case/schema.js';
import { runTeam } from '../parallel/team.js';
import { withCase } from '../run/prepare.js';
import type { AnySummary } from '../run/types.js';
import { haloflowBuild } from '../support/manifest.js';
import type { Journal } from './journal.js';
import { runLaunched, type Cluster } from './launched.js';
import { describeMachine, type Machine } from './machine.js';
import type { MeshSurvey, SurveyRequest } from './survey-program.js';
import { runTrial } from './trial.js';

export interface StudyOptions {
  /** Changes to the case, each as `path.to.key=value`. */
  readonly set?: readonly string[];
  readonly pin?: boolean;
  /** Given if the runs go over MPI. */
  readonly cluster?: Cluster;
  readonly signal?: AbortSignal;
  /** Hears of each run as it ends. */
  readonly onRun?: (label: string, summary: AnySummary) => void;
  readonly onNotice?: (message: string) => void;
}

/** What every stored study begins with. */
export interface StudyHeading {
  readonly version: 1;
  readonly case: string;
  readonly set: readonly string[];
  readonly machine: Machine; /** The case with its defaults, and what ran it. A study of release 0.1 lacks both. */
  readonly settings?: object;
  readonly haloflow?: typeof haloflowBuild;
}

export class Subject {
  readonly settings: Case;
  readonly heading: StudyHeading;
  /** The files that the case reads. */
  readonly inputs: readonly string[];
  /** Where finished runs are kept, if anywhere. */
  journal?: Journal;
  private readonly notices = new Set<string>();

  constructor(
    readonly file: string,
    private readonly options: StudyOptions,
  ) {
    const { set = [] } = options;
    const { settings, name, inputs } = loadCase(file, set);
    this.inputs = inputs;
    this.settings = settings;
    this.heading = {
      version: 1,
      case: name,
      set,
      machine: describeMachine(),
      settings: resolvedSettings(settings),
      haloflow: haloflowBuild,
    };
  }

  /** The solver's, whether given or by default. */
  get tolerance(): number {
    return toleranceOf(this.settings);
  }

  /** `threads` are those of all processes. */
  async run(label: string, changes: readonly string[], threads?: number): Promise<AnySummary> {
    const { pin, signal, onRun, cluster } = this.options;
    const onNotice = (message: string): void => this.tellOnce(message);
    const set = [...this.heading.set, ...changes];
    const task = { file: this.file, set: [...set, 'checkpoint=false'] };
    return this.measure(['run', threads], changes, async () => {
      const summary = await (cluster
        ? runLaunched<AnySummary>(task, cluster, { size: threads, signal, onNotice })
        : runTrial(this.file, { threads, set, pin, signal, onNotice }));
      onRun?.(label, summary);
      return summary;
    });
  }

  tellOnce(message: string): void {
    if (!this.notices.has(message)) this.options.onNotice?.(message);
    this.notices.add(message);
  }

  /** Does `work` on the changed case, unless the journal has the result of the same `task`. */
  measure<Result>(
    task: unknown,
    changes: readonly string[],
    work: () => Promise<Result>,
  ): Promise<Result> {
    const { pin = false, cluster } = this.options;
    if (!this.journal) return work();
    const fingerprint = fingerprintOf(loadCase(this.file, [...this.heading.set, ...changes]));
    return this.journal.measure([task, fingerprint, this.settings.partitioner, pin, cluster], work);
  }

  /** Builds the changed case's mesh, and divides it into each number of parts. */
  survey(changes: readonly string[], partCounts: readonly number[] = []): Promise<MeshSurvey> {
    const { signal } = this.options;
    const set = [...this.heading.set, ...changes];
    return withCase(this.file, { set, signal }, async ({ settings, directory }) => {
      const program = new URL('survey-program.js', import.meta.url);
      const request = { settings, directory, partCounts };
      const team = runTeam<SurveyRequest, MeshSurvey>(program, request, { size: 1, signal });
      return (await team)[0];
    });
  }
}

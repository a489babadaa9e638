import { fingerprintOf } from '../case/fingerprint.js';
import type { LoadedCase } from '../case/load.js';
import type { AnyCaseInput, CaseInput } from '../case/schema.js';
import { usableCores } from '../parallel/machine.js';
import { inWorld, type Launch } from '../parallel/mpi/world.js';
import { Team } from '../parallel/team.js';
import { claimFolder, destinationOf, type Claim } from '../results/claim.js';
import { ResultFolder } from '../results/folder.js';
import { InputError } from '../support/errors.js';
import { plural } from '../support/format.js';
import { withCase, withMesh, type MeshFiles } from './prepare.js';
import { supervise, type Solvers, type Channel } from './supervise.js';
import type {
  AnySummary,
  FlowSummary,
  MixtureSummary,
  ProgressEvent,
  RunOptions,
  RunSummary,
  Summary,
} from './types.js';

const PROGRAM = new URL('solve-program.js', import.meta.url);

/** Work on the results, however the run has ended, while their folder is still locked. */
export type Epilogue = (folder: ResultFolder, summary?: RunSummary) => Promise<void>;

/** Runs a case, given as a file's path or as an object, and writes its results. */
export function run(source: CaseInput, options?: RunOptions): Promise<Summary>;
export function run(
  source: AnyCaseInput & { physics: 'multiphase' },
  options?: RunOptions,
): Promise<MixtureSummary>;
export function run(
  source: Exclude<AnyCaseInput, CaseInput>,
  options?: RunOptions,
): Promise<FlowSummary>;
export function run<Result extends RunSummary = AnySummary>(
  source: string | AnyCaseInput,
  options?: RunOptions,
): Promise<Result>;
export function run(source: string | AnyCaseInput, options: RunOptions = {}): Promise<RunSummary> {
  return runWithEpilogue(source, options);
}

export function runWithEpilogue(
  source: string | AnyCaseInput,
  options: RunOptions,
  epilogue?: Epilogue,
): Promise<RunSummary> {
  const startedAt = performance.now();
  return inWorld(options.mpi, (launch) =>
    withCase(source, options, (loaded) =>
      runCase(loaded, options, { startedAt, launch, epilogue }),
    ),
  );
}

/** With a `channel` the ranks wait for commands, and write files only if there is an `out`. */
export async function runCase(
  loaded: LoadedCase,
  given: RunOptions,
  {
    startedAt,
    launch,
    epilogue,
    channel,
    files,
  }: {
    startedAt: number;
    launch?: Launch;
    epilogue?: Epilogue;
    channel?: Channel;
    files?: MeshFiles;
  },
): Promise<RunSummary> {
  // The first process speaks for all, and looks after the folder.
  const leads = (): boolean => !launch?.join().process;
  let hasStarted = false;
  const warnings: string[] = [];
  const onProgress = (event: ProgressEvent): void => {
    hasStarted ||= event.type === 'started';
    if (leads()) given.onProgress?.(event);
  };
  const onNotice = (message: string): void => onProgress({ type: 'notice', message });
  const warn = (message: string): void => {
    warnings.push(message);
    onNotice(message);
  };
  const wanted =
    channel && given.out === undefined
      ? undefined
      : destinationOf(given, loaded.name, loaded.inputs);
  if (launch && given.pin)
    throw new InputError(
      '--pin and --mpi exclude each other. Have the launcher bind the processes.',
    );
  let claim: Claim | undefined;
  let fingerprint = 0;
  const meanwhile = (): void => {
    if (wanted && leads()) claim = claimFolder(wanted, 'run', onNotice);
    if (launch && (given.threads ?? 1) > usableCores()) warn(crowding(given.threads));
    if (wanted || launch) fingerprint = fingerprintOf(loaded);
  };
  const options = { ...given, launch, onProgress, meanwhile, files };
  const isScripted = loaded.settings.physics === 'multiphase';
  const hire = (size: number): Solvers =>
    new Team(PROGRAM, { size, launch, pin: given.pin, isScripted, onNotice: warn });
  let summary: RunSummary | undefined;
  try {
    return (summary = await withMesh(loaded, options, hire, (prepared, team) => {
      prepared.notices.forEach(warn);
      const destination = claim?.destination ?? wanted;
      const setting = {
        loaded,
        destination,
        fingerprint,
        startedAt,
        launch,
        leads: leads() && !!wanted,
        channel,
        warnings,
      };
      return supervise(team, prepared, setting, options);
    }));
  } finally {
    try {
      if (claim && (summary || hasStarted))
        await epilogue?.(new ResultFolder(claim.destination), summary);
    } finally {
      claim?.release();
    }
  }
}

const crowding = (threads = 1): string =>
  `The ${threads} threads of a process share ${plural(usableCores(), 'core')}. If the machine ` +
  'has more, tell the launcher, as with "mpirun --bind-to none".';

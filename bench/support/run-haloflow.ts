import { readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findExamples } from '../../src/case/examples.js';
import type { RunSummary, Summary } from '../../src/run/types.js';
import { runTimed } from './measure.js';
import { inTemporaryFolder, mpiEnvironment } from './system.js';

const cli = fileURLToPath(new URL('../../src/cli/main.js', import.meta.url));

export const exampleFile = (name: string): string => findExamples().get(name) as string;

export interface HaloflowRun<Findings = Summary> {
  summary: Findings;
  /** The wall time of the whole process. */
  seconds: number;
  resultPath: string;
}

/** Runs an example, or a case file, through the command line, as a user would. */
export function runHaloflow<Findings extends RunSummary = Summary>(
  example: string,
  overrides: readonly string[],
  threads: number | { ranks: number },
  directory: string,
): HaloflowRun<Findings> {
  let command = [
    process.execPath,
    cli,
    'run',
    isAbsolute(example) ? example : exampleFile(example),
  ];
  if (typeof threads === 'number') command.push('--threads', String(threads));
  else command = ['mpirun', '--bind-to', 'none', '-np', String(threads.ranks), ...command, '--mpi'];
  command.push('--out', directory, '--quiet', '--no-report');
  for (const override of overrides) command.push('--set', override);

  const { seconds } = runTimed(command, { env: mpiEnvironment });
  const summary: Findings = JSON.parse(readFileSync(join(directory, 'summary.json'), 'utf8'));
  return { summary, seconds, resultPath: join(directory, summary.result) };
}

/** The same, keeping nothing but the summary and the time. */
export function timeHaloflow<Findings extends RunSummary = Summary>(
  example: string,
  overrides: readonly string[],
  threads: number | { ranks: number },
): Omit<HaloflowRun<Findings>, 'resultPath'> {
  return inTemporaryFolder((folder) => runHaloflow<Findings>(example, overrides, threads, folder));
}

/** Writes an example's mesh as a polyMesh, and returns the override that reads it back. */
export function asPolyMesh(example: string, overrides: readonly string[], folder: string): string {
  const changes = overrides.flatMap((override) => ['--set', override]);
  runTimed([process.execPath, cli, 'mesh', exampleFile(example), '--out', folder, ...changes]);
  return `mesh={file: ${JSON.stringify(folder)}}`;
}

import type { Command } from 'commander';
import { joinedWorld } from '../parallel/mpi/world.js';
import { FILES } from '../results/files.js';
import { runWithEpilogue, type Epilogue } from '../run/run.js';
import type { ProgressEvent, RunOptions } from '../run/types.js';
import { describeTeam, formatCount } from '../support/format.js';
import { caseCommand } from './case-command.js';
import { interruptionSignal } from './interruption.js';
import { ProgressDisplay } from './progress.js';
import { reportIfCheap } from './report.js';
import { printSummary } from './summary.js';

const PARTITIONERS = { metis: 'METIS', bisection: 'coordinate bisection' };

async function runCase(
  file: string,
  options: RunOptions & { quiet?: boolean; report: boolean },
): Promise<void> {
  let display: ProgressDisplay | undefined;
  let out = '';
  let report: string | undefined;
  let size: { cells: number; steps: number } | undefined;

  function onProgress(event: ProgressEvent): void {
    if (event.type === 'notice') {
      display?.stop();
      console.error(event.message);
    }
    if (event.type === 'progress') display?.show(event);
    if (event.type === 'progress' && size) size.steps = event.steps;
    if (event.type === 'started') size = { cells: event.cells, steps: 0 };
    if (event.type !== 'started' || options.quiet) return;
    const { cells, threads, partitioner } = event;
    const division = threads > 1 ? `, partitioned by ${PARTITIONERS[partitioner]}` : '';
    console.log(`${file}: ${formatCount(cells)} cells on ${describeTeam(event)}${division}`);
    display = new ProgressDisplay();
  }

  const epilogue: Epilogue = async (folder, summary) => {
    display?.stop();
    out = folder.path;
    // A finished run that is resumed never starts, and keeps the report that it has.
    const known = summary ?? size;
    if (!size && folder.holds(FILES.report)) report = folder.pathOf(FILES.report);
    else if (options.report && known) report = await reportIfCheap(folder, known);
    if (report && !summary && !options.quiet) console.log(`Report: ${report}`);
  };

  const signal = interruptionSignal();
  const running = runWithEpilogue(file, { ...options, onProgress, signal }, epilogue);
  const summary = await running.finally(() => display?.stop());
  if (joinedWorld()?.process) return;
  signal.throwIfAborted();
  if (!options.quiet) printSummary(summary, out, report);
}

export function runCommand(): Command {
  return caseCommand('run', 'solve a case and write its results')
    .option('--out <folder>', 'where the results go (default: results/NAME)')
    .option('--resume', 'go on from the checkpoint in that folder')
    .option('--overwrite', 'replace the results already in that folder')
    .option('--trace', 'write trace.json, a timeline that Perfetto opens')
    .option('--pin', 'keep each thread on one core (Linux)')
    .option(
      '--mpi',
      'share the run among the processes of mpirun, each with --threads (default: 1)',
    )
    .option('--no-report', 'write no report.html, however small the run')
    .option('--quiet', 'print only warnings and errors')
    .action(runCase);
}

import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { HaloflowError } from '../../src/support/errors.js';

export interface TimedRun {
  /** Wall time, from starting the process to its exit. */
  seconds: number;
  output: string;
}

/** Runs a command to its end. If it fails, the error quotes the last lines that it printed. */
export function runTimed(command: string[], options: SpawnSyncOptions = {}): TimedRun {
  const [program, ...parameters] = command;
  const start = performance.now();
  const run = spawnSync(program, parameters, { ...options, encoding: 'utf8', maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - start) / 1000;

  if (run.status !== 0) {
    const lastLines = `${run.stdout}${run.stderr}`.trimEnd().split('\n').slice(-15).join('\n');
    throw new HaloflowError(`"${command.join(' ')}" failed:\n${run.error?.message ?? lastLines}`);
  }
  return { seconds, output: run.stdout };
}

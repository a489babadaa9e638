import { spawnSync } from 'node:child_process';
import { HaloflowError } from '../../src/support/errors.js';

const timeLimitSeconds = 120;

/** Runs a program in `folder` and returns its output. A failure quotes what the program said. */
export function runCommand(program: string, args: string[], folder: string): string {
  const { error, status, stdout, stderr } = spawnSync(program, args, {
    cwd: folder,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: timeLimitSeconds * 1000,
    killSignal: 'SIGKILL',
  });
  if (error) throw new CommandError(`${program} did not finish: ${error.message}`);
  if (status !== 0) throw new CommandError(`${program} failed: ${stderr.trim()}`);
  return stdout;
}

/** A program is not installed, ran out of time or reported a failure. */
export class CommandError extends HaloflowError {
  override name = 'CommandError';
}

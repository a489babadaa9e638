import { setTimeout } from 'node:timers/promises';
import { Command, CommanderError } from 'commander';
import { joinedWorld } from '../parallel/mpi/world.js';
import { HaloflowError, Interruption } from '../support/errors.js';
import { manifest } from '../support/manifest.js';
import { benchCommand } from './bench.js';
import { checkCommand } from './check.js';
import { convergeCommand } from './converge.js';
import { initCommand } from './init.js';
import { meshCommand } from './mesh.js';
import { reportCommand } from './report.js';
import { runCommand } from './run.js';
import { scaleCommand } from './scale.js';
import { schemaCommand } from './schema.js';
import { solveCommand } from './solve.js';

/** Most failures strike every MPI process. The first gets this long to say so, and to end the rest. */
const DEFERENCE_MS = 2000;

const { version, description } = manifest;
const program = new Command('haloflow').description(description).version(version).exitOverride();
for (const command of [
  runCommand(),
  reportCommand(),
  initCommand(),
  checkCommand(),
  scaleCommand(),
  convergeCommand(),
  meshCommand(),
  solveCommand(),
  benchCommand(),
  schemaCommand(),
]) {
  program.addCommand(command.copyInheritedSettings(program));
}

/** Prints the one message that a failure gets, and returns the exit status. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2; // Already printed.
  const message = error instanceof Error ? error.message : String(error);
  const status = error instanceof HaloflowError ? error.exitStatus : 1;
  console.error(error instanceof Interruption ? message : `error: ${message}`);
  if (status !== 1) return status;
  if (process.env.HALOFLOW_DEBUG) console.error(error);
  else console.error('This is a fault in Haloflow. Set HALOFLOW_DEBUG=1 for details to report.');
  return status;
}

/** Does what the command line says, and sets the exit status. */
export async function obey(): Promise<void> {
  // A reader that leaves early, as `head` does, is no reason to lose a run.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  try {
    await program.parseAsync();
  } catch (error) {
    if (joinedWorld()?.process) await setTimeout(DEFERENCE_MS);
    process.exitCode = explain(error);
  }
}

import { setTimeout } from 'node:timers/promises';
import { Command, CommanderError } from 'commander';
import { hasEndedInStep, joinedWorld } from '../parallel/mpi/world.js';
import { HaloflowError, Interruption } from '../support/errors.js';
import { manifest } from '../support/manifest.js';
import { watchOutput } from './standard-output.js';

/** Most failures strike every MPI process. The first gets this long to say so, and to end the rest. */
const DEFERENCE_MS = 2000;

const COMMANDS: Readonly<Record<string, () => Promise<Command>>> = {
  run: async () => (await import('./run.js')).runCommand(),
  report: async () => (await import('./report.js')).reportCommand(),
  init: async () => (await import('./init.js')).initCommand(),
  check: async () => (await import('./check.js')).checkCommand(),
  scale: async () => (await import('./scale.js')).scaleCommand(),
  sweep: async () => (await import('./sweep.js')).sweepCommand(),
  converge: async () => (await import('./converge.js')).convergeCommand(),
  mesh: async () => (await import('./mesh.js')).meshCommand(),
  solve: async () => (await import('./solve.js')).solveCommand(),
  bench: async () => (await import('./bench.js')).benchCommand(),
  compare: async () => (await import('./compare.js')).compareCommand(),
  history: async () => (await import('./history.js')).historyCommand(),
  schema: async () => (await import('./schema.js')).schemaCommand(),
};

/** Loads only the command that is named, if one is, which starts it sooner. */
async function programFor(name = ''): Promise<Command> {
  const { version, description } = manifest;
  const program = new Command('haloflow').description(description).version(version).exitOverride();
  for (const load of Object.hasOwn(COMMANDS, name) ? [COMMANDS[name]] : Object.values(COMMANDS))
    program.addCommand((await load()).copyInheritedSettings(program));
  return program;
}

const statusOf = (error: unknown): number =>
  error instanceof HaloflowError ? error.exitStatus : 1;

/** Prints the one message that a failure gets, and returns the exit status. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2; // Already printed.
  const message = error instanceof Error ? error.message : String(error);
  const status = statusOf(error);
  console.error(error instanceof Interruption ? message : `error: ${message}`);
  if (status !== 1) return status;
  if (process.env.HALOFLOW_DEBUG) console.error(error);
  else console.error('This is a fault in Haloflow. Set HALOFLOW_DEBUG=1 for details to report.');
  return status;
}

/** Does what the command line says, and sets the exit status. */
export async function obey(): Promise<void> {
  const checkOutput = watchOutput();
  try {
    const program = await programFor(process.argv[2]);
    await program.parseAsync();
    await checkOutput();
  } catch (error) {
    const follows = Boolean(joinedWorld()?.process);
    if (follows && !hasEndedInStep()) await setTimeout(DEFERENCE_MS);
    process.exitCode = follows && hasEndedInStep() ? statusOf(error) : explain(error);
  }
}

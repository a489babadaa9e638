// V8's flags, which hold for the whole process and so are put back when the last team ends.
// While any is changed, Node compiles its own modules afresh and a worker takes longer to start.
import { setFlagsFromString } from 'node:v8';

/** Each flag, then what undoes it. */
type Changes = readonly (readonly [string, ...string[]])[];

const AT_WORK: Changes = [
  // A long loop would crawl on while its optimised form waits for a core that the team is using.
  ['--no-concurrent-osr', '--concurrent-osr'],
  // Nor is a core free to help collect a small nursery.
  ['--no-parallel-scavenge', '--parallel-scavenge'],
  // Most functions only call kernels, and inlining them into each other costs more than it saves.
  ['--max-inlined-bytecode-size-cumulative=200', '--max-inlined-bytecode-size-cumulative=920'],
  // METIS is done before its optimised code would be.
  ['--wasm-tiering-budget=1000000000', '--wasm-tiering-budget=1800000'],
];
/** Where no core is spare, a compiler thread takes one from a rank, and so holds up all. */
const IN_STEP: Changes = [['--no-concurrent-recompilation', '--concurrent-recompilation']];
/** Heaps grow more slowly, and no worker maps its own copy of V8's built-in code: 2 MB less each. */
const FRUGAL: Changes = [
  ['--optimize-for-size', '--no-optimize-for-size', '--max-semi-space-size=0'],
  ['--no-short-builtin-calls', '--short-builtin-calls'],
];
/** A kernel that is compiled on its first call, which can be a long one, needs the good compiler. */
const LATE_KERNELS: Changes = [
  ['--no-liftoff', '--liftoff', '--wasm-tier-up', '--wasm-dynamic-tiering'],
];
/** In a smaller team, the workers' own memory is too little to matter. */
const LARGE_TEAM = 32;

const teams = new Set<object>();
const made = new Set<Changes[number]>();

function make(changes: Changes): void {
  for (const [flag] of changes) setFlagsFromString(flag);
}

/** Call before the team's workers start. */
export function tuneForTeam(team: object, size: number, compilesInStep: boolean): void {
  const changes = [...(size >= LARGE_TEAM ? FRUGAL : []), ...(compilesInStep ? IN_STEP : [])];
  teams.add(team);
  make(changes);
  for (const change of [...changes, ...AT_WORK]) made.add(change);
}

/** For a worker that has loaded its program. */
export const tuneForWork = (): void => make(AT_WORK);

/** Call once the mesh is divided, since METIS is better off with the quick compiler. */
export function tuneForLateKernels(): void {
  make(LATE_KERNELS);
  for (const change of LATE_KERNELS) made.add(change);
}

export function endTuning(team: object): void {
  if (!teams.delete(team) || teams.size > 0) return;
  for (const [, ...undoing] of made) undoing.forEach(setFlagsFromString);
  made.clear();
}

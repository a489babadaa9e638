// V8's flags, which hold for the whole process and so are put back when the last team ends.
// While any is changed, Node compiles its own modules afresh and a worker takes longer to start.
import {
  forWasm,
  make,
  NODE_RELEASE,
  OPTIMISED_WASM,
  undo,
  type Change,
} from '../support/v8-flags.js';

type Changes = readonly Change[];

/** A long loop would crawl on while its optimised form waits for a core that the team is using. */
const LOOPS_AT_ONCE: Change = ['--no-concurrent-osr', '--concurrent-osr'];
/**
 * Loops can leave the code of this middle tier only through a compiler thread. Without one, they ask
 * again at every turn and take five times as long. Node 22 had it on only in its first months.
 */
const NO_MAGLEV: Change = ['--no-maglev', NODE_RELEASE >= 24 ? '--maglev' : '--no-maglev'];
const USUAL_WASM_BUDGET = NODE_RELEASE === 20 ? 1_800_000 : 13_000_000;

const AT_WORK: Changes = [
  NODE_RELEASE === 20 ? LOOPS_AT_ONCE : NO_MAGLEV,
  // No core is free to help collect a small nursery.
  ['--no-parallel-scavenge', '--parallel-scavenge'],
  // Most functions only call kernels, and inlining them into each other costs more than it saves.
  ['--max-inlined-bytecode-size-cumulative=200', '--max-inlined-bytecode-size-cumulative=920'],
  // METIS is done before its optimised code would be.
  ...forWasm(['--wasm-tiering-budget=1000000000', `--wasm-tiering-budget=${USUAL_WASM_BUDGET}`]),
];
/**
 * Code that only calls kernels costs more to optimise than it saves, unless the run is long. Later
 * releases wait about as long by themselves.
 */
const PATIENT: Readonly<Record<number, Changes>> = {
  20: [['--interrupt-budget=270000', '--interrupt-budget=67584']],
  22: [['--invocation-count-for-turbofan=12000', '--invocation-count-for-turbofan=3000']],
};
const IN_KERNELS = PATIENT[NODE_RELEASE] ?? [];
/** Where no core is spare, a compiler thread takes one from a rank, and so holds up all. */
const IN_STEP: Changes = [['--no-concurrent-recompilation', '--concurrent-recompilation']];
/** Heaps grow more slowly, and no worker maps its own copy of V8's built-in code: 2 MB less each. */
const FRUGAL: Changes = [
  ['--optimize-for-size', '--no-optimize-for-size', '--max-semi-space-size=0'],
  ['--no-short-builtin-calls', '--short-builtin-calls'],
];
/** In a smaller team, the workers' own memory is too little to matter. */
const LARGE_TEAM = 32;

const teams = new Set<object>();
const made = new Set<Change>();

/** Call before the team's workers start. */
export function tuneForTeam(team: object, size: number, compilesInStep: boolean): void {
  const changes = [...(size >= LARGE_TEAM ? FRUGAL : []), ...(compilesInStep ? IN_STEP : [])];
  teams.add(team);
  make(changes);
  for (const change of [...changes, ...AT_WORK, ...IN_KERNELS]) made.add(change);
}

/** For a worker that has loaded its program. */
export const tuneForWork = (): void => make(AT_WORK);

/** For a worker that has set up, and leaves the rest of its loops to kernels. */
export const tuneForKernels = (): void => make(IN_KERNELS);

/**
 * A formula is compiled on its first call, as is every kernel under MPI, and needs the good compiler.
 * Call once the mesh is divided, since METIS is better off with the quick one.
 */
export function tuneForLateKernels(): void {
  make(OPTIMISED_WASM);
  for (const change of OPTIMISED_WASM) made.add(change);
}

export function endTuning(team: object): void {
  if (!teams.delete(team) || teams.size > 0) return;
  undo([...made]);
  made.clear();
}

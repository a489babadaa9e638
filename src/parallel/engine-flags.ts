// V8's flags hold for the whole process, and so are put back when the last team ends. They are no stable
// interface: one that speeds up this release of Node may crash the next, so an untried one keeps its own.
// While any is changed, Node compiles its own modules afresh and a worker takes longer to start.
import { setFlagsFromString } from 'node:v8';

const NODE_RELEASE = Number.parseInt(process.versions.node);
const TRIED_RELEASES = [20, 22, 24, 26];

/** A flag, then what undoes it. */
type Changes = readonly (readonly [flag: string, ...undoing: string[]])[];

/** A kernel's first call can be a long one, so it needs the optimising compiler. From Node 24 on, this can crash the process. */
const OPTIMISED_WASM: Changes =
  NODE_RELEASE < 24
    ? [['--no-liftoff', '--liftoff', '--wasm-tier-up', '--wasm-dynamic-tiering']]
    : [];
/** Most functions only call kernels, and inlining them into each other costs more than it saves. */
const LESS_INLINING: Changes = [
  ['--max-inlined-bytecode-size-cumulative=200', '--max-inlined-bytecode-size-cumulative=920'],
];
/**
 * Where no core is spare, a compiler thread takes one from a rank, and so holds up all. Without that thread
 * a loop cannot leave the code of Maglev, the middle tier, which is on by default from Node 24.
 */
const IN_STEP: Changes = [
  ['--no-concurrent-recompilation', '--concurrent-recompilation'],
  ['--no-maglev', NODE_RELEASE >= 24 ? '--maglev' : '--no-maglev'],
];

const teams = new Set<object>();
const made = new Set<Changes[number]>();

function set(flags: readonly string[]): void {
  if (TRIED_RELEASES.includes(NODE_RELEASE)) for (const flag of flags) setFlagsFromString(flag);
}

function make(changes: Changes): void {
  set(changes.map(([flag]) => flag));
  for (const change of changes) made.add(change);
}

/** Call before the team's workers start. */
export function tuneForTeam(team: object, compilesInStep: boolean): void {
  teams.add(team);
  if (compilesInStep) make(IN_STEP);
}

/** Call when the workers have had time to load, and are given their work. */
export const tuneForWork = (): void => make([...OPTIMISED_WASM, ...LESS_INLINING]);

export function endTuning(team: object): void {
  if (!teams.delete(team) || teams.size > 0) return;
  set([...made].flatMap(([, ...undoing]) => undoing));
  made.clear();
}

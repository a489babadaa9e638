// V8's flags hold for the whole process, and are no stable interface: one that speeds up this
// release of Node may crash the next. So a release that has not been tried keeps its own.
import { setFlagsFromString } from 'node:v8';

export const NODE_RELEASE = Number.parseInt(process.versions.node);
const TRIED_RELEASES = [20, 22, 24, 26];

/** A flag, then what undoes it. */
export type Change = readonly [flag: string, ...undoing: string[]];

/**
 * From Node 24 on, the optimiser inlines WebAssembly by the call counts of the quick compiler's
 * code. Turning that compiler off or on while any module is being optimised can crash the process.
 */
export const forWasm = (...changes: Change[]): readonly Change[] =>
  NODE_RELEASE < 24 ? changes : [];

/** WebAssembly goes straight to the optimising compiler. */
export const OPTIMISED_WASM = forWasm([
  '--no-liftoff',
  '--liftoff',
  '--wasm-tier-up',
  '--wasm-dynamic-tiering',
]);

function set(flags: readonly string[]): void {
  if (TRIED_RELEASES.includes(NODE_RELEASE)) for (const flag of flags) setFlagsFromString(flag);
}

export const make = (changes: readonly Change[]): void => set(changes.map(([flag]) => flag));

export const undo = (changes: readonly Change[]): void =>
  set(changes.flatMap(([, ...undoing]) => undoing));

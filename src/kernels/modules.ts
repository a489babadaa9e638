// The kernels' machine code, made once for the process and inherited by every later worker.
import { readFileSync } from 'node:fs';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { forWasm, make, OPTIMISED_WASM, undo, type Change } from '../support/v8-flags.js';

export type KernelModules = Readonly<Record<'single' | 'double', WebAssembly.Module>>;

const KEY = 'haloflow.kernels';
/** By default V8 compiles each function on its first call, which can be a long one, into slow code. */
const IN_FULL: readonly Change[] = [
  ...forWasm(['--no-wasm-lazy-compilation', '--wasm-lazy-compilation']),
  ...OPTIMISED_WASM,
];
const HOUR_MS = 3_600_000;

let compilation: Promise<void> | undefined;

const inherited = (): KernelModules | undefined =>
  getEnvironmentData(KEY) as KernelModules | undefined;
const bytesOf = (name: keyof KernelModules): Uint8Array<ArrayBuffer> =>
  readFileSync(new URL(`../../wasm/${name}.wasm`, import.meta.url));

/**
 * Compiles in the background. Workers that start afterwards need not. Where no core is spare for
 * that, `isLazy` leaves each kernel to its first call, and so skips those of other physics.
 * Other WebAssembly should not be compiled meanwhile, since it would get the same flags.
 */
export function compileKernels(isLazy = false): Promise<void> {
  return (compilation ??= compile(isLazy));
}

async function compile(isLazy: boolean): Promise<void> {
  if (inherited()) return;
  const changes = isLazy ? [] : IN_FULL;
  // From Node 24 on, a process with nothing else to wait for ends without waiting for the compiler.
  const keepAlive = setInterval(() => {}, HOUR_MS);
  make(changes);
  try {
    const [single, double] = await Promise.all([
      WebAssembly.compile(bytesOf('single')),
      WebAssembly.compile(bytesOf('double')),
    ]);
    setEnvironmentData(KEY, { single, double });
  } finally {
    undo(changes);
    clearInterval(keepAlive);
  }
}

/** Compiles on the spot, in a thread that has inherited nothing. */
export function kernelModules(): KernelModules {
  if (!inherited()) {
    make(IN_FULL);
    try {
      const single = new WebAssembly.Module(bytesOf('single'));
      setEnvironmentData(KEY, { single, double: new WebAssembly.Module(bytesOf('double')) });
    } finally {
      undo(IN_FULL);
    }
  }
  return inherited() as KernelModules;
}

// This thread's WebAssembly memory, and the kernels of both precisions that work on it.
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';

export const PAGE_BYTES = 65536;
export const MOST_PAGES = 65536;

export const memory = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });

/** Takes addresses where its typed form takes arrays. */
export type RawKernel = (...numbers: number[]) => number;

function instantiate(name: string): Record<string, RawKernel> {
  // V8 would run each kernel's first calls, which can be long, on its quick and slow compiler.
  setFlagsFromString('--no-liftoff');
  const bytes = readFileSync(new URL(`../../wasm/${name}.wasm`, import.meta.url));
  const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory } });
  return instance.exports as Record<string, RawKernel>;
}

export const rawKernels = { single: instantiate('single'), double: instantiate('double') };

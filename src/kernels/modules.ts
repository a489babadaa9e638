// The kernels' modules, made once for the process and inherited by every later worker.
import { readFileSync } from 'node:fs';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

export type KernelModules = Readonly<Record<'single' | 'double', WebAssembly.Module>>;

const KEY = 'haloflow.kernels';

const load = (name: keyof KernelModules): WebAssembly.Module =>
  new WebAssembly.Module(readFileSync(new URL(`../../wasm/${name}.wasm`, import.meta.url)));

/** V8 compiles each kernel on its first call, for all threads that share the module. */
export function kernelModules(): KernelModules {
  if (!getEnvironmentData(KEY))
    setEnvironmentData(KEY, { single: load('single'), double: load('double') });
  return getEnvironmentData(KEY) as KernelModules;
}

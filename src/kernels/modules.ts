// The kernels' machine code, made once for the process and inherited by every later worker.
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

export type KernelModules = Readonly<Record<'single' | 'double', WebAssembly.Module>>;

const KEY = 'haloflow.kernels';
/**
 * What V8 does by default: it compiles each function on its first call, which can be a long one,
 * and with its quick and slow compiler. Turning that off turns the last two off as well.
 */
const LAZY_FEATURES = ['wasm-lazy-compilation', 'liftoff', 'wasm-tier-up', 'wasm-dynamic-tiering'];

let compilation: Promise<void> | undefined;

const inherited = (): KernelModules | undefined =>
  getEnvironmentData(KEY) as KernelModules | undefined;
const bytesOf = (name: keyof KernelModules): Uint8Array<ArrayBuffer> =>
  readFileSync(new URL(`../../wasm/${name}.wasm`, import.meta.url));

/** For the whole process, so other WebAssembly should not be compiled while it is off. */
function setLazy(isOn: boolean): void {
  for (const feature of LAZY_FEATURES) setFlagsFromString(`--${isOn ? '' : 'no-'}${feature}`);
}

/**
 * Compiles in the background. Workers that start afterwards need not. Where no core is spare for
 * that, `isLazy` leaves each kernel to its first call, and so skips those of other physics.
 */
export function compileKernels(isLazy = false): Promise<void> {
  return (compilation ??= compile(isLazy));
}

async function compile(isLazy: boolean): Promise<void> {
  if (inherited()) return;
  setLazy(isLazy);
  try {
    const [single, double] = await Promise.all([
      WebAssembly.compile(bytesOf('single')),
      WebAssembly.compile(bytesOf('double')),
    ]);
    setEnvironmentData(KEY, { single, double });
  } finally {
    setLazy(true);
  }
}

/** Compiles on the spot, in a thread that has inherited nothing. */
export function kernelModules(): KernelModules {
  if (!inherited()) {
    setLazy(false);
    try {
      const single = new WebAssembly.Module(bytesOf('single'));
      setEnvironmentData(KEY, { single, double: new WebAssembly.Module(bytesOf('double')) });
    } finally {
      setLazy(true);
    }
  }
  return inherited() as KernelModules;
}

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { commands, Exit, runLLVM, type Tree } from '@yowasp/clang';
import { HaloflowError } from '../../src/support/errors.js';

// tsc copies no headers, so they are read from the checkout rather than from dist/.
const standIns = fileURLToPath(new URL('../../../scripts/metis/include', import.meta.url));

const gklibUnits = ['blas', 'error', 'memory', 'mcore', 'random', 'sort', 'util'];
const exportedFunctions = ['METIS_PartGraphKway', 'malloc'];

const flags = [
  ...['-std=gnu99', '-O2', '-w', '-DNDEBUG', '-DNDEBUG2'],
  '-DUSE_GKRAND', // GKlib's own generator, so that partitions do not depend on the C library
  '-D__thread=',
  ...['-Istand-ins', '-Iinclude', '-IGKlib', '-Ilibmetis'],
  '-mexec-model=reactor',
  '-Wl,--strip-all',
  ...exportedFunctions.map((name) => `-Wl,--export=${name}`),
];

/** Compiles the METIS source in `folder` to WebAssembly, with a Clang that is itself WebAssembly. */
export async function compileMetis(folder: string): Promise<Uint8Array> {
  const files = {
    'stand-ins': readTree(standIns),
    include: readTree(join(folder, 'include')),
    GKlib: readTree(join(folder, 'GKlib')),
    libmetis: readTree(join(folder, 'libmetis')),
  };
  const metisUnits = Object.keys(files.libmetis).filter((name) => name.endsWith('.c'));
  const units = [
    ...metisUnits.sort().map((name) => `libmetis/${name}`),
    ...gklibUnits.map((name) => `GKlib/${name}.c`),
  ];

  const print = (bytes: Uint8Array | null): void => {
    if (bytes) process.stderr.write(bytes);
  };
  // Without arguments this only loads Clang, which otherwise reports that on standard output.
  await runLLVM(undefined, {}, { fetchProgress: () => {} });
  try {
    const output = await commands.clang([...flags, ...units, '-o', 'metis.wasm'], files, {
      stdout: print,
      stderr: print,
    });
    return output?.['metis.wasm'] as Uint8Array;
  } catch (error) {
    if (error instanceof Exit) throw new HaloflowError('METIS did not compile; see above.');
    throw error;
  }
}

/** Clang sees only a file system in memory. */
function readTree(folder: string): Tree {
  const tree: Tree = {};
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) tree[entry.name] = readTree(path);
    else if (/\.[ch]$/.test(entry.name)) tree[entry.name] = readFileSync(path);
  }
  return tree;
}

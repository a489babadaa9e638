// Builds dist/wasm/metis.wasm. Messages go to standard error, as `npm pack` owns standard output.
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { HaloflowError } from '../../src/support/errors.js';
import { writeFileAtomically } from '../../src/support/files.js';
import { metisPath } from '../../partition/metis.js';
import { downloadWithApt } from './apt.js';
import { CommandError } from './command.js';
import { licenceNotices, openSource } from './source.js';

const noticePath = join(dirname(metisPath), 'metis.LICENSE.txt');

/** A folder or tarball, or undefined where there is none to be had. */
function findSource(scratch: string): string | undefined {
  if (process.env.METIS_SOURCE) return resolve(process.env.METIS_SOURCE);
  console.error('Fetching the METIS source with apt.');
  try {
    return downloadWithApt(scratch);
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    console.error(
      `The METIS source could not be fetched (${error.message}).\n` +
        'Runs will use coordinate bisection. To get METIS, set METIS_SOURCE to a METIS 5.1.0 ' +
        'folder or tarball and run "npm run build:metis".',
    );
    return undefined;
  }
}

async function build(scratch: string): Promise<void> {
  const source = findSource(scratch);
  if (!source) return;
  const folder = openSource(source, scratch);

  console.error('Compiling METIS to WebAssembly.');
  const { compileMetis } = await import('./compile.js'); // loads Clang, so only when needed
  const binary = await compileMetis(folder);

  mkdirSync(dirname(metisPath), { recursive: true });
  writeFileSync(noticePath, licenceNotices(folder));
  // An interrupted write must not pass for a finished build.
  writeFileAtomically(metisPath, binary);
}

if (!existsSync(metisPath) || !existsSync(noticePath)) {
  const scratch = mkdtempSync(join(tmpdir(), 'haloflow-metis-'));
  try {
    await build(scratch);
  } catch (error) {
    if (!(error instanceof HaloflowError)) throw error;
    console.error(error.message);
    process.exitCode = error.exitStatus;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

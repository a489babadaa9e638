import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { InputError } from '../../src/support/errors.js';
import { runCommand } from './command.js';

/** SHA-256 of each METIS 5.1.0 tarball that is accepted. */
const knownTarballs = [
  'c50a88b92b01fa3972c5c92cf50117f126c62589b8f793657c7d865c59c23615', // Debian's 5.1.0.dfsg
  '76faebe03f6c963127dbb73c13eab58c9a3faeae48779f049066a21c087c5db2', // the authors' own
];

/** Checks a METIS folder or tarball and returns the source folder. Unpacks into `scratch`. */
export function openSource(path: string, scratch: string): string {
  if (!existsSync(path)) throw new InputError(`The METIS source ${path} does not exist.`);
  if (statSync(path).isDirectory()) {
    checkVersion(path);
    return path;
  }

  checkHash(path);
  const folder = join(scratch, 'unpacked');
  mkdirSync(folder);
  runCommand('tar', ['-xf', path, '--strip-components=1', '--no-same-owner'], folder);
  return folder;
}

function checkHash(tarball: string): void {
  const hash = createHash('sha256').update(readFileSync(tarball)).digest('hex');
  if (knownTarballs.includes(hash)) return;
  throw new InputError(
    `${tarball} is not METIS 5.1.0: its SHA-256 is ${hash}.\n` +
      `Expected ${knownTarballs.join(' or ')}.`,
  );
}

/** The loader relies on this version's option numbers, which later versions change. */
function checkVersion(folder: string): void {
  const path = join(folder, 'include', 'metis.h');
  const header = existsSync(path) ? readFileSync(path, 'utf8') : '';
  if (/METIS_VER_MAJOR\s+5\b/.test(header) && /METIS_VER_MINOR\s+1\b/.test(header)) return;
  throw new InputError(`${folder} is not METIS 5.1.0: it has no include/metis.h of that version.`);
}

/** The licence notices of METIS and of the Mersenne Twister inside it, as the source gives them. */
export function licenceNotices(folder: string): string {
  const metis = readFileSync(join(folder, 'LICENSE.txt'), 'utf8');
  const random = readFileSync(join(folder, 'GKlib', 'random.c'), 'utf8');
  const comments = random.match(/\/\*[^]*?\*\//g) ?? [];
  const twister = comments.filter((comment) => comment.includes('Copyright'));
  // METIS only points to the Apache licence, which has to travel with it. TypeScript has a copy.
  const apache = readFileSync(
    createRequire(import.meta.url).resolve('typescript/LICENSE.txt'),
    'utf8',
  );
  return [`METIS 5.1.0\n${metis}`, ...twister, apache].join('\n');
}

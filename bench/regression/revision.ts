// Builds another git revision in a temporary folder. The checkout is only read.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync } from 'node:fs';
import { rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { InputError } from '../../src/support/errors.js';

export const CHECKOUT = fileURLToPath(new URL('../../..', import.meta.url));

const METIS_FILES = ['metis.wasm', 'metis.LICENSE.txt'].map((name) => join('dist', 'wasm', name));

export interface Revision {
  readonly label: string;
  readonly installation: string;
}

async function execute(command: string[], cwd: string, signal?: AbortSignal): Promise<string> {
  const [program, ...parameters] = command;
  try {
    return (await promisify(execFile)(program, parameters, { cwd, signal })).stdout.trim();
  } catch (error) {
    signal?.throwIfAborted();
    const { message, stdout = '' } = error as Error & { stdout?: string };
    const lastLines = `${stdout}\n${message}`.trim().split('\n').slice(-15).join('\n');
    throw new InputError(`"${command.join(' ')}" failed:\n${lastLines}`);
  }
}

/** Undefined if git fails. */
const askGit = (repository: string, ...question: string[]): Promise<string | undefined> =>
  execute(['git', ...question], repository).catch(() => undefined);

/** Its commit, and whether it has been changed since. */
export async function describeCheckout(): Promise<string> {
  const commit = await askGit(CHECKOUT, 'describe', '--always', '--dirty= with changes');
  return commit ?? 'This checkout';
}

/** Lends `use` a build of the revision. None is kept, so none can go stale. */
export async function withRevision<Result>(
  name: string,
  use: (revision: Revision) => Promise<Result>,
  signal?: AbortSignal,
  repository = CHECKOUT,
): Promise<Result> {
  const wanted = ['--short', '--verify', '--end-of-options', `${name}^{commit}`];
  const commit = await askGit(repository, 'rev-parse', ...wanted);
  if (!commit) throw new InputError(`git knows no revision "${name}". Check it, or fetch it.`);

  const scratch = mkdtempSync(join(tmpdir(), 'haloflow-revision-'));
  try {
    console.error(`Building ${commit}.`);
    const [archive, installation] = [join(scratch, 'source.tar'), join(scratch, commit)];
    mkdirSync(installation);
    await execute(['git', 'archive', '--output', archive, commit], repository, signal);
    await execute(['tar', '-xf', archive], installation, signal);

    if (lockOf(installation) === lockOf(repository)) {
      symlinkSync(join(repository, 'node_modules'), join(installation, 'node_modules'), 'junction');
    } else await execute(['npm', 'ci', '--ignore-scripts'], installation, signal);

    await reuseMetis(repository, commit, installation);
    await execute(['npm', 'run', 'build'], installation, signal);
    return await use({ label: commit, installation });
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Spares the revision a build of METIS, if the checkout has one from the same recipe. */
async function reuseMetis(repository: string, commit: string, installation: string): Promise<void> {
  const recipeChanges = await askGit(repository, 'diff', '--stat', commit, '--', 'scripts/metis');
  if (recipeChanges !== '') return;
  for (const file of METIS_FILES) {
    const built = join(repository, file);
    if (existsSync(built)) cpSync(built, join(installation, file));
  }
}

function lockOf(folder: string): string | undefined {
  const path = join(folder, 'package-lock.json');
  return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
}

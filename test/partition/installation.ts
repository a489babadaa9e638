import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, test } from 'vitest';
import { isMetisBuilt } from '#partition/metis';

/** Skipped where METIS is not built, except in CI, where that must be a failure. */
export const testWithMetis = test.skipIf(!isMetisBuilt() && !process.env.CI);

/** A copy of the built partitioner without its WebAssembly, which lasts until the test ends. */
export function installationWithoutMetis() {
  const root = mkdtempSync(join(tmpdir(), 'haloflow-test-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const folder of ['dist/partition', 'dist/scripts', 'dist/src/support']) {
    cpSync(new URL(`../../${folder}`, import.meta.url), join(root, folder), { recursive: true });
  }
  writeFileSync(join(root, 'package.json'), '{ "type": "module" }');
  return root;
}

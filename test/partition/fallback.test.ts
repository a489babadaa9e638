import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { metisPath } from '#partition/metis';
import { installationWithoutMetis, testWithMetis } from './installation.js';

/** Asks the installation in `root` for a METIS partition of isolated vertices. */
function partitionIn(root, vertices, parts, nodeFlags = []) {
  const script = `
    import { partitionGraph } from './dist/partition/partition.js';
    const graph = { start: new Int32Array(${vertices} + 1), adjacent: new Int32Array() };
    const { part, ...rest } = partitionGraph(graph, ${parts}, 'metis');
    console.log(JSON.stringify({ ...rest, parts: new Set(part).size }));`;
  const args = [...nodeFlags, '--input-type=module', '--eval', script];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: root, timeout: 60_000 }));
}

function installationWithDamagedMetis() {
  const root = installationWithoutMetis();
  mkdirSync(join(root, 'dist/wasm'));
  writeFileSync(join(root, 'dist/wasm/metis.wasm'), 'damaged');
  return root;
}

test('without METIS, bisection is announced with the way to get it', () => {
  expect(partitionIn(installationWithoutMetis(), 10, 3)).toEqual({
    partitioner: 'bisection',
    notice: expect.stringMatching(/METIS is not built.*npm run build:metis.*METIS_SOURCE/),
    parts: 3,
  });
});

test('a damaged METIS gives way to bisection', () => {
  expect(partitionIn(installationWithDamagedMetis(), 10, 3)).toEqual({
    partitioner: 'bisection',
    notice: expect.stringMatching(/METIS failed.*CompileError.*bisection/),
    parts: 3,
  });
});

test('one part does not load METIS', () => {
  const result = partitionIn(installationWithDamagedMetis(), 10, 1);
  expect(result).toEqual({ partitioner: 'metis', parts: 1 });
});

// 4 MiB holds the input of the smaller graph but not METIS's work, and neither for the larger.
testWithMetis.each([100_000, 1_000_000])('no memory for %i vertices is announced', (vertices) => {
  const root = installationWithoutMetis();
  cpSync(metisPath, join(root, 'dist/wasm/metis.wasm'));
  expect(partitionIn(root, vertices, 3, ['--wasm-max-mem-pages=64'])).toEqual({
    partitioner: 'bisection',
    notice: expect.stringMatching(/METIS ran out of memory/),
    parts: 3,
  });
});

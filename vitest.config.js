import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// Tests import the built code in dist/, since workers cannot load TypeScript.
const project = (name, include, testTimeout, maxWorkers) => ({
  test: {
    name,
    include: [include],
    isolate: name === 'verify',
    globalSetup: name === 'verify' ? ['test/support/verification-table.js'] : [],
    provide: { runsLongTests: name === 'verify' },
    env: { HALOFLOW_CHECK_ARENA: '1' },
    maxWorkers,
    testTimeout,
    hookTimeout: testTimeout,
    server: { deps: { external: [/\/dist\//] } },
  },
});

export default defineConfig({
  test: {
    projects: [
      // Most of these run teams, whose ranks spin while they wait, so each file needs two cores.
      project('test', 'test/**/*.test.ts', 120_000, availableParallelism() < 4 ? 1 : 2),
      project('verify', 'test/**/*.{test,verify}.ts', 1_800_000, 2),
    ],
  },
});

#!/usr/bin/env node
import { compileKernels } from '../kernels/modules.js';
import { bundleOf } from '../support/bundle.js';

// A run's kernels compile on another core while the commands load. Any fault recurs in the run.
const compiled = process.argv[2] === 'run' ? compileKernels().catch(() => {}) : undefined;
const commands: typeof import('./commands.js') = await import(
  bundleOf(new URL('commands.js', import.meta.url)).href
);
await compiled;
await commands.obey();

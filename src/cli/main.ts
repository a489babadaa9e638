#!/usr/bin/env node
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { bundleOf } from '../support/bundle.js';

const bundle = fileURLToPath(bundleOf(new URL('commands.js', import.meta.url)));
const commands: typeof import('./commands.js') = createRequire(import.meta.url)(bundle);
await commands.obey();

#!/usr/bin/env node
import { bundleOf } from '../support/bundle.js';

await import(bundleOf(new URL('commands.js', import.meta.url)).href);

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { UNIT_MATERIAL } from '../support/running.js';

export const PLATE = {
  physics: 'conduction',
  mesh: { box: { size: [1, 1], cells: [8, 8] } },
  material: UNIT_MATERIAL,
  initial: { temperature: 0 },
  boundaries: { xmin: { temperature: 100 }, '*': 'insulated' },
  time: { end: 1, step: 0.01 },
  output: { every: 0.25 },
  probes: { a: [0.1, 0.5] },
};

/** A digest of every file below a folder, by its path from there. */
export function contentsOf(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  const digest = (name) =>
    createHash('sha1')
      .update(readFileSync(join(folder, name)))
      .digest('hex');
  return Object.fromEntries(files.sort().map((name) => [name, digest(name)]));
}

export const summaryIn = (folder) => JSON.parse(readFileSync(join(folder, 'summary.json'), 'utf8'));

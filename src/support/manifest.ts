import { readFileSync } from 'node:fs';

/** From Haloflow's own package.json. */
export const manifest = JSON.parse(
  readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'),
) as { readonly version: string; readonly description: string };

/** What made a result. */
export const haloflowBuild: { readonly version: string; readonly commit?: string } = {
  version: manifest.version,
  commit: readFileSync(new URL('../../bundle/commit.txt', import.meta.url), 'utf8') || undefined,
};

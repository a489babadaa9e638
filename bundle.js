// Joins the compiled modules of each entry point, for a quick start. See src/support/bundle.ts.
import { readdirSync, rmSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { build } from 'rolldown';

/** A module still finds the files beside it from where it was compiled to. */
const keepPlaces = (folder) => ({
  name: 'keep-places',
  transform(code, path) {
    const place = relative(folder, path).replaceAll(sep, '/');
    return code.replaceAll('import.meta.url', `new URL('${place}', import.meta.url).href`);
  },
});

function bundle(path, companions = {}) {
  const dir = `dist/bundle/${path.replace(/\.js$/, '')}`;
  return build({
    input: { main: `./dist/src/${path}`, ...companions },
    platform: 'node',
    external: /^[@a-z][\w-]/,
    plugins: [keepPlaces(dir)],
    output: { dir, chunkFileNames: '[name].js' },
  });
}

rmSync('dist/bundle', { recursive: true, force: true });
const programs = readdirSync('dist/src', { recursive: true }).filter((path) =>
  path.endsWith('-program.js'),
);
await Promise.all([
  bundle('cli/commands.js'),
  ...programs.map((path) => bundle(path, { worker: './dist/src/parallel/worker.js' })),
]);

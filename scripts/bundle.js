// Joins the compiled modules of each entry point, for a quick start. See src/support/bundle.ts.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { build } from 'rolldown';

/** A module still finds the files beside it from where it was compiled to. */
const keepPlaces = (folder) => ({
  name: 'keep-places',
  transform(code, path) {
    const place = relative(folder, path).replaceAll(sep, '/');
    return code.replaceAll('import.meta.url', `new URL('${place}', import.meta.url).href`);
  },
});

/** The folders of the libraries that the bundles contain. */
const libraries = new Set();
const noteLibraries = {
  name: 'note-libraries',
  transform(_, path) {
    const [folder] = path.match(/^.*node_modules[/\\](@[^/\\]+[/\\])?[^/\\]+/) ?? [];
    if (folder) libraries.add(folder);
  },
};

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version}\n\n${file ? readFileSync(join(folder, file), 'utf8') : license}`;
}

/** The entry point of a program's workers, which is on no disk. */
const serving = (path) => ({
  name: 'serving',
  resolveId: (id) => (id === 'worker' ? resolve('dist/src/worker.js') : null),
  load: (id) =>
    id === resolve('dist/src/worker.js')
      ? `import { serve } from './parallel/serve.js'; serve(() => import('./${path.replaceAll(sep, '/')}'));`
      : null,
});

function bundle(path, input) {
  const dir = `dist/bundle/${path.replace(/\.js$/, '')}`;
  return build({
    input: { main: input },
    platform: 'node',
    external: ['h5wasm/node'],
    plugins: [serving(path), keepPlaces(dir), noteLibraries],
    output: {
      dir,
      format: 'cjs',
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name].cjs',
      comments: false,
      strict: true,
    },
  });
}

rmSync('dist/bundle', { recursive: true, force: true });
const programs = readdirSync('dist/src', { recursive: true }).filter((path) =>
  path.endsWith('-program.js'),
);
await Promise.all([
  // The script of a report's 3D view, with the library that draws it.
  build({
    input: 'dist/src/report/browser/surface.js',
    plugins: [noteLibraries],
    output: {
      file: 'dist/bundle/surface.js',
      minify: true,
      postBanner: '// Includes three.js, copyright its authors, under the MIT licence.',
    },
  }),
  bundle('cli/commands.js', './dist/src/cli/commands.js'),
  ...programs.map((path) => bundle(path, 'worker')),
]);
writeFileSync('dist/bundle/LICENCES.txt', [...libraries].sort().map(licenceOf).join('\n\n'));

// Results record the commit that was built. A copy of the source without its history has none.
const git = spawnSync('git', ['describe', '--always', '--dirty', '--abbrev=40', '--exclude=*'], {
  encoding: 'utf8',
});
writeFileSync('dist/bundle/commit.txt', git.status === 0 ? git.stdout.trim() : '');

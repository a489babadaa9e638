// Node takes a millisecond or two to load a module, and a run has hundreds in each of its threads.
// So the build also joins each entry point with its imports, as bundle.js says.
const SOURCES = new URL('..', import.meta.url).href;
const BUNDLES = new URL('../../bundle/', import.meta.url);

export const isOurs = ({ href }: URL): boolean => href.startsWith(SOURCES);

/** Beside that of a rank program lies a worker.js that shares its modules. */
export function bundleOf({ href }: URL): URL {
  return new URL(href.slice(SOURCES.length).replace(/\.js$/, '/main.js'), BUNDLES);
}

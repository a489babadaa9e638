// Node takes a millisecond or two to load a module, and a run has hundreds in each of its threads.
// So the build also joins each entry point with its imports, as scripts/bundle.js says.
const SOURCES = new URL('..', import.meta.url).href;
const BUNDLES = new URL('../../bundle/', import.meta.url);

export const isOurs = ({ href }: URL): boolean => href.startsWith(SOURCES);

/** CommonJS, which loads sooner. That of a rank program is also its workers' entry point. */
export function bundleOf({ href }: URL): URL {
  return new URL(href.slice(SOURCES.length).replace(/\.js$/, '/main.cjs'), BUNDLES);
}

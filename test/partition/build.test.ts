import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { deb822ListForSources, oneLineListForSources } from '../../dist/scripts/metis/apt.js';
import { installationWithoutMetis } from './installation.js';

/** Runs the build with no programs on its path, so that it cannot reach apt. */
function build(root, variables = {}) {
  return spawnSync(process.execPath, ['dist/scripts/metis/main.js'], {
    cwd: root,
    env: { PATH: root, ...variables },
    encoding: 'utf8',
    timeout: 60_000,
  });
}

test('without a source the build says so, on standard error, and succeeds', () => {
  const root = installationWithoutMetis();
  const { status, stdout, stderr } = build(root);
  expect(stderr).toMatch(/could not be fetched[^]*METIS_SOURCE/);
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
  expect(existsSync(join(root, 'dist/wasm'))).toBe(false);
});

test.each([
  ['a wrong tarball', 'package.json', /is not METIS 5.1.0: its SHA-256 is [0-9a-f]{64}/],
  ['a wrong folder', 'dist', /is not METIS 5.1.0: it has no include\/metis.h/],
  ['a missing path', 'nowhere', /nowhere does not exist/],
])('%s as METIS_SOURCE is an error', (_, source, message) => {
  const { status, stderr } = build(installationWithoutMetis(), { METIS_SOURCE: source });
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});

test('a finished build is left alone', () => {
  const root = installationWithoutMetis();
  mkdirSync(join(root, 'dist/wasm'));
  writeFileSync(join(root, 'dist/wasm/metis.wasm'), '');
  writeFileSync(join(root, 'dist/wasm/metis.LICENSE.txt'), '');
  expect(build(root, { METIS_SOURCE: 'nowhere' })).toMatchObject({ status: 0, stderr: '' });
});

test('a one-line list keeps its options and loses its comments', () => {
  const list = '# deb file:/old old main\n\n deb [arch=amd64] file:/debian stable main\n';
  expect(oneLineListForSources(list)).toBe('deb-src [arch=amd64] file:/debian stable main\n');
});

test('every stanza of a deb822 list asks for sources only', () => {
  const stanza = (types) => `Types: ${types}\nURIs: file:/debian\nSuites: stable\n\n`;
  const list = stanza('deb') + stanza('deb deb-src');
  expect(deb822ListForSources(list)).toBe(stanza('deb-src').repeat(2));
});

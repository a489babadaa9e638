import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CommandError, runCommand } from './command.js';

/**
 * Downloads Debian's METIS source package into `scratch` and returns its upstream tarball.
 * All of apt's state goes there too, so this needs no root and leaves the system as it is.
 */
export function downloadWithApt(scratch: string): string {
  const configuration = writePrivateConfiguration(scratch);
  const aptGet = (...args: string[]): string =>
    runCommand('apt-get', ['-c', configuration, ...args], scratch);

  try {
    aptGet('update');
  } catch (error) {
    // One broken archive fails the update, yet another may well hold METIS.
    if (!(error instanceof CommandError)) throw error;
    console.error(error.message);
  }
  aptGet('source', '--download-only', 'metis');

  const tarball = join(scratch, 'metis_5.1.0.dfsg.orig.tar.xz');
  if (!existsSync(tarball)) throw new CommandError('apt offers another version than 5.1.0');
  return tarball;
}

/** Turns a one-line `.list` into one that asks the same archives for source packages only. */
export function oneLineListForSources(list: string): string {
  const entries = list.match(/^[ \t]*deb(-src)?[ \t].*$/gm) ?? [];
  return entries.map((entry) => `${entry.trim().replace(/^\S+/, 'deb-src')}\n`).join('');
}

/** The same for a deb822 `.sources` file. */
export function deb822ListForSources(list: string): string {
  return list.replace(/^Types:.*$/gim, 'Types: deb-src');
}

function writePrivateConfiguration(scratch: string): string {
  const sources = join(scratch, 'sources');
  const lists = join(scratch, 'lists');
  const cache = join(scratch, 'cache');
  for (const folder of [sources, join(lists, 'partial'), cache]) {
    mkdirSync(folder, { recursive: true });
  }

  for (const path of systemSourceLists(scratch)) {
    const convert = path.endsWith('.sources') ? deb822ListForSources : oneLineListForSources;
    writeFileSync(join(sources, basename(path)), convert(readFileSync(path, 'utf8')));
  }

  const settings = [
    'Dir::Etc::SourceList "/dev/null";',
    `Dir::Etc::SourceParts "${sources}";`,
    `Dir::State::Lists "${lists}";`,
    `Dir::Cache "${cache}";`,
    // The system's update hooks would act on the system's own lists and caches.
    '#clear APT::Update::Pre-Invoke;',
    '#clear APT::Update::Post-Invoke;',
    '#clear APT::Update::Post-Invoke-Success;',
  ];
  const configuration = join(scratch, 'apt.conf');
  writeFileSync(configuration, `${settings.join('\n')}\n`);
  return configuration;
}

function systemSourceLists(scratch: string): string[] {
  const setting = (name: string): string => {
    const assignment = runCommand('apt-config', ['shell', 'VALUE', name], scratch);
    return /^VALUE='(.*)'$/m.exec(assignment)?.[1] ?? '';
  };
  const mainList = setting('Dir::Etc::SourceList/f');
  const folder = setting('Dir::Etc::SourceParts/d');
  const parts = existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
  return [mainList, ...parts].filter((path) => /\.(list|sources)$/.test(path) && existsSync(path));
}

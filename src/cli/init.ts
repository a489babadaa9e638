import { constants, copyFileSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { parse } from 'node:path';
import { Command } from 'commander';
import { InputError } from '../support/errors.js';
import { writingTo } from '../support/files.js';
import { didYouMean } from '../support/suggest.js';
import { printRows } from './table.js';

const EXAMPLES = new URL('../../../cases/', import.meta.url);
const EXTENSION = /\.yaml$/;

const exampleFile = (name: string): URL => new URL(`${name}.yaml`, EXAMPLES);

function exampleNames(): string[] {
  const files = readdirSync(EXAMPLES).filter((file) => EXTENSION.test(file));
  return files.map((file) => file.replace(EXTENSION, '')).sort();
}

/** Each example opens with a comment that describes it. */
function listExamples(): void {
  const describe = (name: string): string =>
    readFileSync(exampleFile(name), 'utf8').split(/\r?\n/, 1)[0].replace(/^#\s*/, '');
  console.log('Copy one of these with "haloflow init NAME":');
  printRows(exampleNames().map((name) => [name, describe(name)]));
}

const isCopyOfExample = (file: string): boolean =>
  statSync(file).isFile() && readFileSync(file).equals(readFileSync(new URL(file, EXAMPLES)));

function copyExample(name: string): void {
  const names = exampleNames();
  if (!names.includes(name)) {
    throw new InputError(
      `There is no example "${name}".${didYouMean(name, names)} "haloflow init" lists them.`,
    );
  }
  const target = `${name}.yaml`;
  if (existsSync(target)) {
    throw new InputError(`${target} is already here. Move it, or run this in another folder.`);
  }
  // An example may come with a mesh and its geometry, under the same name.
  const files = readdirSync(EXAMPLES).filter((file) => parse(file).name === name);
  const clash = files.find((file) => existsSync(file) && !isCopyOfExample(file));
  if (clash)
    throw new InputError(
      `Another ${clash} is already here. Move it, or run this in another folder.`,
    );
  const missing = files.filter((file) => !existsSync(file));
  for (const file of missing) {
    writingTo(file, () => copyFileSync(new URL(file, EXAMPLES), file, constants.COPYFILE_EXCL));
  }
  console.log(`Wrote ${missing.join(', ')}. Run it with: haloflow run ${target}`);
}

export function initCommand(): Command {
  return new Command('init')
    .description('copy an example case here; without a name, list them')
    .argument('[name]', 'the example')
    .action((name?: string) => (name ? copyExample(name.replace(EXTENSION, '')) : listExamples()));
}

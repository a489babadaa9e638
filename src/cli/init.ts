import { constants, copyFileSync, existsSync, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { Command } from 'commander';
import { filesOfExample, findExamples } from '../case/examples.js';
import { InputError } from '../support/errors.js';
import { writingTo } from '../support/files.js';
import { didYouMean } from '../support/suggest.js';
import { printRows } from './table.js';

const EXTENSION = /\.yaml$/;

/** Each example opens with a comment that describes it. */
function listExamples(): void {
  const describe = (file: string): string =>
    readFileSync(file, 'utf8').split(/\r?\n/, 1)[0].replace(/^#\s*/, '');
  console.log('Copy one of these with "haloflow init NAME":');
  printRows([...findExamples()].map(([name, file]) => [name, describe(file)]));
}

const isCopyOf = (source: string, file: string): boolean =>
  statSync(file).isFile() && readFileSync(file).equals(readFileSync(source));

function copyExample(name: string): void {
  const names = [...findExamples().keys()];
  if (!names.includes(name)) {
    throw new InputError(
      `There is no example "${name}".${didYouMean(name, names)} "haloflow init" lists them.`,
    );
  }
  const target = `${name}.yaml`;
  if (existsSync(target)) {
    throw new InputError(`${target} is already here. Move it, or run this in another folder.`);
  }
  const sources = new Map(filesOfExample(name).map((source) => [basename(source), source]));
  const [clash] =
    [...sources].find(([file, source]) => existsSync(file) && !isCopyOf(source, file)) ?? [];
  if (clash)
    throw new InputError(
      `Another ${clash} is already here. Move it, or run this in another folder.`,
    );
  const missing = [...sources].filter(([file]) => !existsSync(file));
  for (const [file, source] of missing)
    writingTo(file, () => copyFileSync(source, file, constants.COPYFILE_EXCL));
  console.log(
    `Wrote ${missing.map(([file]) => file).join(', ')}. Run it with: haloflow run ${target}`,
  );
}

export function initCommand(): Command {
  return new Command('init')
    .description('copy an example case here; without a name, list them')
    .argument('[name]', 'the example')
    .action((name?: string) => (name ? copyExample(name.replace(EXTENSION, '')) : listExamples()));
}

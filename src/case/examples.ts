// The example cases, which lie in a folder for each physics.
import { readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('../../../cases/', import.meta.url));

const allFiles = (): string[] =>
  readdirSync(FOLDER, { recursive: true, encoding: 'utf8' }).map((file) => join(FOLDER, file));

/** The path of each example's case file, by its name. */
export function findExamples(): Map<string, string> {
  const cases = allFiles().filter((file) => file.endsWith('.yaml'));
  return new Map(cases.sort().map((file) => [parse(file).name, file]));
}

/** An example may come with a mesh and its geometry, under the same name. */
export const filesOfExample = (name: string): string[] =>
  allFiles().filter((file) => parse(file).name === name && parse(file).ext);

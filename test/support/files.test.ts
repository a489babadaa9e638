import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '#src/support/errors';
import { createAtomically, explainFileError, writeFileAtomically } from '#src/support/files';
import { temporaryFolder } from './system.js';

const systemError = (code) => Object.assign(new Error(code), { code });

test('a write that fails half way keeps the old file and leaves nothing else', () => {
  const folder = temporaryFolder();
  const path = join(folder, 'summary.json');
  writeFileAtomically(path, 'old');
  const fillDisk = (partialPath) => {
    writeFileSync(partialPath, 'ne');
    throw systemError('ENOSPC');
  };
  expect(() => createAtomically(path, fillDisk)).toThrow(`Cannot write ${path}: the disk is full.`);
  expect(readFileSync(path, 'utf8')).toBe('old');
  expect(readdirSync(folder)).toEqual(['summary.json']);
});

test.each([
  ['missing/result', 'does not exist'],
  ['folder', 'it is a folder'],
  ['file/result', 'part of the path is a file'],
  ['x'.repeat(300), 'too long'],
])('an unwritable path is bad input (%#)', (name, cause) => {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'folder'));
  writeFileSync(join(folder, 'file'), '');
  const write = () => writeFileAtomically(join(folder, name), 'text');
  expect(write).toThrow(InputError);
  expect(write).toThrow(new RegExp(`${name}: .*${cause}`));
});

test('a fault of our own is not blamed on the user', () => {
  for (const error of [new TypeError('oops'), systemError('EBADF')]) {
    expect(explainFileError(error, 'read', 'case.yaml')).toBe(error);
  }
});

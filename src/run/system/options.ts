// Checks what a caller asks for, before any file is read.
import { METHOD_NAMES, PRECONDITIONER_NAMES } from '../../linear/names.js';
import { InputError } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import { checkThreads } from '../threads.js';
import { DIRECT_NAMES } from './direct.js';
import type { LinearChoice, LinearOptions, MatrixInput, VectorInput } from './types.js';

const CHOICE_KEYS = ['method', 'preconditioner', 'relaxation', 'restart'];
const OPTION_KEYS = ['threads', 'partitioner', 'tolerance', 'maxIterations', 'blockSize', 'signal'];
const LARGEST_BLOCK = 32;
const LONGEST_RESTART = 1000;

export function checkOptions(options: LinearOptions, mayChoose = false): void {
  const keys = mayChoose ? [...OPTION_KEYS, ...CHOICE_KEYS] : OPTION_KEYS;
  for (const key of Object.keys(options)) checkName('option', key, keys);
  checkThreads(options.threads);
  checkName('partitioner', options.partitioner, ['metis', 'bisection']);
  checkBetween('The tolerance', options.tolerance, 0, 1);
  checkCount('The iteration limit', options.maxIterations, 1e9);
  checkCount('The block size', options.blockSize, LARGEST_BLOCK);
}

export function checkChoices(choices: readonly LinearChoice[]): void {
  if (!Array.isArray(choices) || choices.length === 0 || !choices.every(isObject)) {
    throw new InputError("Give a list of one or more choices, such as [{ method: 'cg' }].");
  }
  for (const choice of choices as readonly LinearChoice[]) {
    for (const key of Object.keys(choice)) checkName('setting', key, CHOICE_KEYS);
    checkName('method', choice.method, [...METHOD_NAMES, ...DIRECT_NAMES]);
    checkName('preconditioner', choice.preconditioner, PRECONDITIONER_NAMES);
    checkBetween(
      'The relaxation',
      choice.relaxation,
      0,
      choice.method === 'richardson' ? Infinity : 2,
    );
    checkCount('The restart length', choice.restart, LONGEST_RESTART);
  }
}

/** Only their form. A worker goes through the numbers, which may be many. */
export function checkSystem(matrix: MatrixInput, b?: VectorInput): void {
  if (b !== undefined && typeof b !== 'string' && !isList(b)) {
    throw new InputError('The right-hand side must be a path or an array of numbers.');
  }
  if (typeof matrix === 'string') return;
  const lists = isObject(matrix) ? [matrix.rows, matrix.columns, matrix.values] : [undefined];
  if (!lists.every((list) => isList(list) && list?.length === matrix.values?.length)) {
    throw new InputError(
      'The matrix must be a path, or { size, rows, columns, values } with arrays of one length.',
    );
  }
  checkCount("The matrix's size", matrix.size ?? NaN, 1e9);
}

const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;
const isList = (value: unknown): boolean => Array.isArray(value) || ArrayBuffer.isView(value);

function checkName(kind: string, name: string | undefined, names: readonly string[]): void {
  if (name === undefined || names.includes(name)) return;
  const hint = didYouMean(String(name), names);
  throw new InputError(`There is no ${kind} "${name}".${hint} Choose from ${names.join(', ')}.`);
}

function checkBetween(name: string, value: number | undefined, low: number, high: number): void {
  if (value === undefined || (Number.isFinite(value) && value > low && value < high)) return;
  const range = high < Infinity ? `between ${low} and ${high}` : `above ${low}`;
  throw new InputError(`${name} must be a number ${range}, not ${value}.`);
}

function checkCount(name: string, value: number | undefined, most: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= 1 && value <= most)) return;
  throw new InputError(`${name} must be a whole number from 1 to ${most}, not ${value}.`);
}

// Gets a system from files or from a caller's arrays, and refuses one that cannot be solved.
import { readMatrix, readVector } from '../../formats/matrix-market.js';
import type { Triplets } from '../../linear/whole-matrix.js';
import { InputError } from '../../support/errors.js';
import { plural } from '../../support/format.js';
import type { MatrixInput, VectorInput } from './types.js';

/** Files count rows from 1, and arrays from 0. */
export const originOf = (input: MatrixInput): number => (typeof input === 'string' ? 1 : 0);

export function loadMatrix(input: MatrixInput): Triplets {
  const triplets = typeof input === 'string' ? readMatrix(input) : checkTriplets(input);
  for (const [line, indices] of [
    ['row', triplets.rows],
    ['column', triplets.columns],
  ] as const) {
    const empty = findEmpty(triplets, indices);
    if (empty < 0) continue;
    const name = typeof input === 'string' ? `${input}: the matrix` : 'The matrix';
    throw new InputError(
      `${name} is singular, since ${line} ${empty + originOf(input)} is empty. ` +
        'Give it an entry, or remove that unknown.',
    );
  }
  return triplets;
}

export function loadVector(input: VectorInput, size: number): ArrayLike<number> {
  if (typeof input === 'string') return readVector(input, size);
  if (input.length !== size) {
    const counts = `${plural(input.length, 'number')}, and the matrix ${plural(size, 'row')}`;
    throw new InputError(`The right-hand side has ${counts}. Give one number for each row.`);
  }
  checkEach('b', input, Number.isFinite, 'a finite number');
  return input;
}

function checkTriplets(triplets: Triplets): Triplets {
  const { size, rows, columns, values } = triplets;
  const isIndex = (index: number): boolean => Number.isInteger(index) && index >= 0 && index < size;
  checkEach('rows', rows, isIndex, `a whole number from 0 to ${size - 1}`);
  checkEach('columns', columns, isIndex, `a whole number from 0 to ${size - 1}`);
  checkEach('values', values, Number.isFinite, 'a finite number');
  return triplets;
}

function checkEach(
  name: string,
  list: ArrayLike<number>,
  isValid: (item: number) => boolean,
  wanted: string,
): void {
  for (let k = 0; k < list.length; k++) {
    if (!isValid(list[k])) throw new InputError(`${name}[${k}] must be ${wanted}, not ${list[k]}.`);
  }
}

/** The first index without an entry, or −1. */
function findEmpty({ size, values }: Triplets, indices: ArrayLike<number>): number {
  // n entries leave one of the first n + 1 empty, so a huge claimed size allocates nothing.
  const isUsed = new Uint8Array(Math.min(size, values.length + 1));
  for (let k = 0; k < values.length; k++) {
    if (values[k] !== 0 && indices[k] < isUsed.length) isUsed[indices[k]] = 1;
  }
  return isUsed.indexOf(0);
}

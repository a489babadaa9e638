// Puts a whole matrix into the form that each direct method takes.
import { conditionNumber, solveDense } from '../../linear/direct/dense.js';
import { cyclicThomas, thomas } from '../../linear/direct/tridiagonal.js';
import { forEachEntry, type WholeMatrix } from '../../linear/whole-matrix.js';
import { formatCount } from '../../support/format.js';

const DENSE_NAMES = ['lu', 'householder', 'gramSchmidt'] as const;
export const DIRECT_NAMES = [...DENSE_NAMES, 'thomas', 'cyclicThomas'] as const;
export type DirectName = (typeof DIRECT_NAMES)[number];

/** The work grows with the cube of the size. */
const LARGEST_DENSE = 2000;

export const isDirect = (name?: string): name is DirectName =>
  DIRECT_NAMES.some((direct) => direct === name);

export const isDense = (name: string): name is (typeof DENSE_NAMES)[number] =>
  DENSE_NAMES.some((dense) => dense === name);

export function objectionToDirect(method: DirectName, matrix: WholeMatrix): string | undefined {
  if (isDense(method)) {
    if (matrix.rows <= LARGEST_DENSE) return undefined;
    const sizes = `${formatCount(LARGEST_DENSE)} rows, not ${formatCount(matrix.rows)}`;
    return `Method ${method} is dense, and takes up to ${sizes}. Use an iterative method.`;
  }
  const isCyclic = method === 'cyclicThomas';
  if (toBands(matrix, isCyclic)) return undefined;
  const shape = isCyclic ? 'tridiagonal but for its corners' : 'tridiagonal';
  return `Method ${method} needs a matrix that is ${shape}. Use lu or an iterative method.`;
}

/** For a method to which there is no objection. Gives undefined if it meets a zero pivot. */
export function solveDirectly(
  method: DirectName,
  matrix: WholeMatrix,
  b: Float64Array,
): Float64Array | undefined {
  if (isDense(method)) return solveDense(method, toDense(matrix), matrix.rows, b);
  const isCyclic = method === 'cyclicThomas';
  const bands = toBands(matrix, isCyclic);
  return bands && (isCyclic ? cyclicThomas : thomas)(bands.lower, matrix.diagonal, bands.upper, b);
}

export const conditionOf = (matrix: WholeMatrix): number =>
  conditionNumber(toDense(matrix), matrix.rows);

function toDense(matrix: WholeMatrix): Float64Array {
  const dense = new Float64Array(matrix.rows ** 2);
  forEachEntry(matrix, (i, j, value) => (dense[i * matrix.rows + j] = value));
  return dense;
}

/** The bands beside the diagonal, unless an entry lies outside them. */
function toBands(
  matrix: WholeMatrix,
  isCyclic: boolean,
): { lower: Float64Array; upper: Float64Array } | undefined {
  const lower = new Float64Array(matrix.rows);
  const upper = new Float64Array(matrix.rows);
  const last = matrix.rows - 1;
  let fits = true;
  forEachEntry(matrix, (i, j, value) => {
    if (i === j) return;
    if (j === i - 1) lower[i] = value;
    else if (j === i + 1) upper[i] = value;
    else if (isCyclic && j - i === last) lower[i] = value;
    else if (isCyclic && i - j === last) upper[i] = value;
    else fits = false;
  });
  return fits ? { lower, upper } : undefined;
}

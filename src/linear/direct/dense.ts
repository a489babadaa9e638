// Direct solves with a square matrix that is stored row by row.
import { LuFactors } from './lu.js';
import { gramSchmidt, householder, type GramSchmidtVariant } from './qr.js';
import { backSubstitute } from './triangular.js';

/** Overwrites b with the solution. Returns false if the matrix is singular. */
type Method = (matrix: Float64Array, size: number, b: Float64Array) => boolean;

/** What rounding may leave of a zero pivot, among entries of about 1. */
const negligiblePivot = (size: number): number => 4 * size * Number.EPSILON;

function byElimination({ exchangesRows }: { exchangesRows: boolean }): Method {
  return (matrix, size, b) => {
    const factors = new LuFactors(matrix, size, negligiblePivot(size), exchangesRows);
    factors.solve(b);
    return factors.deficiency === 0;
  };
}

function byQr(factorise: typeof householder): Method {
  return (matrix, size, b) => {
    factorise(matrix, size, b);
    backSubstitute(b, matrix, size);
    return b.every((_, k) => Math.abs(matrix[k * size + k]) > negligiblePivot(size));
  };
}

function byGramSchmidt(variant: GramSchmidtVariant): Method {
  return byQr((matrix, size, b) => gramSchmidt(matrix, size, b, variant));
}

const methods = {
  lu: byElimination({ exchangesRows: true }),
  householder: byQr(householder),
  gramSchmidt: byGramSchmidt('reorthogonalised'),
  // These three are less stable, and are here for comparison.
  unpivotedLu: byElimination({ exchangesRows: false }),
  classicalGramSchmidt: byGramSchmidt('classical'),
  modifiedGramSchmidt: byGramSchmidt('modified'),
};

export type DenseMethod = keyof typeof methods;

/** Overwrites the matrix, but not b. Returns undefined if it is singular to working precision. */
export function solveDense(
  method: DenseMethod,
  matrix: Float64Array,
  size: number,
  b: ArrayLike<number>,
): Float64Array | undefined {
  // Scaling keeps the units of equations and unknowns out of the test for singularity.
  const rowScales = equilibrate(matrix, size, (row, k) => row * size + k);
  const columnScales = equilibrate(matrix, size, (column, k) => k * size + column);
  const x = rowScales.map((scale, i) => scale * b[i]);
  if (!methods[method](matrix, size, x)) return undefined;
  return x.map((value, i) => value * columnScales[i]);
}

/** ‖A‖ ‖A⁻¹‖ in the Frobenius norm; infinite if a pivot is zero. Leaves the matrix as it is. */
export function conditionNumber(matrix: Float64Array, size: number): number {
  const largest = matrix.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  const scaled = matrix.map((entry) => entry * inversePowerOfTwo(largest));
  const squares = sumOfSquares(scaled);
  const factors = new LuFactors(scaled, size);
  if (factors.deficiency > 0) return Infinity;

  const column = new Float64Array(size);
  let inverseSquares = 0;
  for (let j = 0; j < size; j++) {
    column.fill(0)[j] = 1;
    factors.solve(column);
    inverseSquares += sumOfSquares(column);
  }
  return Math.sqrt(squares * inverseSquares);
}

/** Scales each row or column so that its largest entry is about 1, and returns the scales. */
function equilibrate(
  matrix: Float64Array,
  size: number,
  place: (line: number, k: number) => number,
): Float64Array {
  const scales = new Float64Array(size);
  for (let line = 0; line < size; line++) {
    let largest = 0;
    for (let k = 0; k < size; k++) largest = Math.max(largest, Math.abs(matrix[place(line, k)]));
    scales[line] = inversePowerOfTwo(largest);
    for (let k = 0; k < size; k++) matrix[place(line, k)] *= scales[line];
  }
  return scales;
}

/** About 1 / magnitude. Multiplying by a power of two rounds nothing. */
function inversePowerOfTwo(magnitude: number): number {
  return 2 ** -Math.round(Math.log2(magnitude || 1));
}

function sumOfSquares(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value * value, 0);
}

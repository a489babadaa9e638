// Each factorisation turns A x = b into R x = Qᵀ b, in place. R is the matrix's upper triangle.

export type GramSchmidtVariant = 'classical' | 'modified' | 'reorthogonalised';

export function householder(matrix: Float64Array, size: number, b: Float64Array): void {
  const columns = [...columnsOf(matrix, size), b];
  for (let k = 0; k < size; k++) {
    const v = columns[k].subarray(k);
    // Reflecting to the far side keeps the first entry of v from cancelling.
    const image = (v[0] < 0 ? 1 : -1) * Math.sqrt(dot(v, v));
    for (let i = 0; i < k; i++) matrix[i * size + k] = columns[k][i];
    matrix[k * size + k] = image;
    if (image === 0) continue;

    v[0] -= image;
    const halfSquare = -image * v[0];
    for (const column of columns.slice(k + 1)) {
      const tail = column.subarray(k);
      subtract(tail, dot(v, tail) / halfSquare, v);
    }
  }
}

export function gramSchmidt(
  matrix: Float64Array,
  size: number,
  b: Float64Array,
  variant: GramSchmidtVariant,
): void {
  const basis: Float64Array[] = [];
  for (const [k, column] of columnsOf(matrix, size).entries()) {
    const components = orthogonalise(column, basis, variant);
    const length = Math.sqrt(dot(column, column));
    [...components, length].forEach((entry, i) => (matrix[i * size + k] = entry));
    basis.push(column.map((entry) => entry / length));
  }
  b.set(orthogonalise(b, basis, variant));
}

/** Takes from v its components along the basis, and returns them. */
function orthogonalise(
  v: Float64Array,
  basis: Float64Array[],
  variant: GramSchmidtVariant,
): number[] {
  const components = basis.map(() => 0);
  const passes = variant === 'reorthogonalised' ? 2 : 1;
  for (let pass = 0; pass < passes; pass++) {
    // The modified form measures what is left of v, and so sees its own rounding errors.
    const measured = variant === 'modified' ? v : v.slice();
    basis.forEach((q, i) => {
      const component = dot(q, measured);
      subtract(v, component, q);
      components[i] += component;
    });
  }
  return components;
}

function columnsOf(matrix: Float64Array, size: number): Float64Array[] {
  const column = (j: number): Float64Array =>
    new Float64Array(size).map((_, i) => matrix[i * size + j]);
  return Array.from({ length: size }, (_, j) => column(j));
}

function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

function subtract(out: Float64Array, multiple: number, x: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] -= multiple * x[i];
}

/** Triplets from `entriesOf(row)`, which lists that row's [column, value] pairs. */
export function matrixOf(size, entriesOf) {
  const matrix = { size, rows: [], columns: [], values: [] };
  for (let row = 0; row < size; row++) {
    for (const [column, value] of entriesOf(row)) {
      matrix.rows.push(row);
      matrix.columns.push(column);
      matrix.values.push(value);
    }
  }
  return matrix;
}

export const fromRows = (rows) => matrixOf(rows.length, (row) => rows[row].entries());

/** The five-point Laplacian. A `wall` of 1 makes it Dirichlet's, and 0 Neumann's. */
export function laplacian(side, wall = 1) {
  return matrixOf(side * side, (row) => {
    const [i, j] = [row % side, Math.floor(row / side)];
    const steps = [i > 0 && -1, i < side - 1 && 1, j > 0 && -side, j < side - 1 && side];
    return steps.flatMap((step) =>
      step
        ? [
            [row, 1],
            [row + step, -1],
          ]
        : [[row, wall]],
    );
  });
}

export function times({ size, rows, columns, values }, x) {
  const product = new Array(size).fill(0);
  values.forEach((value, k) => (product[rows[k]] += value * x[columns[k]]));
  return product;
}

export function toRows({ size, rows, columns, values }) {
  const dense = Array.from({ length: size }, () => new Array(size).fill(0));
  values.forEach((value, k) => (dense[rows[k]][columns[k]] += value));
  return dense;
}

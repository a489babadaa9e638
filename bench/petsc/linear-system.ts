/** Some rows of A x = b, as triplets with zero-based indices into the whole system. */
export interface SystemRows {
  rows: Int32Array;
  columns: Int32Array;
  values: Float64Array;
  b: Float64Array;
}

export function joinRows(parts: readonly SystemRows[]): SystemRows {
  const joined = (name: keyof SystemRows): ArrayBuffer =>
    new Uint8Array(Buffer.concat(parts.map((part) => new Uint8Array(part[name].buffer)))).buffer;
  return {
    rows: new Int32Array(joined('rows')),
    columns: new Int32Array(joined('columns')),
    values: new Float64Array(joined('values')),
    b: new Float64Array(joined('b')),
  };
}

/** |b − A x| / |b| for a whole system. It shares no code with the solvers that it checks. */
export function trueResidual(
  { rows, columns, values, b }: SystemRows,
  x: ArrayLike<number>,
): number {
  const residual = b.slice();
  for (let k = 0; k < values.length; k++) residual[rows[k]] -= values[k] * x[columns[k]];
  const squares = (vector: Float64Array): number =>
    vector.reduce((sum, value) => sum + value ** 2, 0);
  return Math.sqrt(squares(residual) / squares(b));
}

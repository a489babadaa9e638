/** Overwrites x with U⁻¹ x, for the upper triangle U of a matrix whose rows are `stride` apart. */
export function backSubstitute(
  x: Float64Array,
  matrix: Float64Array,
  size: number,
  stride = size,
): void {
  for (let i = size - 1; i >= 0; i--) {
    let sum = x[i];
    for (let j = i + 1; j < size; j++) sum -= matrix[i * stride + j] * x[j];
    x[i] = sum / matrix[i * stride + i];
  }
}

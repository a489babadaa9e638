export function countFrom(first: number, count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let k = 0; k < count; k++) numbers[k] = first + k;
  return numbers;
}

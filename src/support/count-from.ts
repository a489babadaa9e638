export function countFrom(first: number, count: number): Int32Array {
  return new Int32Array(count).map((_, index) => first + index);
}

// Items of arrays, for kernels whose indices are signed.
import { bytesOf } from './lanes';

export function integer(array: usize, k: i32): i32 {
  return load<i32>(array + 4 * k);
}

export function setInteger(array: usize, k: i32, value: i32): void {
  store<i32>(array + 4 * k, value);
}

export function double(array: usize, k: i32): f64 {
  return load<f64>(array + 8 * k);
}

export function addDouble(array: usize, k: i32, value: f64): void {
  store<f64>(array + 8 * k, double(array, k) + value);
}

export function addReal(array: usize, k: i32, value: Real): void {
  store<Real>(array + bytesOf(k), load<Real>(array + bytesOf(k)) + value);
}

export function setDouble(array: usize, k: i32, value: f64): void {
  store<f64>(array + 8 * k, value);
}

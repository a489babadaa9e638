// What an adaptive clock reads off a field and its earlier levels.
import { at, set } from './access';

export function sumDerivatives(
  sums: usize,
  volumes: usize,
  now: usize,
  h0: f64,
  first: usize,
  h1: f64,
  middle: usize,
  h2: f64,
  last: usize,
  cells: usize,
): void {
  const per0 = 1 / h0;
  const per1 = 1 / h1;
  const per2 = 1 / h2;
  const perNew = 2 / (h0 + h1);
  const perOld = 2 / (h1 + h2);
  const perAll = 3 / (h0 + h1 + h2);
  let seconds: f64 = 0;
  let thirds: f64 = 0;
  for (let P: usize = 0; P < cells; P++) {
    const slope = (at(first, P) - at(middle, P)) * per1;
    const second = ((at(now, P) - at(first, P)) * per0 - slope) * perNew;
    const earlier = (slope - (at(middle, P) - at(last, P)) * per2) * perOld;
    const third = (second - earlier) * perAll;
    seconds += at(volumes, P) * second * second;
    thirds += at(volumes, P) * third * third;
  }
  set(sums, 0, seconds);
  set(sums, 1, thirds);
}

export function widenRange(range: usize, values: usize, count: usize): void {
  let low = at(range, 0);
  let high = at(range, 1);
  for (let i: usize = 0; i < count; i++) {
    const value = at(values, i);
    if (value < low) low = value;
    if (value > high) high = value;
  }
  set(range, 0, low);
  set(range, 1, high);
}

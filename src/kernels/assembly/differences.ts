// What an adaptive clock reads off a field and its earlier levels.
import { at, greater, lesser, set } from './access';
import { total } from './lanes';

/** (newer − older) perTime */
function slope(newer: v128, older: v128, perTime: v128): v128 {
  return f64x2.mul(f64x2.sub(newer, older), perTime);
}

/** Integrals of the squares of φ'' and φ''', from four levels and the steps between them. */
export function sumDerivatives(
  sums: Doubles,
  volumes: Doubles,
  now: Doubles,
  h0: f64,
  first: Doubles,
  h1: f64,
  middle: Doubles,
  h2: f64,
  last: Doubles,
  cells: usize,
): void {
  const per0 = f64x2.splat(1 / h0);
  const per1 = f64x2.splat(1 / h1);
  const per2 = f64x2.splat(1 / h2);
  const perNew = f64x2.splat(2 / (h0 + h1));
  const perOld = f64x2.splat(2 / (h1 + h2));
  const perAll = f64x2.splat(3 / (h0 + h1 + h2));
  let seconds = f64x2.splat(0);
  let thirds = seconds;
  // An odd count runs on into a cell of no volume.
  for (let i: usize = 0; i < 8 * cells; i += 16) {
    const volume = v128.load(volumes + i);
    const newer = v128.load(first + i);
    const older = v128.load(middle + i);
    const between = slope(newer, older, per1);
    const second = slope(slope(v128.load(now + i), newer, per0), between, perNew);
    const earlier = slope(between, slope(older, v128.load(last + i), per2), perOld);
    const third = slope(second, earlier, perAll);
    seconds = f64x2.add(seconds, f64x2.mul(f64x2.mul(volume, second), second));
    thirds = f64x2.add(thirds, f64x2.mul(f64x2.mul(volume, third), third));
  }
  set(sums, 0, total(seconds));
  set(sums, 1, total(thirds));
}

/** Moves `range`, a low and a high, out to cover the values. */
export function widenRange(range: Doubles, values: Doubles, count: usize): void {
  let lows = f64x2.splat(at(range, 0));
  let highs = f64x2.splat(at(range, 1));
  for (let i: usize = 0; i < count; i += 2) {
    const pair = i + 1 < count ? v128.load(values + 8 * i) : f64x2.splat(at(values, i));
    lows = f64x2.pmin(lows, pair);
    highs = f64x2.pmax(highs, pair);
  }
  set(range, 0, lesser(f64x2.extract_lane(lows, 0), f64x2.extract_lane(lows, 1)));
  set(range, 1, greater(f64x2.extract_lane(highs, 0), f64x2.extract_lane(highs, 1)));
}

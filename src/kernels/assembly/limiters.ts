// Limiters of fluxes. C is a face's upwind cell and D its downwind one.
import { at, change, changeAlong, greater, index, lesser, set, span, valueOf } from './access';

/** Every limiter has levelled off long before this ratio, and none need cope with infinity. */
const LARGEST_RATIO: f64 = 1e12;

/** r = 2 Δ·(d·∇φ_upwind) / Δ·Δ − 1 on each face, from the gradients of up to three components. */
export function findRatios(
  ratios: Doubles,
  first: Doubles,
  second: Optional<Doubles>,
  third: Optional<Doubles>,
  fluxes: Doubles,
  centres: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const C = select<usize>(P, N, at(fluxes, f) >= 0);
    const x = span(centres, P, N, 0);
    const y = span(centres, P, N, 1);
    const z = span(centres, P, N, 2);
    let jump = valueOf(first, N) - valueOf(first, P);
    let product = jump * change(first, C, x, y, z);
    let square = jump * jump;
    if (second) {
      jump = valueOf(second, N) - valueOf(second, P);
      product += jump * change(second, C, x, y, z);
      square += jump * jump;
    }
    if (third) {
      jump = valueOf(third, N) - valueOf(third, P);
      product += jump * change(third, C, x, y, z);
      square += jump * jump;
    }
    const ratio = square > 0 ? (2 * product) / square - 1 : 0;
    set(ratios, f, greater(lesser(ratio, LARGEST_RATIO), -LARGEST_RATIO));
  }
}

/** ψ(r) for two ratios at once. */
function limit(ratios: v128, limiter: usize): v128 {
  const r = f64x2.pmax(ratios, f64x2.splat(0));
  const rising = f64x2.mul(v128.load64_splat(limiter), r);
  if (at(limiter, 5)) return f64x2.div(rising, f64x2.add(f64x2.splat(1), r));
  const line = f64x2.add(
    v128.load64_splat(limiter, 8),
    f64x2.mul(v128.load64_splat(limiter, 16), r),
  );
  const least = f64x2.pmin(f64x2.pmin(rising, line), v128.load64_splat(limiter, 24));
  return f64x2.pmax(least, f64x2.pmin(r, v128.load64_splat(limiter, 32)));
}

/** Turns each r into ψ(r). `limiter` has the numbers of a `FluxLimiter`, in their order. */
export function applyLimiter(ratios: Doubles, limiter: Doubles, count: usize): void {
  for (let i: usize = 0; i < 8 * count; i += 16)
    v128.store(ratios + i, limit(v128.load(ratios + i), limiter));
}

/**
 * What `findRatios`, `applyLimiter` and `findLimitedValues` give a scalar, for both directions.
 * The first lane is the way out of the owner, and the second the way out of the neighbour.
 * Without a limiter the value is Fromm's, as far as the ranges allow.
 */
export function findLimitedSides(
  forward: Doubles,
  backward: Doubles,
  gradients: Doubles,
  limiter: Optional<Doubles>,
  ranges: Doubles,
  steepest: f64,
  farthest: f64,
  centres: Doubles,
  shares: Doubles,
  skews: Optional<Doubles>,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const ownXY = v128.load(gradients + 32 * P);
    const otherXY = v128.load(gradients + 32 * N);
    const ownRest = v128.load(gradients + 32 * P, 16);
    const otherRest = v128.load(gradients + 32 * N, 16);
    const alongX = v128.shuffle<f64>(ownXY, otherXY, 0, 2);
    const alongY = v128.shuffle<f64>(ownXY, otherXY, 1, 3);
    const alongZ = v128.shuffle<f64>(ownRest, otherRest, 0, 2);
    const value = v128.shuffle<f64>(ownRest, otherRest, 1, 3);
    const jump = f64x2.sub(v128.shuffle<f64>(value, value, 1, 0), value);

    const dXY = f64x2.sub(v128.load(centres + 24 * N), v128.load(centres + 24 * P));
    const dZ = f64x2.sub(
      v128.load64_splat(centres + 24 * N, 16),
      v128.load64_splat(centres + 24 * P, 16),
    );
    const inPlane = f64x2.add(
      f64x2.mul(alongX, v128.shuffle<f64>(dXY, dXY, 0, 0)),
      f64x2.mul(alongY, v128.shuffle<f64>(dXY, dXY, 1, 1)),
    );
    const extrapolated = f64x2.mul(f64x2(2, -2), f64x2.add(inPlane, f64x2.mul(alongZ, dZ)));
    // With no jump the ratio is not a number, and this order of operands drops it.
    const ratio = f64x2.pmin(
      f64x2.splat(LARGEST_RATIO),
      f64x2.sub(f64x2.div(extrapolated, jump), one),
    );
    const share = f64x2.add(
      f64x2(0, 1),
      f64x2.mul(f64x2(1, -1), v128.load64_splat(shares + 8 * f)),
    );
    let rise = limiter
      ? f64x2.mul(f64x2.pmin(f64x2.mul(limit(ratio, limiter), share), one), jump)
      : f64x2.mul(f64x2.mul(f64x2.splat(0.5), share), extrapolated);
    if (skews)
      rise = f64x2.add(
        rise,
        f64x2(changeAlong(gradients, P, skews, f), changeAlong(gradients, N, skews, f)),
      );

    const own = v128.load(ranges + 16 * P);
    const other = v128.load(ranges + 16 * N);
    const above = f64x2.mul(
      f64x2.splat(farthest),
      f64x2.sub(v128.shuffle<f64>(other, own, 1, 3), value),
    );
    const below = f64x2.mul(
      f64x2.splat(farthest),
      f64x2.sub(v128.shuffle<f64>(other, own, 0, 2), value),
    );
    const overLeast = f64x2.mul(
      f64x2.splat(steepest),
      f64x2.sub(value, v128.shuffle<f64>(own, other, 0, 2)),
    );
    const underMost = f64x2.mul(
      f64x2.splat(steepest),
      f64x2.sub(value, v128.shuffle<f64>(own, other, 1, 3)),
    );
    rise = f64x2.pmin(rise, f64x2.pmax(f64x2.pmin(overLeast, above), zero));
    rise = f64x2.pmax(rise, f64x2.pmin(f64x2.pmax(underMost, below), zero));
    const sides = f64x2.add(value, rise);
    v128.store64_lane(forward + 8 * f, sides, 0);
    v128.store64_lane(backward + 8 * f, sides, 1);
  }
}

/**
 * Turns each ψ into the face's value, φ_C + ψ (φ_interpolated − φ_C) + skew·∇φ_C. With
 * `ranges`, that value goes at most `farthest` of the way to the end of the downwind cell's range,
 * and at most `steepest` times the room that C has in its own range on the other side.
 */
export function findLimitedValues(
  limiters: Doubles,
  gradients: Doubles,
  ranges: Optional<Doubles>,
  steepest: f64,
  farthest: f64,
  fluxes: Doubles,
  shares: Doubles,
  skews: Optional<Doubles>,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const isForward = at(fluxes, f) >= 0;
    const C = select<usize>(P, N, isForward);
    const D = P + N - C;
    const share = select<f64>(at(shares, f), 1 - at(shares, f), isForward);
    const value = valueOf(gradients, C);
    let rise = lesser(at(limiters, f) * share, 1) * (valueOf(gradients, D) - value);
    if (skews) rise += changeAlong(gradients, C, skews, f);
    if (ranges) {
      const above = farthest * (at(ranges, 2 * D + 1) - value);
      const below = farthest * (at(ranges, 2 * D) - value);
      const most = lesser(steepest * (value - at(ranges, 2 * C)), above);
      const least = greater(steepest * (value - at(ranges, 2 * C + 1)), below);
      rise = greater(lesser(rise, greater(most, 0)), lesser(least, 0));
    }
    set(limiters, f, value + rise);
  }
}

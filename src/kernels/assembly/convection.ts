// Convection through inner faces. A positive flux runs from the owner P to the neighbour N, and
// `shares` are N's weights in linear interpolation. Outputs for cells have room for the halo.
import {
  addTo,
  along,
  at,
  blend,
  change,
  changeAlong,
  index,
  set,
  span,
  scaled,
  termsOf,
  valueOf,
} from './access';
import { total } from './lanes';
import { clear } from './vectors';

/** Fills in each face's interpolation. Returns the largest |skew|²/|d|². */
export function findShares(
  shares: Doubles,
  skews: Doubles,
  centres: Doubles,
  faceCentres: Doubles,
  areas: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): f64 {
  let largest: f64 = 0;
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const dX = span(centres, P, N, 0);
    const dY = span(centres, P, N, 1);
    const dZ = span(centres, P, N, 2);
    const x = at(faceCentres, 3 * f) - at(centres, 3 * P);
    const y = at(faceCentres, 3 * f + 1) - at(centres, 3 * P + 1);
    const z = at(faceCentres, 3 * f + 2) - at(centres, 3 * P + 2);
    const cut = along(areas, f, x, y, z) / along(areas, f, dX, dY, dZ);
    const share = cut > 0 && cut < 1 ? cut : 0.5;
    const skewX = x - share * dX;
    const skewY = y - share * dY;
    const skewZ = z - share * dZ;
    set(shares, f, share);
    set(skews, 3 * f, skewX);
    set(skews, 3 * f + 1, skewY);
    set(skews, 3 * f + 2, skewZ);
    largest = max(largest, along(skews, f, skewX, skewY, skewZ) / (dX * dX + dY * dY + dZ * dZ));
  }
  return largest;
}

/** N's weight in a value that goes `linear` of the way from the upwind to the interpolated one. */
function weightOf(flux: f64, share: f64, linear: f64): f64 {
  return blend(select<f64>(0, 1, flux >= 0), share, linear);
}

/** Adds `factor` times the net outflow of φ_upwind + linear (φ_interpolated − φ_upwind), unskewed. */
export function addTwoPointConvection(
  out: Doubles,
  factor: f64,
  values: Doubles,
  fluxes: Doubles,
  shares: Doubles,
  linear: f64,
  start: Indices,
  neighbour: Indices,
  cells: usize,
): void {
  for (let P: usize = 0, f: usize = 0; P < cells; P++) {
    const value = at(values, P);
    let outflow = at(out, P);
    for (const end = index(start, P + 1); f < end; f++) {
      const N = index(neighbour, f);
      const flux = at(fluxes, f);
      const weight = linear === 1 ? at(shares, f) : weightOf(flux, at(shares, f), linear);
      // One number serves both cells, so the scheme conserves by construction.
      const carried = factor * flux * blend(value, at(values, N), weight);
      outflow += carried;
      addTo(out, N, -carried);
    }
    set(out, P, outflow);
  }
}

/** The same with the skew in φ_interpolated, and with upwindSlope ∇φ_upwind·r added. */
export function addSlopeConvection(
  out: Doubles,
  factor: f64,
  gradients: Doubles,
  fluxes: Doubles,
  shares: Doubles,
  skews: Optional<Doubles>,
  centres: Doubles,
  linear: f64,
  upwindSlope: f64,
  start: Indices,
  neighbour: Indices,
  cells: usize,
): void {
  for (let P: usize = 0, f: usize = 0; P < cells; P++) {
    const centreXY = v128.load(centres + 24 * P);
    const centreZ = v128.load64_zero(centres + 24 * P, 16);
    const own = valueOf(gradients, P);
    let outflow = at(out, P);
    for (const end = index(start, P + 1); f < end; f++) {
      const N = index(neighbour, f);
      const flux = at(fluxes, f);
      const share = at(shares, f);
      // The flux's sign cannot be foreseen on tetrahedra, so no branch depends on it.
      const isBackward = <usize>(flux < 0);
      const C = P + isBackward * (N - P);
      const fromUpwind = share - <f64>(<i32>isBackward);
      const spanXY = f64x2.sub(v128.load(centres + 24 * N), centreXY);
      const spanZ = f64x2.sub(v128.load64_zero(centres + 24 * N, 16), centreZ);
      const slope = total(termsOf(gradients, C, spanXY, spanZ));
      const rise = valueOf(gradients, N) - own;
      let value = valueOf(gradients, C) + fromUpwind * (upwindSlope * slope + linear * rise);
      if (skews) {
        const skewXY = v128.load(skews + 24 * f);
        const skewZ = v128.load64_zero(skews + 24 * f, 16);
        const across = f64x2.sub(
          termsOf(gradients, N, skewXY, skewZ),
          termsOf(gradients, P, skewXY, skewZ),
        );
        const upwind = termsOf(gradients, C, skewXY, skewZ);
        value += total(
          f64x2.add(scaled(upwindSlope + linear, upwind), scaled(linear * fromUpwind, across)),
        );
      }
      const carried = factor * flux * value;
      outflow += carried;
      addTo(out, N, -carried);
    }
    set(out, P, outflow);
  }
}

/** Adds what leaves each cell through its inner faces. */
export function addOutflows(
  out: Doubles,
  fluxes: Doubles,
  start: Indices,
  neighbour: Indices,
  cells: usize,
): void {
  for (let P: usize = 0, f: usize = 0; P < cells; P++) {
    let outflow = at(out, P);
    for (const end = index(start, P + 1); f < end; f++) {
      outflow += at(fluxes, f);
      addTo(out, index(neighbour, f), -at(fluxes, f));
    }
    set(out, P, outflow);
  }
}

/** The same from zero, where `out` has `bytes`. */
export function findOutflows(
  out: Doubles,
  bytes: usize,
  fluxes: Doubles,
  start: Indices,
  neighbour: Indices,
  cells: usize,
): void {
  clear(out, bytes);
  addOutflows(out, fluxes, start, neighbour, cells);
}

/** Sets `out`, which has `bytes`, to half the sum of the sizes of each cell's fluxes. */
export function findThroughflows(
  out: Doubles,
  bytes: usize,
  fluxes: Doubles,
  start: Indices,
  neighbour: Indices,
  cells: usize,
): void {
  clear(out, bytes);
  for (let P: usize = 0, f: usize = 0; P < cells; P++) {
    let passing = at(out, P);
    for (const end = index(start, P + 1); f < end; f++) {
      const half = 0.5 * abs(at(fluxes, f));
      passing += half;
      addTo(out, index(neighbour, f), half);
    }
    set(out, P, passing);
  }
}

/** Adds the matrix of Σ flux (φ_face − φ_cell), and if monotone the least diffusion that leaves no coupling positive. */
export function addConvectionCouplings(
  diagonal: Doubles,
  upper: Doubles,
  lower: Doubles,
  factor: f64,
  cellFactors: Optional<Doubles>,
  fluxes: Doubles,
  shares: Doubles,
  linear: f64,
  isMonotone: bool,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
  cells: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const flux = factor * at(fluxes, f);
    const weight = weightOf(flux, at(shares, f), linear);
    let forward = flux * weight;
    let backward = flux * (weight - 1);
    if (isMonotone) {
      const added = max(0, max(at(upper, f) + forward, at(lower, f) + backward));
      forward -= added;
      backward -= added;
    }
    if (cellFactors) {
      forward *= at(cellFactors, P);
      backward *= at(cellFactors, N);
    }
    addTo(upper, f, forward);
    addTo(lower, f, backward);
    addTo(diagonal, P, -forward);
    if (N < cells) addTo(diagonal, N, -backward);
  }
}

/** Sets the value that `addSlopeConvection` carries through each face. */
export function findSlopeValues(
  out: Doubles,
  gradients: Doubles,
  fluxes: Doubles,
  shares: Doubles,
  skews: Optional<Doubles>,
  centres: Doubles,
  linear: f64,
  upwindSlope: f64,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const isBackward = <usize>(at(fluxes, f) < 0);
    const C = P + isBackward * (N - P);
    const fromUpwind = at(shares, f) - <f64>(<i32>isBackward);
    const slope = change(
      gradients,
      C,
      span(centres, P, N, 0),
      span(centres, P, N, 1),
      span(centres, P, N, 2),
    );
    const rise = valueOf(gradients, N) - valueOf(gradients, P);
    let value = valueOf(gradients, C) + fromUpwind * (upwindSlope * slope + linear * rise);
    if (skews) {
      const across = changeAlong(gradients, N, skews, f) - changeAlong(gradients, P, skews, f);
      value +=
        (upwindSlope + linear) * changeAlong(gradients, C, skews, f) + linear * fromUpwind * across;
    }
    set(out, f, value);
  }
}

/** The same for `addTwoPointConvection`. */
export function findTwoPointValues(
  out: Doubles,
  values: Doubles,
  fluxes: Doubles,
  shares: Doubles,
  linear: f64,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const weight = weightOf(at(fluxes, f), at(shares, f), linear);
    set(out, f, blend(at(values, index(owner, f)), at(values, index(neighbour, f)), weight));
  }
}

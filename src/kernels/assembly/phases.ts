// The faces and cells of several phases.
import { addTo, at, blend, index, set } from './access';

/** An amount below this is rounding, and would decay into numbers that processors are slow at. */
const TRACE: f64 = 1e-40;

export function addUpwinded(
  out: usize,
  factors: usize,
  fluxes: usize,
  forward: usize,
  backward: usize,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const value = at(select<usize>(forward, backward, at(fluxes, f) >= 0), f);
    addTo(out, f, factors ? at(factors, f) * value : value);
  }
}

export function addCounterflow(
  own: usize,
  other: usize,
  ownFluxes: usize,
  otherFluxes: usize,
  ownForward: usize,
  ownBackward: usize,
  otherForward: usize,
  otherBackward: usize,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const slip = at(ownFluxes, f) - at(otherFluxes, f);
    const moved =
      slip *
      at(select<usize>(ownForward, ownBackward, slip >= 0), f) *
      at(select<usize>(otherBackward, otherForward, slip >= 0), f);
    addTo(own, f, moved);
    addTo(other, f, -moved);
  }
}

export function regulariseFractions(
  out: usize,
  fractions: usize,
  trace: f64,
  phases: f64,
  cells: usize,
): void {
  const scale = 1 / (1 + phases * trace);
  for (let P: usize = 0; P < cells; P++)
    set(out, P, scale * (min(max(at(fractions, P), 0), 1) + trace));
}

export function addSizes(out: usize, weights: usize, x: usize, cells: usize): void {
  for (let P: usize = 0; P < cells; P++) addTo(out, P, at(weights, P) * abs(at(x, P)));
}

export function drain(
  out: usize,
  from: usize,
  step: f64,
  outflows: usize,
  volumes: usize,
  cells: usize,
): f64 {
  let least: f64 = 0;
  for (let P: usize = 0; P < cells; P++) {
    const left = at(from, P) - (step * at(outflows, P)) / at(volumes, P);
    set(out, P, abs(left) < TRACE ? 0 : left);
    if (!(left > -TRACE)) least = min(least, left);
  }
  return least;
}

export function addNormalFluxes(
  sums: usize,
  fluxes: usize,
  normals: usize,
  owner: usize,
  neighbour: usize,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const own = sums + 24 * index(owner, f);
    const other = sums + 24 * index(neighbour, f);
    const xy = f64x2.mul(f64x2.splat(at(fluxes, f)), v128.load(normals + 24 * f));
    const z = at(fluxes, f) * at(normals, 3 * f + 2);
    v128.store(own, f64x2.add(v128.load(own), xy));
    v128.store(other, f64x2.add(v128.load(other), xy));
    addTo(own, 2, z);
    addTo(other, 2, z);
  }
}

export function resolveSums(
  u: usize,
  v: usize,
  w: usize,
  inverseMoments: usize,
  sums: usize,
  cells: usize,
): void {
  for (let P: usize = 0; P < cells; P++) {
    const tensor = inverseMoments + 48 * P;
    const x = at(sums, 3 * P);
    const y = at(sums, 3 * P + 1);
    const z = at(sums, 3 * P + 2);
    set(u, P, at(tensor, 0) * x + at(tensor, 1) * y + at(tensor, 4) * z);
    if (v) set(v, P, at(tensor, 1) * x + at(tensor, 2) * y + at(tensor, 5) * z);
    if (w) set(w, P, at(tensor, 4) * x + at(tensor, 5) * y + at(tensor, 3) * z);
  }
}

export function findFluxCorrections(
  out: usize,
  volumes: usize,
  fluxes: usize,
  regularisedFraction: usize,
  owner: usize,
  neighbour: usize,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const flux = at(fluxes, f);
    const upwind = index(select<usize>(owner, neighbour, flux >= 0), f);
    set(out, f, at(volumes, f) - flux * at(regularisedFraction, upwind));
  }
}

export function findCarriedFluxes(
  out: usize,
  fluxes: usize,
  fluxCorrection: usize,
  totals: usize,
  regularisedFraction: usize,
  mostOut: f64,
  mostIn: f64,
  owner: usize,
  neighbour: usize,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const own = at(regularisedFraction, index(owner, f));
    const other = at(regularisedFraction, index(neighbour, f));
    const flux = at(fluxes, f);
    const volume = flux * select<f64>(own, other, flux >= 0) + at(fluxCorrection, f);
    const upwind = mostOut * select<f64>(own, other, volume >= 0);
    const downwind = mostIn * select<f64>(other, own, volume >= 0);
    const most =
      (abs(flux) + abs(at(totals, f))) * select<f64>(upwind, downwind, upwind < downwind);
    set(out, f, select<f64>(volume, copysign(most, volume), abs(volume) < most));
  }
}

export function findFaceDrags(
  out: usize,
  drags: usize,
  resistances: usize,
  ownFraction: usize,
  otherFraction: usize,
  shares: usize,
  owner: usize,
  neighbour: usize,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const lesser =
      at(resistances, P) < at(resistances, N) ? at(resistances, P) : at(resistances, N);
    const least = lesser * at(ownFraction, f) * at(otherFraction, f);
    const mean = blend(at(drags, P), at(drags, N), at(shares, f));
    set(out, f, mean > least ? mean : least);
  }
}

/** By which a dense phase cannot shake a thin one beside it. */
function harmonicMean(own: f64, other: f64, share: f64): f64 {
  const divisor = blend(other, own, share);
  return divisor > 0 ? (own * other) / divisor : 0;
}

export function addCrossStresses(
  sums: usize,
  least: usize,
  u: usize,
  v: usize,
  w: usize,
  divergences: usize,
  shear: usize,
  bulk: usize,
  areas: usize,
  shares: usize,
  owner: usize,
  neighbour: usize,
  faces: usize,
): void {
  const dimensions: usize = w ? 3 : v ? 2 : 1;
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const share = at(shares, f);
    const viscosity = harmonicMean(at(shear, P), at(shear, N), share);
    const swell = (bulk ? harmonicMean(at(bulk, P), at(bulk, N), share) : 0) - viscosity / 1.5;
    const divergence = blend(at(divergences, P), at(divergences, N), share);
    if (viscosity < at(least, P)) set(least, P, viscosity);
    if (viscosity < at(least, N)) set(least, N, viscosity);
    for (let axis: usize = 0; axis < dimensions; axis++) {
      const own = axis + 4 * P;
      const other = axis + 4 * N;
      let turned = at(areas, 3 * f) * blend(at(u, own), at(u, other), share);
      if (v) turned += at(areas, 3 * f + 1) * blend(at(v, own), at(v, other), share);
      if (w) turned += at(areas, 3 * f + 2) * blend(at(w, own), at(w, other), share);
      const spread = divergence * at(areas, 3 * f + axis);
      const force = viscosity * turned + swell * spread;
      addTo(sums, 6 * P + axis, force);
      addTo(sums, 6 * P + 3 + axis, turned - spread);
      if (N === P) continue;
      addTo(sums, 6 * N + axis, -force);
      addTo(sums, 6 * N + 3 + axis, spread - turned);
    }
  }
}

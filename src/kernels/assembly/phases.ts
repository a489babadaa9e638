// The faces and cells of several phases.
import { addTo, at, blend, changeAlong, greater, index, set } from './access';

/** An amount below this is rounding, and would decay into numbers that processors are slow at. */
const TRACE: f64 = 1e-40;

/** out = from − step outflows / volumes. Returns the least of them and 0, or NaN if any is. */
export function drain(
  out: Doubles,
  from: Doubles,
  step: f64,
  outflows: Doubles,
  volumes: Doubles,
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

/** Adds flux times normal to the vector of both cells. */
export function addNormalFluxes(
  sums: Doubles,
  fluxes: Doubles,
  normals: Doubles,
  owner: Indices,
  neighbour: Indices,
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

/** Takes S·(∇u (x_face − x_cell)) times the normal from the vector of both cells. */
export function subtractSlopeFluxes(
  sums: Doubles,
  u: Doubles,
  v: Optional<Doubles>,
  w: Optional<Doubles>,
  areas: Doubles,
  normals: Doubles,
  faceCentres: Doubles,
  centres: Doubles,
  shares: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const share = at(shares, f);
    let ofOwner: f64 = 0;
    let ofNeighbour: f64 = 0;
    for (let axis: usize = 0; axis < 3; axis++) {
      const own = axis + 4 * P;
      const other = axis + 4 * N;
      let slope = at(areas, 3 * f) * blend(at(u, own), at(u, other), share);
      if (v) slope += at(areas, 3 * f + 1) * blend(at(v, own), at(v, other), share);
      if (w) slope += at(areas, 3 * f + 2) * blend(at(w, own), at(w, other), share);
      ofOwner += slope * (at(faceCentres, 3 * f + axis) - at(centres, 3 * P + axis));
      ofNeighbour += slope * (at(faceCentres, 3 * f + axis) - at(centres, 3 * N + axis));
    }
    for (let axis: usize = 0; axis < 3; axis++) {
      addTo(sums, 3 * P + axis, -ofOwner * at(normals, 3 * f + axis));
      addTo(sums, 3 * N + axis, -ofNeighbour * at(normals, 3 * f + axis));
    }
  }
}

/** Multiplies each cell's vector by its symmetric tensor. */
export function resolveSums(
  u: Doubles,
  v: Optional<Doubles>,
  w: Optional<Doubles>,
  inverseMoments: Doubles,
  sums: Doubles,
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

/** out = volumes − fluxes times the fraction upwind */
export function findFluxCorrections(
  out: Doubles,
  volumes: Doubles,
  fluxes: Doubles,
  regularisedFraction: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const flux = at(fluxes, f);
    const upwind = index(select<usize>(owner, neighbour, flux >= 0), f);
    set(out, f, at(volumes, f) - flux * at(regularisedFraction, upwind));
  }
}

/**
 * The flux times the fraction upwind, plus the correction. It is held to what the flux and the total
 * would carry of `mostOut` times the fraction upwind, and of `mostIn` times that downwind.
 */
export function findCarriedFluxes(
  out: Doubles,
  fluxes: Doubles,
  fluxCorrection: Doubles,
  totals: Doubles,
  regularisedFraction: Doubles,
  mostOut: f64,
  mostIn: f64,
  owner: Indices,
  neighbour: Indices,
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

/** By which a dense phase cannot shake a thin one beside it. */
function harmonicMean(own: f64, other: f64, share: f64): f64 {
  const divisor = blend(other, own, share);
  return divisor > 0 ? (own * other) / divisor : 0;
}

/**
 * Adds two vectors to each cell's six `sums`: (μ∇uᵀ + (λ − ⅔μ) ∇·u)·S and (∇uᵀ − ∇·u)·S. Lowers
 * `least` to the least μ on its faces.
 */
export function addCrossStresses(
  sums: Doubles,
  least: Doubles,
  u: Doubles,
  v: Optional<Doubles>,
  w: Optional<Doubles>,
  divergences: Doubles,
  shear: Doubles,
  bulk: Optional<Doubles>,
  areas: Doubles,
  shares: Doubles,
  owner: Indices,
  neighbour: Indices,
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

/** Lowers each lower cell's `least` to its upper neighbour's `above`, and raises that one's `most` to its `below`. */
export function spreadVertically(
  least: Doubles,
  most: Doubles,
  above: Doubles,
  below: Doubles,
  falls: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const fall = at(falls, f);
    if (fall === 0) continue;
    const upper = index(select<usize>(owner, neighbour, fall > 0), f);
    const lower = index(select<usize>(neighbour, owner, fall > 0), f);
    if (at(above, upper) < at(least, lower)) set(least, lower, at(above, upper));
    if (at(below, lower) > at(most, upper)) set(most, upper, at(below, lower));
  }
}

/** out = the interpolated gradient, times the way from where the cells' line cuts each face to its centre */
export function findSkewRises(
  out: Doubles,
  gradients: Doubles,
  skews: Doubles,
  shares: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const own = changeAlong(gradients, index(owner, f), skews, f);
    const other = changeAlong(gradients, index(neighbour, f), skews, f);
    set(out, f, blend(own, other, at(shares, f)));
  }
}

/** Adds the size of each face's flux to the cell that receives it. */
export function addReceived(
  out: Doubles,
  fluxes: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const flux = at(fluxes, f);
    addTo(out, index(select<usize>(neighbour, owner, flux > 0), f), Math.abs(flux));
  }
}

/**
 * Turns each face's flux into the share of it that its receiving cell has room for, when all its `gains`
 * come on top of its `filled` fraction. A cell may fill to the `ceiling`, or to the donor's `present` fraction.
 */
export function findRoomShares(
  fluxes: Doubles,
  ceiling: f64,
  present: Doubles,
  filled: Doubles,
  gains: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const isForward = at(fluxes, f) > 0;
    const from = index(select<usize>(owner, neighbour, isForward), f);
    const to = index(select<usize>(neighbour, owner, isForward), f);
    const room = greater(greater(ceiling, at(present, from)) - at(filled, to), 0);
    set(fluxes, f, room < at(gains, to) ? room / at(gains, to) : 1);
  }
}

// The faces and cells of several phases.
import {
  addTo,
  along,
  at,
  blend,
  changeAlong,
  greater,
  index,
  lesser,
  scaled,
  set,
} from './access';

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
 * Adds two vectors to each cell's six `sums`: (μ∇uᵀ + (λ − ⅔μ) ∇·u)·S and (∇uᵀ − ∇·u)·S. Their x and y
 * come first, and then the z of both. Lowers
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
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const share = at(shares, f);
    const viscosity = harmonicMean(at(shear, P), at(shear, N), share);
    const swell =
      (bulk ? harmonicMean(at(bulk, P), at(bulk, N), share) : 0) - viscosity * (2.0 / 3);
    const divergence = blend(at(divergences, P), at(divergences, N), share);
    set(least, P, lesser(at(least, P), viscosity));
    set(least, N, lesser(at(least, N), viscosity));
    const area = areas + 24 * f;
    let turnedXY = scaled(load<f64>(area), blendPair(u, P, N, share));
    let turnedZ = 0.0;
    if (v) turnedXY = f64x2.add(turnedXY, scaled(load<f64>(area, 8), blendPair(v, P, N, share)));
    if (w) {
      turnedXY = f64x2.add(turnedXY, scaled(load<f64>(area, 16), blendPair(w, P, N, share)));
      turnedZ = along(
        areas,
        f,
        blend(at(u + 16, 4 * P), at(u + 16, 4 * N), share),
        blend(at(v + 16, 4 * P), at(v + 16, 4 * N), share),
        blend(at(w + 16, 4 * P), at(w + 16, 4 * N), share),
      );
    }
    const spreadXY = scaled(divergence, v128.load(area));
    const spreadZ = divergence * load<f64>(area, 16);
    const first = f64x2.add(scaled(viscosity, turnedXY), scaled(swell, spreadXY));
    const second = f64x2.sub(turnedXY, spreadXY);
    const third = f64x2(viscosity * turnedZ + swell * spreadZ, turnedZ - spreadZ);
    addPairs(sums + 48 * P, first, second, third);
    if (N !== P) addPairs(sums + 48 * N, f64x2.neg(first), f64x2.neg(second), f64x2.neg(third));
  }
}

/** The x and y of two cells' gradients, interpolated. */
function blendPair(gradients: usize, P: usize, N: usize, share: f64): v128 {
  const own = v128.load(gradients + 32 * P);
  return f64x2.add(own, scaled(share, f64x2.sub(v128.load(gradients + 32 * N), own)));
}

function addPairs(record: usize, first: v128, second: v128, third: v128): void {
  v128.store(record, f64x2.add(v128.load(record), first));
  v128.store(record, f64x2.add(v128.load(record, 16), second), 16);
  v128.store(record, f64x2.add(v128.load(record, 32), third), 32);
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

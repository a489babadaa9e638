// The faces of a flow: fluxes, pressure forces and momentum interpolation.
import { addTo, along, at, blend, change, index, set, span, scaled, termsOf } from './access';
import { total } from './lanes';

/** areaOverDistance = |S|² / S·d, which times a difference is the normal gradient times the area. */
export function findAreaOverDistance(
  areaOverDistance: Doubles,
  areas: Doubles,
  centres: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const dX = span(centres, P, N, 0);
    const dY = span(centres, P, N, 1);
    const dZ = span(centres, P, N, 2);
    const square = along(areas, f, at(areas, 3 * f), at(areas, 3 * f + 1), at(areas, 3 * f + 2));
    const least = 0.05 * sqrt(square * (dX * dX + dY * dY + dZ * dZ));
    set(areaOverDistance, f, square > 0 ? square / max(along(areas, f, dX, dY, dZ), least) : 0);
  }
}

export function interpolate(
  out: Doubles,
  values: Doubles,
  shares: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++)
    set(out, f, blend(at(values, index(owner, f)), at(values, index(neighbour, f)), at(shares, f)));
}

/** out = S·u, without the skew. */
export function interpolateFluxes(
  out: Doubles,
  u: Doubles,
  v: Optional<Doubles>,
  w: Optional<Doubles>,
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
    let flux = at(areas, 3 * f) * blend(at(u, P), at(u, N), share);
    if (v) flux += at(areas, 3 * f + 1) * blend(at(v, P), at(v, N), share);
    if (w) flux += at(areas, 3 * f + 2) * blend(at(w, P), at(w, N), share);
    set(out, f, flux);
  }
}

/** The same with the skew, from each component's gradients and values. */
export function interpolateSkewedFluxes(
  out: Doubles,
  u: Doubles,
  v: Optional<Doubles>,
  w: Optional<Doubles>,
  skews: Doubles,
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
    const xy = v128.load(skews + 24 * f);
    const zw = f64x2(at(skews, 3 * f + 2), 1);
    let flux = scaled(at(areas, 3 * f), inline.always(onFace(u, P, N, share, xy, zw)));
    if (v)
      flux = f64x2.add(
        flux,
        scaled(at(areas, 3 * f + 1), inline.always(onFace(v, P, N, share, xy, zw))),
      );
    if (w)
      flux = f64x2.add(
        flux,
        scaled(at(areas, 3 * f + 2), inline.always(onFace(w, P, N, share, xy, zw))),
      );
    set(out, f, total(flux));
  }
}

/** `termsOf`, interpolated between two cells. */
function onFace(gradients: usize, P: usize, N: usize, share: f64, xy: v128, zw: v128): v128 {
  const own = termsOf(gradients, P, xy, zw);
  return f64x2.add(own, scaled(share, f64x2.sub(termsOf(gradients, N, xy, zw), own)));
}

/** Takes d (∫ f·dx)/|d|² from the least-squares sums of both cells. */
export function subtractBodyForces(
  sums: Doubles,
  faceBodyForce: Doubles,
  centres: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const dX = span(centres, P, N, 0);
    const dY = span(centres, P, N, 1);
    const dZ = span(centres, P, N, 2);
    const slope = -at(faceBodyForce, f) / (dX * dX + dY * dY + dZ * dZ);
    addTo(sums, 4 * P, slope * dX);
    addTo(sums, 4 * P + 1, slope * dY);
    addTo(sums, 4 * P + 2, slope * dZ);
    addTo(sums, 4 * N, slope * dX);
    addTo(sums, 4 * N + 1, slope * dY);
    addTo(sums, 4 * N + 2, slope * dZ);
  }
}

/** out = areaOverDistance (p_N − p_P − ∫ f·dx − d·interpolated gradient) */
export function findImbalances(
  out: Doubles,
  gradients: Doubles,
  faceBodyForce: Optional<Doubles>,
  centres: Doubles,
  areaOverDistance: Doubles,
  shares: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const dX = span(centres, P, N, 0);
    const dY = span(centres, P, N, 1);
    const dZ = span(centres, P, N, 2);
    const packingFraction = blend(
      change(gradients, P, dX, dY, dZ),
      change(gradients, N, dX, dY, dZ),
      at(shares, f),
    );
    const rise =
      at(gradients, 4 * N + 3) -
      at(gradients, 4 * P + 3) -
      (faceBodyForce ? at(faceBodyForce, f) : 0);
    set(out, f, at(areaOverDistance, f) * (rise - packingFraction));
  }
}

/** Adds S (the face's pressure, less what the cell's gradients expect there) to both cells. */
export function addFacePushes(
  pushes: Doubles,
  gradients: Doubles,
  faceBodyForce: Optional<Doubles>,
  drags: Optional<Doubles>,
  centres: Doubles,
  areas: Doubles,
  skews: Doubles,
  shares: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    if (drags && at(drags, f) > 0) continue;
    const P = index(owner, f);
    const N = index(neighbour, f);
    const xy = v128.load(skews + 24 * f);
    const zw = f64x2(at(skews, 3 * f + 2), 1);
    const step = total(f64x2.sub(termsOf(gradients, N, xy, zw), termsOf(gradients, P, xy, zw)));
    const rise = step - (faceBodyForce ? at(faceBodyForce, f) : 0);
    const dXY = f64x2.sub(v128.load(centres + 24 * N), v128.load(centres + 24 * P));
    const dZ = f64x2(span(centres, P, N, 2), 0);
    const onOwner = at(shares, f) * (rise - total(termsOf(gradients, P, dXY, dZ)));
    const onNeighbour = (1 - at(shares, f)) * (rise - total(termsOf(gradients, N, dXY, dZ)));
    push(pushes + 32 * P, onOwner, areas + 24 * f);
    push(pushes + 32 * N, onNeighbour, areas + 24 * f);
  }
}

/** Adds a pressure times an area vector to a force. */
function push(force: usize, pressure: f64, area: usize): void {
  v128.store(force, f64x2.add(v128.load(force), scaled(pressure, v128.load(area))));
  addTo(force, 2, pressure * at(area, 2));
}

/** gradients += pushes / volume */
export function spreadPushes(
  gradients: Doubles,
  pushes: Doubles,
  volumes: Doubles,
  cells: usize,
): void {
  for (let i: usize = 0; i < 4 * cells; i++)
    addTo(gradients, i, at(pushes, i) / at(volumes, i >> 2));
}

/** Solves the equation of `MomentumInterpolation` at each face, and adds its mean. */
export function respondAtFaces(
  fluxes: Doubles,
  deviations: Doubles,
  means: Doubles,
  imbalances: Doubles,
  oldValues: Optional<Doubles>,
  diagonals: Doubles,
  inertias: Doubles,
  drags: Optional<Doubles>,
  rate: f64,
  damping: f64,
  shares: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const inertia = oldValues ? rate * blend(at(inertias, P), at(inertias, N), at(shares, f)) : 0;
    const own = inertia + blend(at(diagonals, P), at(diagonals, N), at(shares, f));
    const force =
      (damping === 0 ? 0 : damping * own * at(deviations, f)) +
      (oldValues ? inertia * at(oldValues, f) : 0) -
      at(imbalances, f);
    const deviation = force / ((1 + damping) * own + (drags ? at(drags, f) : 0));
    set(deviations, f, deviation);
    set(fluxes, f, at(means, f) + deviation);
  }
}

/** out = areaOverDistance / (interpolated resistance + drag) */
export function findConductances(
  out: Doubles,
  areaOverDistance: Doubles,
  resistances: Doubles,
  drags: Optional<Doubles>,
  shares: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const resistance = blend(
      at(resistances, index(owner, f)),
      at(resistances, index(neighbour, f)),
      at(shares, f),
    );
    set(out, f, at(areaOverDistance, f) / (resistance + (drags ? at(drags, f) : 0)));
  }
}

/** mobility = 1 / (interpolated resistance + drag), and velocity share = mobility × interpolated diagonal. */
export function findMobilities(
  mobilities: Doubles,
  velocityShares: Doubles,
  diagonals: Doubles,
  resistances: Doubles,
  drags: Optional<Doubles>,
  shares: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const resistance = blend(at(resistances, P), at(resistances, N), at(shares, f));
    set(mobilities, f, 1 / (resistance + (drags ? at(drags, f) : 0)));
    set(
      velocityShares,
      f,
      at(mobilities, f) * blend(at(diagonals, P), at(diagonals, N), at(shares, f)),
    );
  }
}

/** flux −= conductance (value_N − value_P) */
export function subtractDifferences(
  fluxes: Doubles,
  conductances: Doubles,
  values: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    addTo(
      fluxes,
      f,
      -at(conductances, f) * (at(values, index(neighbour, f)) - at(values, index(owner, f))),
    );
  }
}

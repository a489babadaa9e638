// The faces of a flow: fluxes, pressure forces and momentum interpolation.
import { addTo, along, at, blend, change, index, set, span } from './access';

export function findFaceReaches(
  reaches: usize,
  areas: usize,
  centres: usize,
  owner: usize,
  neighbour: usize,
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
    set(reaches, f, square > 0 ? square / max(along(areas, f, dX, dY, dZ), least) : 0);
  }
}

export function interpolate(
  out: usize,
  values: usize,
  shares: usize,
  owner: usize,
  neighbour: usize,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++)
    set(out, f, blend(at(values, index(owner, f)), at(values, index(neighbour, f)), at(shares, f)));
}

export function interpolateFluxes(
  out: usize,
  u: usize,
  v: usize,
  w: usize,
  areas: usize,
  shares: usize,
  owner: usize,
  neighbour: usize,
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

export function addSkewFluxes(
  out: usize,
  slopes: usize,
  axis: usize,
  skews: usize,
  areas: usize,
  shares: usize,
  owner: usize,
  neighbour: usize,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const x = at(skews, 3 * f);
    const y = at(skews, 3 * f + 1);
    const z = at(skews, 3 * f + 2);
    const rise = blend(
      change(slopes, index(owner, f), x, y, z),
      change(slopes, index(neighbour, f), x, y, z),
      at(shares, f),
    );
    addTo(out, f, at(areas, 3 * f + axis) * rise);
  }
}

export function subtractWorks(
  sums: usize,
  works: usize,
  centres: usize,
  owner: usize,
  neighbour: usize,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const dX = span(centres, P, N, 0);
    const dY = span(centres, P, N, 1);
    const dZ = span(centres, P, N, 2);
    const slope = -at(works, f) / (dX * dX + dY * dY + dZ * dZ);
    addTo(sums, 4 * P, slope * dX);
    addTo(sums, 4 * P + 1, slope * dY);
    addTo(sums, 4 * P + 2, slope * dZ);
    addTo(sums, 4 * N, slope * dX);
    addTo(sums, 4 * N + 1, slope * dY);
    addTo(sums, 4 * N + 2, slope * dZ);
  }
}

export function findImbalances(
  out: usize,
  slopes: usize,
  works: usize,
  centres: usize,
  reaches: usize,
  shares: usize,
  owner: usize,
  neighbour: usize,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const dX = span(centres, P, N, 0);
    const dY = span(centres, P, N, 1);
    const dZ = span(centres, P, N, 2);
    const felt = blend(change(slopes, P, dX, dY, dZ), change(slopes, N, dX, dY, dZ), at(shares, f));
    const rise = at(slopes, 4 * N + 3) - at(slopes, 4 * P + 3) - (works ? at(works, f) : 0);
    set(out, f, at(reaches, f) * (rise - felt));
  }
}

export function addFacePushes(
  pushes: usize,
  slopes: usize,
  works: usize,
  drags: usize,
  centres: usize,
  areas: usize,
  skews: usize,
  shares: usize,
  owner: usize,
  neighbour: usize,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    if (drags && at(drags, f) > 0) continue;
    const P = index(owner, f);
    const N = index(neighbour, f);
    const dX = span(centres, P, N, 0);
    const dY = span(centres, P, N, 1);
    const dZ = span(centres, P, N, 2);
    const x = at(skews, 3 * f);
    const y = at(skews, 3 * f + 1);
    const z = at(skews, 3 * f + 2);
    const bend = change(slopes, N, x, y, z) - change(slopes, P, x, y, z);
    const rise = at(slopes, 4 * N + 3) - at(slopes, 4 * P + 3) - (works ? at(works, f) : 0) + bend;
    const onOwner = at(shares, f) * (rise - change(slopes, P, dX, dY, dZ));
    const onNeighbour = (1 - at(shares, f)) * (rise - change(slopes, N, dX, dY, dZ));
    for (let axis: usize = 0; axis < 3; axis++) {
      addTo(pushes, 4 * P + axis, onOwner * at(areas, 3 * f + axis));
      addTo(pushes, 4 * N + axis, onNeighbour * at(areas, 3 * f + axis));
    }
  }
}

export function spreadPushes(slopes: usize, pushes: usize, volumes: usize, cells: usize): void {
  for (let i: usize = 0; i < 4 * cells; i++) addTo(slopes, i, at(pushes, i) / at(volumes, i >> 2));
}

export function respondAtFaces(
  deviations: usize,
  imbalances: usize,
  anchors: usize,
  stiffnesses: usize,
  inertias: usize,
  drags: usize,
  rate: f64,
  damping: f64,
  shares: usize,
  owner: usize,
  neighbour: usize,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const inertia = anchors ? rate * blend(at(inertias, P), at(inertias, N), at(shares, f)) : 0;
    const own = inertia + blend(at(stiffnesses, P), at(stiffnesses, N), at(shares, f));
    const push =
      damping * own * at(deviations, f) +
      (anchors ? inertia * at(anchors, f) : 0) -
      at(imbalances, f);
    set(deviations, f, push / ((1 + damping) * own + (drags ? at(drags, f) : 0)));
  }
}

export function findConductances(
  out: usize,
  reaches: usize,
  resistances: usize,
  drags: usize,
  shares: usize,
  owner: usize,
  neighbour: usize,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const resistance = blend(
      at(resistances, index(owner, f)),
      at(resistances, index(neighbour, f)),
      at(shares, f),
    );
    set(out, f, at(reaches, f) / (resistance + (drags ? at(drags, f) : 0)));
  }
}

export function findMobilities(
  mobilities: usize,
  passings: usize,
  stiffnesses: usize,
  resistances: usize,
  drags: usize,
  shares: usize,
  owner: usize,
  neighbour: usize,
  faces: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const resistance = blend(at(resistances, P), at(resistances, N), at(shares, f));
    set(mobilities, f, 1 / (resistance + (drags ? at(drags, f) : 0)));
    set(
      passings,
      f,
      at(mobilities, f) * blend(at(stiffnesses, P), at(stiffnesses, N), at(shares, f)),
    );
  }
}

export function subtractDifferences(
  fluxes: usize,
  conductances: usize,
  values: usize,
  owner: usize,
  neighbour: usize,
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

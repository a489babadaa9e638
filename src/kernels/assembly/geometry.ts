// Areas, volumes and centroids of polygons and polyhedra (Moukalled et al. 2016, chapter 6).
import { addTo, at, index, set } from './access';

/**
 * Measures polygon `sources[k]`, turned over if that is a complement, into entry `slots[k]`. It is a fan
 * of triangles about the mean of its points, which need not lie in a plane.
 */
export function measurePolygons(
  areas: Doubles,
  centres: Doubles,
  points: Doubles,
  faceStart: Indices,
  facePoints: Indices,
  sources: Optional<Indices>,
  slots: Optional<Indices>,
  count: usize,
): void {
  for (let k: usize = 0; k < count; k++) {
    const source = sources ? load<i32>(sources + 4 * k) : <i32>k;
    const face = <usize>(source < 0 ? ~source : source);
    const first = index(faceStart, face);
    const end = index(faceStart, face + 1);
    let meanXY = f64x2.splat(0);
    let meanZ: f64 = 0;
    for (let corner = first; corner < end; corner++) {
      const point = points + 24 * index(facePoints, corner);
      meanXY = f64x2.add(meanXY, v128.load(point));
      meanZ += at(point, 2);
    }
    meanXY = f64x2.div(meanXY, f64x2.splat(<f64>(end - first)));
    meanZ /= <f64>(end - first);

    // a and b are a triangle's edges from the mean; n = a × b is twice its area vector.
    const last = points + 24 * index(facePoints, end - 1);
    let aXY = f64x2.sub(v128.load(last), meanXY);
    let aZ = at(last, 2) - meanZ;
    let sumYX = f64x2.splat(0);
    let momentXY = sumYX;
    let sumZ: f64 = 0;
    let momentZ: f64 = 0;
    let weights: f64 = 0;
    for (let corner = first; corner < end; corner++) {
      const point = points + 24 * index(facePoints, corner);
      const bXY = f64x2.sub(v128.load(point), meanXY);
      const bZ = at(point, 2) - meanZ;
      // This is −n_y and n_x.
      const nYX = f64x2.sub(f64x2.mul(aXY, f64x2.splat(bZ)), f64x2.mul(bXY, f64x2.splat(aZ)));
      const crossed = f64x2.mul(aXY, v128.shuffle<f64>(bXY, bXY, 1, 0));
      const nZ = f64x2.extract_lane(crossed, 0) - f64x2.extract_lane(crossed, 1);
      const squares = f64x2.mul(nYX, nYX);
      const weight = sqrt(
        f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1) + nZ * nZ,
      );
      sumYX = f64x2.add(sumYX, nYX);
      sumZ += nZ;
      momentXY = f64x2.add(momentXY, f64x2.mul(f64x2.splat(weight), f64x2.add(aXY, bXY)));
      momentZ += weight * (aZ + bZ);
      weights += weight;
      aXY = bXY;
      aZ = bZ;
    }

    const slot: usize = 24 * (slots ? index(slots, k) : k);
    const half: f64 = source < 0 ? -0.5 : 0.5;
    const third: f64 = weights > 0 ? 1 / (3 * weights) : 0;
    set(areas + slot, 0, half * f64x2.extract_lane(sumYX, 1));
    set(areas + slot, 1, half * (0 - f64x2.extract_lane(sumYX, 0)));
    set(areas + slot, 2, half * sumZ);
    v128.store(centres + slot, f64x2.add(meanXY, f64x2.mul(f64x2.splat(third), momentXY)));
    set(centres + slot, 2, meanZ + third * momentZ);
  }
}

/** Adds each face's centre, and a count of 1, to the four `sums` of its cell, unless that is in the halo. */
export function addFaceCentres(
  sums: Doubles,
  centres: Doubles,
  cellOf: Indices,
  faces: usize,
  cells: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    if (index(cellOf, f) >= cells) continue;
    const sum = sums + 32 * index(cellOf, f);
    v128.store(sum, f64x2.add(v128.load(sum), v128.load(centres + 24 * f)));
    addTo(sum, 2, at(centres, 3 * f + 2));
    addTo(sum, 3, 1);
  }
}

/** Moves the mean of each cell's `sums` into `apexes`, and leaves them zero. */
export function takeApexes(apexes: Doubles, sums: Doubles, cells: usize): void {
  for (let P: usize = 0; P < cells; P++) {
    const sum = sums + 32 * P;
    v128.store(apexes + 24 * P, f64x2.div(v128.load(sum), v128.load64_splat(sum, 24)));
    set(apexes, 3 * P + 2, at(sum, 2) / at(sum, 3));
    v128.store(sum, f64x2.splat(0));
    v128.store(sum, f64x2.splat(0), 16);
  }
}

/** Adds to its cell's `sums` three times the volume of the pyramid on each face, and that times its axis. */
export function addPyramids(
  sums: Doubles,
  apexes: Doubles,
  outward: f64,
  areas: Doubles,
  centres: Doubles,
  cellOf: Indices,
  faces: usize,
  cells: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const P = index(cellOf, f);
    if (P >= cells) continue;
    const xy = f64x2.sub(v128.load(centres + 24 * f), v128.load(apexes + 24 * P));
    const z = at(centres, 3 * f + 2) - at(apexes, 3 * P + 2);
    const terms = f64x2.mul(v128.load(areas + 24 * f), xy);
    const weight =
      outward *
      (f64x2.extract_lane(terms, 0) + f64x2.extract_lane(terms, 1) + at(areas, 3 * f + 2) * z);
    const sum = sums + 32 * P;
    v128.store(sum, f64x2.add(v128.load(sum), f64x2.mul(f64x2.splat(weight), xy)));
    addTo(sum, 2, weight * z);
    addTo(sum, 3, weight);
  }
}

/** Turns apexes into centroids. A pyramid's is ¾ of the way to its base. */
export function takeCentroids(
  centres: Doubles,
  volumes: Doubles,
  sums: Doubles,
  cells: usize,
): void {
  for (let P: usize = 0; P < cells; P++) {
    const share = 0.75 / at(sums, 4 * P + 3);
    for (let axis: usize = 0; axis < 3; axis++)
      addTo(centres, 3 * P + axis, share * at(sums, 4 * P + axis));
    set(volumes, P, at(sums, 4 * P + 3) / 3);
  }
}

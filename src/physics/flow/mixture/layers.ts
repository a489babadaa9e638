import { dot } from '../../../mesh/vectors.js';
import type { Mixture } from './mixture.js';
import type { Snapshot } from './snapshot.js';

/** Means over equal layers, from the bottom up. Without gravity, up is the mesh's last axis. Collective. */
export function readLayers(
  mixture: Mixture,
  state: Snapshot,
  count: number,
): Record<string, number[]> {
  const { mesh, phases, gravity, solids } = mixture;
  const { comm, inner, innerGeometry, boundary, centres, volumes, cellCount } = mesh;
  const strength = Math.hypot(...gravity.vector);
  const up = gravity.vector.map((part, axis) =>
    strength ? -part / strength : Number(axis === mesh.dimensions - 1),
  );
  const faceHeights = [innerGeometry, boundary].flatMap((faces) =>
    Array.from({ length: faces.centres.length / 3 }, (_, f) => dot(faces.centres, f, up, 0)),
  );
  const bottom = comm.min(faceHeights.reduce((a, b) => Math.min(a, b), Infinity));
  const top = comm.max(faceHeights.reduce((a, b) => Math.max(a, b), -Infinity));
  const heights = volumes.map((_, P) => dot(centres, P, up, 0));

  const sumsOf = (values?: Float64Array): Float64Array => {
    const sums = new Float64Array(count);
    heights.forEach((height, P) => {
      const layer = Math.min(
        count - 1,
        Math.floor((count * (height - bottom)) / (top - bottom)) || 0,
      );
      sums[layer] += volumes[P] * (values?.[P] ?? 1);
    });
    comm.sumEach(sums);
    return sums;
  };
  const sizes = sumsOf();
  const meansOf = (values: Float64Array): number[] =>
    [...sumsOf(values)].flatMap((sum, layer) => (sizes[layer] > 0 ? sum / sizes[layer] : []));
  /** The volume that rises through unit area, from the faces, so that it is exact. */
  const rising = (flux: Float64Array): Float64Array => {
    const out = new Float64Array(cellCount);
    const add = (P: number, face: number, sign: number): void => {
      if (P < cellCount)
        out[P] += (sign * flux[face] * (faceHeights[face] - heights[P])) / volumes[P];
    };
    inner.owner.forEach((P, f) => add(P, f, 1));
    inner.neighbour.forEach((N, f) => add(N, f, -1));
    boundary.owner.forEach((P, f) => add(P, inner.count + f, 1));
    return out;
  };
  return {
    height: meansOf(heights),
    pressure: meansOf(state.pressure),
    ...(solids && { solidsPressure: meansOf(state.solidsPressure) }),
    ...Object.fromEntries(
      phases.flatMap(({ name }, k) => [
        [`fraction.${name}`, meansOf(state.phases[k].fraction)],
        [`superficialVelocity.${name}`, meansOf(rising(state.phases[k].flux))],
      ]),
    ),
  };
}

// What the summary says of patches and layers. Every function here is collective.
import { ScalarField } from '../../fv/fields/scalar-field.js';
import { NetGradient } from '../../fv/flow/net-gradient.js';
import { valueAt } from '../../fv/gradients/cell-gradients.js';
import { withScratch } from '../../kernels/arena.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { difference, dot } from '../../mesh/vectors.js';
import { areaOf } from '../flow/openings.js';
import { isOpen, type PatchReadings } from '../flow/patches.js';
import { forcesByName, patchNames, totalsByName } from '../patches.js';
import type { Mixture } from './mixture.js';
import type { Snapshot } from './snapshot.js';

/** A field of the cells, extrapolated to each boundary face. */
function onBoundary(mesh: Subdomain, values: Float64Array): Float64Array {
  const { boundary, centres } = mesh;
  const [out, d] = [new Float64Array(boundary.count), new Float64Array(3)];
  withScratch(() => {
    const field = new ScalarField('', mesh, []);
    field.owned.set(values);
    const gradients = new NetGradient(
      field,
      boundary.patches.map(() => 'free'),
    ).compute();
    boundary.owner.forEach((P, f) => {
      difference(d, boundary.centres, f, centres, P);
      out[f] = valueAt(gradients, P, d, 0);
    });
  });
  return out;
}

export function readPatches(
  { mesh, phases, patches, solids }: Mixture,
  state: Snapshot,
): PatchReadings {
  const { inner, boundary } = mesh;
  const total = (valueOn: (f: number, patch: number) => number): Map<string, number> =>
    totalsByName(mesh, mesh.sumOverPatches(valueOn));
  const extrapolated = onBoundary(mesh, state.pressure);
  const ofGrains = onBoundary(mesh, state.solidsPressure).map((pressure) => Math.max(0, pressure));
  const pressureOn = (f: number, k: number): number =>
    isOpen(patches[k]) ? state.outletPressures[inner.count + f] : extrapolated[f];

  const areas = total((f) => areaOf(mesh, f));
  const pressures = total((f, k) => areaOf(mesh, f) * pressureOn(f, k));
  const solidsPressures = total((f) => areaOf(mesh, f) * ofGrains[f]);
  const flows = state.phases.map(({ flux }) => total((f) => -flux[inner.count + f]));
  const forces = forcesByName(
    mesh,
    state.tractions.map((traction, axis) =>
      mesh.sumOverPatches(
        (f, k) =>
          (pressureOn(f, k) + ofGrains[f]) * boundary.areas[3 * f + axis] +
          traction[inner.count + f],
      ),
    ),
  );
  const readingsOf = (name: string): PatchReadings[string] => {
    const meanOf = (sums: Map<string, number>): number =>
      (sums.get(name) ?? 0) / (areas.get(name) || 1);
    return {
      pressure: meanOf(pressures),
      ...(solids && { solidsPressure: meanOf(solidsPressures) }),
      force: forces.get(name) ?? [],
      ...Object.fromEntries(
        phases.map((phase, k) => [`flowRate.${phase.name}`, flows[k].get(name) ?? 0]),
      ),
    };
  };
  return Object.fromEntries(patchNames(mesh).map((name) => [name, readingsOf(name)]));
}

/** Means over equal layers, from the bottom up. Without gravity, up is the mesh's last axis. */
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

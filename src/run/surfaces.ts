import type { Surface } from '../formats/vtp.js';
import type { FaceDetails } from '../mesh/face-details.js';
import type { MeshPart } from '../mesh/part.js';
import { cornersOf } from '../mesh/shapes.js';
import type { Subdomain } from '../mesh/subdomain.js';
import { gatherObjects } from '../parallel/gather-objects.js';
import type { SurfaceArray } from '../physics/model.js';
import { runningTotals } from '../support/ranges.js';

/** Beyond this, the file's text would not fit in one string. */
const MOST_FACES = 1.5e6;

/**
 * The boundary, and the walls between a fluid and its solids, on rank 0. `patch` counts the patches from 0. An array
 * is 0 on the faces where it has no meaning. Collective.
 */
export function gatherSurface(
  mesh: Subdomain,
  given: readonly SurfaceArray[],
): Surface | undefined {
  const { comm, boundary } = mesh;
  const fluid = given.find(({ part }) => part && !part.isWhole)?.part;
  const rim = fluid?.mesh.boundary.patches.at(-1) ?? { start: 0, end: 0 };
  const count = boundary.count + rim.end - rim.start;
  if (comm.sum(count) > MOST_FACES) return undefined;

  const polygons = Array.from({ length: count }, (_, f) =>
    f < boundary.count || !fluid
      ? cornersOf(mesh.outline, f)
      : (mesh.faceDetails as FaceDetails).polygon(
          fluid.wholeFace(fluid.mesh.inner.count + rim.start + f - boundary.count),
        ),
  );
  const placeOf = (f: number, part?: MeshPart): number => {
    if (!part || part.isWhole) return f;
    return f >= rim.start ? boundary.count + f - rim.start : part.wholeBoundaryFace(f);
  };
  const patch = new Float64Array(count).fill(boundary.patches.length);
  boundary.patches.forEach(({ start, end }, k) => patch.fill(k, start, end));
  const arrays = given.map(({ name, part, components }) => {
    const values = new Float64Array(components.length * count);
    components.forEach((own, k) =>
      own.forEach((value, f) => (values[components.length * placeOf(f, part) + k] = value)),
    );
    return [name, values] as const;
  });

  const own = {
    points: Float64Array.from(polygons.flat(2)),
    sizes: polygons.map(({ length }) => length),
    arrays: [['patch', patch] as const, ...arrays],
  };
  const all = gatherObjects(comm, own);
  if (comm.rank !== 0) return undefined;
  const joined = (parts: Float64Array[]): Float64Array => {
    const starts = runningTotals(parts.map(({ length }) => length));
    const values = new Float64Array(starts[parts.length]);
    parts.forEach((part, k) => values.set(part, starts[k]));
    return values;
  };
  return {
    points: joined(all.map(({ points }) => points)),
    offsets: Int32Array.from(runningTotals(all.flatMap(({ sizes }) => sizes)).subarray(1)),
    arrays: new Map(
      own.arrays.map(([name], k) => [name, joined(all.map((theirs) => theirs.arrays[k][1]))]),
    ),
  };
}

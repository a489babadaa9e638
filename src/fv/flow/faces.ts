import { allocate } from '../../kernels/arena.js';
import type { SharedFaces } from '../../kernels/flow-contracts.js';
import { kernels } from '../../kernels/kernels.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { difference, dot } from '../../mesh/vectors.js';
import { interpolationOn } from '../interpolation.js';

/**
 * All the faces that fluid can be pushed through, as face arrays hold them: the inner ones, then
 * the boundary's. A boundary face counts its cell as both owner and neighbour, so that one kernel
 * serves all.
 */
export class FlowFaces {
  readonly count: number;
  readonly all: SharedFaces;
  readonly inner: SharedFaces;
  /** |S|² / S·d [m], which is zero on a boundary face unless its pressure is given. */
  readonly areaOverDistance: Float64Array;
  /** The boundary faces whose pressure is given. */
  readonly open: readonly number[];

  /** `isOpen` has an entry for each patch. */
  constructor(
    readonly mesh: Subdomain,
    isOpen: readonly boolean[],
  ) {
    const { inner, boundary, centres, innerGeometry } = mesh;
    const count = (this.count = inner.count + boundary.count);
    const [owner, neighbour] = [inner.owner, inner.neighbour].map((cells) => {
      const both = allocate(Int32Array, count);
      both.set(cells);
      both.set(boundary.owner, inner.count);
      return both;
    });
    const shares = this.newArray();
    shares.set(interpolationOn(mesh).shares);
    this.all = [shares, owner, neighbour, count];
    this.inner = [shares, owner, neighbour, inner.count];

    const areaOverDistance = (this.areaOverDistance = this.newArray());
    kernels.findAreaOverDistance(
      areaOverDistance,
      innerGeometry.areas,
      centres,
      owner,
      neighbour,
      inner.count,
    );
    this.open = boundary.patches.flatMap(({ start, end }, k) =>
      Array.from({ length: isOpen[k] ? end - start : 0 }, (_, i) => start + i),
    );
    const d = new Float64Array(3);
    for (const f of this.open) {
      this.wayAcross(d, inner.count + f);
      areaOverDistance[inner.count + f] =
        dot(boundary.areas, f, boundary.areas, f) / dot(boundary.areas, f, d, 0) || 0;
    }
  }

  newArray(): Float64Array {
    return allocate(Float64Array, this.count);
  }

  /** A new array of the area vector of each. */
  newAreas(): Float64Array {
    const { inner, innerGeometry, boundary } = this.mesh;
    const areas = allocate(Float64Array, 3 * this.count);
    areas.set(innerGeometry.areas);
    areas.set(boundary.areas, 3 * inner.count);
    return areas;
  }

  /** Sets `out` to the way from a face's owner to its neighbour or, on the boundary, to the face. */
  wayAcross(out: Float64Array, face: number): void {
    const { inner, boundary, centres } = this.mesh;
    const f = face - inner.count;
    if (f < 0) difference(out, centres, inner.neighbour[face], centres, inner.owner[face]);
    else difference(out, boundary.centres, f, centres, boundary.owner[f]);
  }

  /** From a cell array with a fresh halo. */
  interpolate(out: Float64Array, values: Float64Array): void {
    kernels.interpolate(out, values, ...this.all);
  }
}

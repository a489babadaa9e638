import { allocate } from '../../kernels/arena.js';
import { evaluate, type Indexed } from '../../kernels/formula.js';
import { kernels } from '../../kernels/kernels.js';
import type { Coefficients } from '../../linear/sparsity.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { difference, dot } from '../../mesh/vectors.js';
import { maxOver } from '../fields/formulas.js';
import { interpolationOn } from '../interpolation.js';

/** As kernels take them, with each neighbour's share in the value at the face. */
type SharedFaces = [shares: Float64Array, owner: Int32Array, neighbour: Int32Array, count: number];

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
  private areaVectors?: Float64Array;
  private inverseAreas?: Float64Array;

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

  /** The same faces, interpolated with other `shares`. */
  weighted(shares: Float64Array): FlowFaces {
    const [, owner, neighbour] = this.all;
    return Object.assign(Object.create(this), {
      all: [shares, owner, neighbour, this.count],
      inner: [shares, owner, neighbour, this.mesh.inner.count],
    });
  }

  newArray(): Float64Array {
    return allocate(Float64Array, this.count);
  }

  /** An array for a cell of each face. */
  newIndices(): Int32Array {
    return allocate(Int32Array, this.count);
  }

  /** The area vector of each [m²]. The first call makes them, and so must not be among scratch arrays. */
  areas(): Float64Array {
    const { inner, innerGeometry, boundary } = this.mesh;
    if (this.areaVectors) return this.areaVectors;
    const areas = (this.areaVectors = allocate(Float64Array, 3 * this.count));
    areas.set(innerGeometry.areas);
    areas.set(boundary.areas, 3 * inner.count);
    return areas;
  }

  /** 1 / |S| for each, or 0 for one without area [1/m²]. The first call makes them. */
  perArea(): Float64Array {
    if (this.inverseAreas) return this.inverseAreas;
    const [areas, inverses] = [this.areas(), (this.inverseAreas = this.newArray())];
    for (let f = 0; f < this.count; f++)
      inverses[f] = 1 / (Math.sqrt(dot(areas, f, areas, f)) || Infinity);
    return inverses;
  }

  /** Sets `out` to the way from a face's owner to its neighbour or, on the boundary, to the face. */
  wayAcross(out: Float64Array, face: number): void {
    const { inner, boundary, centres } = this.mesh;
    const f = face - inner.count;
    if (f < 0) difference(out, centres, inner.neighbour[face], centres, inner.owner[face]);
    else difference(out, boundary.centres, f, centres, boundary.owner[f]);
  }

  /** A cell array's entry on the owner's side of each face, for a formula. */
  atOwner(values: Float64Array): Indexed {
    return { values, indices: this.all[1] };
  }

  /** The same on the neighbour's side, which needs a fresh halo. On the boundary it is the owner's. */
  atNeighbour(values: Float64Array): Indexed {
    return { values, indices: this.all[2] };
  }

  /** Takes `conductances` times the rise of `potential` from `flux`. Beyond an open face the potential is 0. */
  subtractDifferences(
    flux: Float64Array,
    conductances: Float64Array,
    potential: Float64Array,
  ): void {
    const { inner, boundary } = this.mesh;
    kernels.subtractDifferences(
      flux,
      conductances,
      potential,
      inner.owner,
      inner.neighbour,
      inner.count,
    );
    for (const f of this.open)
      flux[inner.count + f] += conductances[inner.count + f] * potential[boundary.owner[f]];
  }

  /** Adds the matrix of −∇·(scale × conductance ∇φ), for the inner faces. */
  addLaplacian({ diagonal, upper }: Coefficients, scale: number, conductances: Float64Array): void {
    const { inner, cellCount } = this.mesh;
    kernels.addCouplings(
      diagonal,
      upper,
      -scale,
      conductances,
      0,
      1,
      inner.owner,
      inner.neighbour,
      inner.count,
      cellCount,
    );
  }

  /** Adds to each cell what scale × conductance brings it from a higher `potential`, which needs a fresh halo. */
  addInflows(
    out: Float64Array,
    scale: number,
    conductances: Float64Array,
    potential: Float64Array,
  ): void {
    const { inner, cellCount } = this.mesh;
    kernels.addTwoPointFluxes(
      out,
      scale,
      potential,
      conductances,
      inner.ownerStart,
      inner.neighbour,
      cellCount,
    );
  }

  /** The mean along the way between two cells, as of resistances in series. It needs a fresh halo. */
  meanAlongWay(out: Float64Array, values: Float64Array): void {
    const [shares] = this.all;
    evaluate(
      this.count,
    )`${out} = ${shares} * ${this.atOwner(values)} + (1 - ${shares}) * ${this.atNeighbour(values)}`;
  }

  /** The Courant number that a wave has in a step of 1 s, for its 1/c² in each cell. Collective. */
  crossingRate(inverseSquareSpeeds: Float64Array): number {
    const { mesh, areaOverDistance } = this;
    const psi = this.atOwner(inverseSquareSpeeds);
    return mesh.comm.max(
      Math.max(
        0,
        maxOver(mesh.inner.count)`${areaOverDistance} * ${this.perArea()} / sqrt(${psi})`,
      ),
    );
  }

  /** From a cell array with a fresh halo. */
  interpolate(out: Float64Array, values: Float64Array): void {
    kernels.interpolate(out, values, ...this.all);
  }
}

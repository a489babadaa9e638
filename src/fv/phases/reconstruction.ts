import { allocate } from '../../kernels/arena.js';
import { clear, kernels } from '../../kernels/kernels.js';
import type { FaceGeometry } from '../../mesh/geometry.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { difference, dot } from '../../mesh/vectors.js';
import { addMoment } from '../gradients/least-squares.js';
import { changeAlong, type Gradients } from '../gradients/cell-gradients.js';

export interface Slopes {
  /** Of each component, with a fresh halo. */
  readonly gradients: readonly Gradients[];
  /** Each neighbour's share in the gradient at an inner face. */
  readonly shares: Float64Array;
}

/** The velocity in each cell that best fits the fluxes through its faces (Liu and Wang, 19 and 20). */
export class Reconstruction {
  /** (Σ S Sᵀ/|S|)⁻¹ */
  private readonly inverseMoments: Float64Array;
  /** S/|S| for the inner faces, and then for the boundary's. */
  private readonly normals: Float64Array;
  private readonly sums: Float64Array;

  constructor(private readonly mesh: Subdomain) {
    const { inner, boundary, cellCount, volumes, unusedDirections } = mesh;
    const moments = (this.inverseMoments = allocate(Float64Array, 6 * cellCount));
    const normals = (this.normals = allocate(Float64Array, 3 * (inner.count + boundary.count)));
    this.sums = mesh.newCellArray(3);
    const totals = new Float64Array(volumes.length);
    this.forEachSide((cell, face, { areas }, f) => {
      const area = Math.sqrt(dot(areas, f, areas, f));
      if (area === 0) return;
      for (let axis = 0; axis < 3; axis++) normals[3 * face + axis] = areas[3 * f + axis] / area;
      addMoment(moments, cell, areas, f, area);
      totals[cell] += area;
    });
    // Inverted for a unit area, so that a missing direction shows on any scale.
    const divideByArea = (): void =>
      moments.forEach((value, k) => (moments[k] = value / totals[Math.floor(k / 6)]));
    divideByArea();
    for (const direction of unusedDirections) {
      for (let cell = 0; cell < cellCount; cell++) addMoment(moments, cell, direction, 0);
    }
    kernels.invertMoments(moments, undefined, cellCount);
    divideByArea();
  }

  /** Without `slopes` it is exact for a uniform field, and with them for a linear one. */
  find(out: readonly Float64Array[], fluxes: Float64Array, slopes?: Slopes): void {
    const { mesh, sums, normals } = this;
    const { inner, boundary, cellCount } = mesh;
    clear(sums);
    kernels.addNormalFluxes(sums, fluxes, normals, inner.owner, inner.neighbour, inner.count);
    for (let f = 0; f < boundary.count; f++)
      this.add(boundary.owner[f], inner.count + f, fluxes[inner.count + f]);
    if (slopes) this.takeOffSlopes(slopes);
    kernels.resolveSums(out[0], out[1], out[2], this.inverseMoments, sums, cellCount);
  }

  /** Each flux is taken back to the cell's centre, by the gradient at its face. */
  private takeOffSlopes({ gradients, shares }: Slopes): void {
    const { inner, innerGeometry, boundary, centres } = this.mesh;
    const [u, v, w] = gradients;
    const geometry = [innerGeometry.areas, this.normals, innerGeometry.centres, centres] as const;
    kernels.subtractSlopeFluxes(
      this.sums,
      u,
      v,
      w,
      ...geometry,
      shares,
      inner.owner,
      inner.neighbour,
      inner.count,
    );
    const offset = new Float64Array(3);
    boundary.owner.forEach((cell, f) => {
      difference(offset, boundary.centres, f, centres, cell);
      let flux = 0;
      for (let axis = 0; axis < gradients.length; axis++)
        flux += boundary.areas[3 * f + axis] * changeAlong(gradients[axis], cell, offset, 0);
      this.add(cell, inner.count + f, -flux);
    });
  }

  private add(cell: number, face: number, flux: number): void {
    for (let axis = 0; axis < 3; axis++)
      this.sums[3 * cell + axis] += flux * this.normals[3 * face + axis];
  }

  /** Each face of each owned cell, by its place in a face array and in its own geometry. */
  private forEachSide(
    visit: (cell: number, face: number, geometry: FaceGeometry, f: number) => void,
  ): void {
    const { inner, innerGeometry, boundary, cellCount } = this.mesh;
    for (let f = 0; f < inner.count; f++) {
      visit(inner.owner[f], f, innerGeometry, f);
      if (inner.neighbour[f] < cellCount) visit(inner.neighbour[f], f, innerGeometry, f);
    }
    for (let f = 0; f < boundary.count; f++) visit(boundary.owner[f], inner.count + f, boundary, f);
  }
}

import { allocate } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { MeshPart } from '../../mesh/part.js';
import type { Subdomain } from '../../mesh/subdomain.js';

/** Inner faces, then those of the boundary. */
export const newFaceArray = ({ inner, boundary }: Subdomain): Float64Array =>
  allocate(Float64Array, inner.count + boundary.count);

/** What flows through each face, out of its owner. */
export class FaceFlux {
  /** Inner faces, then those of the boundary. */
  readonly values: Float64Array;
  readonly boundary: Float64Array;
  /** Rises with each change. */
  version = 0;
  private readonly outflows: Float64Array;
  private outflowVersion = -1;
  private follow?: () => void;

  /** `isFixed` promises that the values do not change once they are first used. */
  constructor(
    readonly mesh: Subdomain,
    readonly isFixed = false,
  ) {
    this.values = newFaceArray(mesh);
    this.boundary = this.values.subarray(mesh.inner.count);
    this.outflows = mesh.newCellArray();
  }

  /** Every rank calls this after writing to the values. */
  changed(): void {
    this.version++;
    this.follow?.();
  }

  /** A flux for the whole that `part`, this one's mesh, lies in. It follows each change of this. */
  spreadOver(part: MeshPart): FaceFlux {
    const whole = new FaceFlux(part.whole);
    this.follow = () => {
      part.spreadFlows(whole.values, this.values);
      whole.changed();
    };
    return whole;
  }

  /** Of each owned cell. */
  netOutflows(): Float64Array {
    const { outflows, values, boundary, mesh } = this;
    if (this.outflowVersion === this.version) return outflows;
    kernels.findOutflows(
      outflows,
      outflows.byteLength,
      values,
      mesh.inner.ownerStart,
      mesh.inner.neighbour,
      mesh.cellCount,
    );
    outflows.fill(0, mesh.cellCount);
    const { owner } = mesh.boundary;
    for (let f = 0; f < boundary.length; f++) outflows[owner[f]] += boundary[f];
    this.outflowVersion = this.version;
    return outflows;
  }

  /** Sets `out`, a cell array, to the mean of what enters and what leaves each owned cell. */
  findThroughflows(out: Float64Array): void {
    const { values, boundary, mesh } = this;
    kernels.findThroughflows(
      out,
      out.byteLength,
      values,
      mesh.inner.ownerStart,
      mesh.inner.neighbour,
      mesh.cellCount,
    );
    const { owner } = mesh.boundary;
    for (let f = 0; f < boundary.length; f++) out[owner[f]] += 0.5 * Math.abs(boundary[f]);
  }

  /** What enters the mesh through each patch. Collective. */
  patchInflows(): Float64Array {
    return this.mesh.sumOverPatches((f) => -this.boundary[f]);
  }
}

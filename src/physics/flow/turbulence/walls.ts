import { HalfCell, unitNormal } from '../../../fv/diffusion/half-cells.js';
import { isConstant, dependenceOf } from '../../../fv/property.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import { dot } from '../../../mesh/vectors.js';
import { countFrom } from '../../../support/count-from.js';
import { areaOf } from '../boundaries/openings.js';
import { slips, isOpen, isDrawn, vectorProperty, type FlowPatch } from '../boundaries/patches.js';

/** A given velocity is that of a wall if, on average, less than this share of it crosses the patch. */
const GRAZING = 0.02;
/** The shares of a run at which a velocity that varies is looked at. */
const MOMENTS = [0, 0.013, 0.11, 0.29, 0.47, 0.71, 1];

/** Whether fluid sticks to a patch, and does not cross it. Collective. */
function isWall(mesh: Subdomain, patch: FlowPatch, k: number, end: number): boolean {
  if (slips(patch) || isOpen(patch) || isDrawn(patch) || patch.massInflow !== undefined)
    return false;
  if (!patch.velocity) return true;
  if (patch.turbulence) return false;
  const { areas, centres, patches } = mesh.boundary;
  const given = vectorProperty(mesh, patch.velocity, [...patch.key, 'velocity']);
  const u = new Float64Array(3);
  let excess = 0;
  for (const share of isConstant(dependenceOf(given)) ? [0] : MOMENTS) {
    const sites = { points: centres, time: share * end };
    for (let f = patches[k].start; f < patches[k].end; f++) {
      given.forEach((component, axis) => (u[axis] = component.at(sites, f, NaN)));
      excess += Math.abs(dot(u, 0, areas, f)) - GRAZING * Math.hypot(...u) * areaOf(mesh, f);
    }
  }
  return !(mesh.comm.sum(excess) > 0);
}

/** The boundary faces to which one phase sticks. Collective. */
export class Walls {
  /** For each patch. */
  readonly isWall: readonly boolean[];
  readonly faces: Int32Array;
  /** For each boundary face that is a wall, the distance y of its cell's centre from its plane [m]. */
  readonly depths: Float64Array;
  /** Each face's share of its cell's area of wall. */
  private readonly shares: Float64Array;

  /** `end` is the time at which the run ends [s]. */
  constructor(
    readonly mesh: Subdomain,
    patches: readonly FlowPatch[],
    end = 0,
  ) {
    const { boundary, centres } = mesh;
    this.isWall = patches.map((patch, k) => isWall(mesh, patch, k, end));
    this.faces = Int32Array.from(
      boundary.patches.flatMap(({ start, end }, k) =>
        this.isWall[k] ? [...countFrom(start, end - start)] : [],
      ),
    ).filter((f) => areaOf(mesh, f) > 0);
    this.depths = new Float64Array(boundary.count);
    const [half, normal] = [new HalfCell(boundary, centres, 1), new Float64Array(3)];
    const areas = new Map<number, number>();
    for (const f of this.faces) {
      const P = boundary.owner[f];
      areas.set(P, (areas.get(P) ?? 0) + unitNormal(normal, boundary, f));
      this.depths[f] = half.depthOf(f, normal, P);
    }
    this.shares = Float64Array.from(
      this.faces,
      (f) => areaOf(mesh, f) / (areas.get(boundary.owner[f]) as number),
    );
  }

  /** Sets `out`, in each cell beside a wall, to the mean of a value over its wall faces. */
  assign(out: Float64Array, valueOn: (face: number, cell: number) => number): void {
    const { faces, shares } = this;
    const { owner } = this.mesh.boundary;
    for (let k = 0; k < faces.length; k++) out[owner[faces[k]]] = 0;
    for (let k = 0; k < faces.length; k++)
      out[owner[faces[k]]] += shares[k] * valueOn(faces[k], owner[faces[k]]);
  }
}

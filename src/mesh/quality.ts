import type { Subdomain } from './subdomain.js';
import { difference, dot } from './vectors.js';

export interface MeshQuality {
  /** [m³] */
  readonly volume: number;
  readonly smallestCell: number;
  readonly largestCell: number;
  /** The angle between an inner face's normal and the line that joins its cells [degrees]. */
  readonly nonOrthogonality: { readonly mean: number; readonly max: number };
}

/** Collective. */
export function measureQuality(mesh: Subdomain): MeshQuality {
  const { comm, inner, innerGeometry, centres, volumes } = mesh;
  const { areas } = innerGeometry;
  const d = new Float64Array(3);
  let worst = 0;
  let angles = 0;
  let faces = 0;
  for (let f = 0; f < inner.count; f++) {
    difference(d, centres, inner.neighbour[f], centres, inner.owner[f]);
    const cosine = dot(d, 0, areas, f) / Math.sqrt(dot(d, 0, d, 0) * dot(areas, f, areas, f));
    const angle = (Math.acos(Math.min(1, cosine)) * 180) / Math.PI;
    const share = inner.neighbour[f] < mesh.cellCount ? 1 : 0.5; // Two ranks hold a cut face.
    worst = Math.max(worst, angle);
    angles += share * angle;
    faces += share;
  }
  return {
    volume: comm.sum(volumes.reduce((sum, volume) => sum + volume, 0)),
    smallestCell: comm.min(volumes.reduce((least, volume) => Math.min(least, volume))),
    largestCell: comm.max(volumes.reduce((most, volume) => Math.max(most, volume))),
    nonOrthogonality: { mean: comm.sum(angles) / (comm.sum(faces) || 1), max: comm.max(worst) },
  };
}

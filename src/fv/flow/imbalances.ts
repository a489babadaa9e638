// How much more force a face feels than its cells pass on to it, times its area [N/m]. This is
// what ties neighbouring pressures together, and all phases share it.
import { release } from '../../kernels/arena.js';
import { clear, kernels } from '../../kernels/kernels.js';
import { difference } from '../../mesh/vectors.js';
import {
  changeAlong,
  GRADIENT_WIDTH,
  valueAt,
  type Gradients,
} from '../gradients/cell-gradients.js';
import type { FlowFaces } from './faces.js';

export interface Forces {
  /** ∇p − f and p, with a fresh halo. */
  readonly net: Gradients;
  /** ∫ f·dx across each face. */
  readonly faceBodyForce?: Float64Array;
  /** On the open faces. */
  readonly boundaryPressures: Float64Array;
}

type InnerRule = (out: Float64Array, faces: FlowFaces, forces: Forces) => void;

/** Date (2003): the gradient of half the excess of each pressure over the mean of its neighbours'. */
const smoothing: InnerRule = (out, { mesh, areaOverDistance }, { net, faceBodyForce }) => {
  const { inner, boundary, centres, cellCount } = mesh;
  const [excess, faceCounts] = [mesh.newCellArray(), mesh.newCellArray()];
  const d = new Float64Array(3);
  for (let f = 0; f < inner.count; f++) {
    const P = inner.owner[f];
    const N = inner.neighbour[f];
    difference(d, centres, N, centres, P);
    const rise =
      net[GRADIENT_WIDTH * N + 3] - net[GRADIENT_WIDTH * P + 3] - (faceBodyForce?.[f] ?? 0);
    excess[P] -= rise - changeAlong(net, P, d, 0);
    excess[N] += rise - changeAlong(net, N, d, 0);
    faceCounts[P]++;
    faceCounts[N]++;
  }
  for (const P of boundary.owner) faceCounts[P]++;
  for (let P = 0; P < cellCount; P++) excess[P] /= 2 * faceCounts[P];
  mesh.exchange(excess);
  for (let f = 0; f < inner.count; f++)
    out[f] = areaOverDistance[f] * (excess[inner.neighbour[f]] - excess[inner.owner[f]]);
  release(excess, faceCounts);
};

const rules = {
  rhieChow: (out, { mesh, areaOverDistance, inner }, { net, faceBodyForce }) =>
    kernels.findImbalances(out, net, faceBodyForce, mesh.centres, areaOverDistance, ...inner),
  smoothing,
  linear: clear,
} satisfies Record<string, InnerRule>;

export type InterpolationName = keyof typeof rules;

/** Collective. */
export function findImbalances(
  out: Float64Array,
  rule: InterpolationName,
  faces: FlowFaces,
  forces: Forces,
): void {
  (rules[rule] as InnerRule)(out, faces, forces);
  for (const f of faces.open) {
    const face = faces.mesh.inner.count + f;
    out[face] = faces.areaOverDistance[face] * excessAtOpenFace(faces, forces, f);
  }
}

const offset = new Float64Array(3);

/** The given pressure, less what the cell expects there. */
export function excessAtOpenFace({ mesh }: FlowFaces, forces: Forces, f: number): number {
  const { inner, boundary, centres } = mesh;
  const { net, faceBodyForce, boundaryPressures } = forces;
  const P = boundary.owner[f];
  difference(offset, boundary.centres, f, centres, P);
  return (
    boundaryPressures[f] - (faceBodyForce?.[inner.count + f] ?? 0) - valueAt(net, P, offset, 0)
  );
}

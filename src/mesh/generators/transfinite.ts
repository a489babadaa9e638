// Transfinite interpolation from a block's twelve edges (Gordon and Hall 1973).
import {
  between,
  cross,
  distance,
  inner,
  minus,
  norm,
  times,
  unit,
  vectorAt,
  type Vector,
} from '../vector-algebra.js';
import { DIRECTIONS, endOf, type Block } from './block.js';
import { RADIUS_TOLERANCE, type Curve } from './curves.js';

export interface DividedEdge {
  /** How far along the edge each node is, from 0 to 1. */
  readonly fractions: Float64Array;
  /** x, y, z of each node. */
  readonly nodes: Float64Array;
  /** Given for an arc. */
  readonly centre?: Vector;
}

/** Four edges for each direction, in the order of `edgeStarts`. */
export type BlockEdges = readonly (readonly DividedEdge[])[];

/** Parallel edges differ little in their fractions, so a node's place among them settles fast. */
const PASSES = 4;

/** The corners at which the four edges of one direction start. */
export function edgeStarts(direction: number): number[] {
  const first = 1 << ((direction + 1) % 3);
  const second = 1 << ((direction + 2) % 3);
  return [0, first, second, first | second];
}

export function divideEdge(curve: Curve, fractions: Float64Array): DividedEdge {
  const nodes = new Float64Array(3 * fractions.length);
  fractions.forEach((fraction, node) => nodes.set(curve.at(fraction), 3 * node));
  return { fractions, nodes, centre: curve.centre };
}

/** The first step away from a corner along one of its edges, as seen in that edge's direction. */
export function stepAtCorner(edges: BlockEdges, corner: number, direction: number): Vector {
  const start = corner & ~(1 << direction);
  const { nodes, fractions } = edges[direction][edgeStarts(direction).indexOf(start)];
  const node = endOf(corner, direction) * (fractions.length - 2);
  return minus(vectorAt(nodes, node + 1), vectorAt(nodes, node));
}

/**
 * A node lies on the blend of the four i edges, moved by the blended bulges of the other eight. A side
 * that is spherical is then pushed out onto its sphere, and the nodes inside follow it.
 */
export function interpolateEdges(edges: BlockEdges): Block['placeNode'] {
  const offsets = edges.map((parallel, direction) =>
    parallel.map((edge) => (direction === 0 ? edge.nodes : bulgeOf(edge))),
  );
  const fractions = edges.map((parallel) => parallel.map((edge) => edge.fractions));
  const node = new Int32Array(3);
  const place = new Float64Array(3);

  /** Entry `at` of four parallel edges, each weighted by its nearness to `place`. */
  const blend = (values: Float64Array[], direction: number, at: number): number => {
    const u = place[(direction + 1) % 3];
    const v = place[(direction + 2) % 3];
    const near = values[0][at] + u * (values[1][at] - values[0][at]);
    const far = values[2][at] + u * (values[3][at] - values[2][at]);
    return near + v * (far - near);
  };

  const onEdges: Block['placeNode'] = (points, at, i, j, k) => {
    node[0] = i;
    node[1] = j;
    node[2] = k;
    for (const d of DIRECTIONS) place[d] = node[d] / (fractions[d][0].length - 1);
    for (let pass = 0; pass < PASSES; pass++) {
      for (const d of DIRECTIONS) place[d] = blend(fractions[d], d, node[d]);
    }
    for (const axis of DIRECTIONS) {
      points[at + axis] = 0;
      for (const d of DIRECTIONS) points[at + axis] += blend(offsets[d], d, 3 * node[d] + axis);
    }
  };

  const spheres = DIRECTIONS.flatMap((direction) =>
    [0, 1].flatMap((end) => sphereOf(edges, direction, end) ?? []),
  );
  if (spheres.length === 0) return onEdges;
  const onSide = new Float64Array(3);
  return (points, at, ...indices) => {
    onEdges(points, at, ...indices);
    const ways = [...place];
    for (const { direction, end, centre, radii } of spheres) {
      const [i, j, k] = indices.with(direction, end * (fractions[direction][0].length - 1));
      onEdges(onSide, 0, i, j, k);
      const [u, v] = [1, 2].map((turn) => place[(direction + turn) % 3]);
      const radius =
        (1 - v) * (radii[0] + u * (radii[1] - radii[0])) +
        v * (radii[2] + u * (radii[3] - radii[2]));
      const spoke = minus([...onSide], centre);
      const push = times(
        (end ? ways[direction] : 1 - ways[direction]) * (radius / norm(spoke) - 1),
        spoke,
      );
      for (const axis of DIRECTIONS) points[at + axis] += push[axis];
    }
  };
}

interface SphericalSide {
  readonly direction: number;
  readonly end: number;
  readonly centre: Vector;
  /** Those of its corners, in the order of `edgeStarts`. They differ by the rounding of what was typed. */
  readonly radii: readonly number[];
}

/** A side is spherical if its four edges are arcs about one centre, unless they only make a circle. */
function sphereOf(edges: BlockEdges, direction: number, end: number): SphericalSide | undefined {
  const centres = DIRECTIONS.filter((other) => other !== direction).flatMap((other) =>
    edges[other]
      .filter((_, k) => endOf(edgeStarts(other)[k], direction) === end)
      .map((edge) => edge.centre),
  );
  if (!centres.every((given) => given !== undefined)) return undefined;
  const centre = centres.reduce((mean, given, k) => between(mean, given, 1 / (k + 1)));
  const corners = edges[direction].map(({ nodes, fractions }) =>
    vectorAt(nodes, end * (fractions.length - 1)),
  );
  const radii = corners.map((corner) => distance(corner, centre));
  // A centre that comes from a point on an arc magnifies that point's rounding.
  const slack = 10 * RADIUS_TOLERANCE * radii[0];
  const normal = unit(cross(minus(corners[3], corners[0]), minus(corners[2], corners[1])));
  const isFlat = Math.abs(inner(minus(corners[0], centre), normal)) < slack;
  return !isFlat && centres.every((given) => distance(given, centre) < slack)
    ? { direction, end, centre, radii }
    : undefined;
}

/** How far each node is from its place on the straight line between the edge's ends. */
function bulgeOf({ fractions, nodes }: DividedEdge): Float64Array {
  const start = vectorAt(nodes, 0);
  const end = vectorAt(nodes, fractions.length - 1);
  const bulge = new Float64Array(nodes.length);
  fractions.forEach((fraction, node) => {
    bulge.set(minus(vectorAt(nodes, node), between(start, end, fraction)), 3 * node);
  });
  return bulge;
}

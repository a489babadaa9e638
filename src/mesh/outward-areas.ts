import type { Subdomain } from './subdomain.js';
import { inner as dotOf, ORIGIN, type Vector } from './vector-algebra.js';

/** The sum of each cell's area vectors, but for a wedge's sides: V e_r / r, or zero in a plane. */
export function findOutwardAreas(mesh: Subdomain): Float64Array {
  const { inner, innerGeometry, boundary, cellCount, haloCount } = mesh;
  const outward = new Float64Array(3 * (cellCount + haloCount));
  const add = (cell: number, sign: number, areas: Float64Array, f: number): void => {
    for (let axis = 0; axis < 3; axis++) outward[3 * cell + axis] += sign * areas[3 * f + axis];
  };
  inner.owner.forEach((P, f) => add(P, 1, innerGeometry.areas, f));
  inner.neighbour.forEach((N, f) => add(N, -1, innerGeometry.areas, f));
  boundary.owner.forEach((P, f) => add(P, 1, boundary.areas, f));
  return outward;
}

/** The unit vector from one side of a wedge to the other, or zero if the mesh is no wedge. */
export function findAzimuth({ axis, unusedDirections }: Subdomain): Vector {
  const directions = unusedDirections.map((direction) => [...direction]);
  return (axis && directions.find((direction) => Math.abs(dotOf(direction, axis)) < 0.5)) ?? ORIGIN;
}

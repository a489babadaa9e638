// A body force f is kept as ∫ f·dx along the way from each face's owner to its neighbour, or to the
// face itself on the boundary. That is the form in which pressure can balance them exactly.
import type { Laplacian } from '../../fv/diffusion/laplacian.js';
import type { Equation } from '../../fv/equation.js';
import type { Property } from '../../fv/property.js';
import type { MeshPart } from '../../mesh/part.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { difference, dot } from '../../mesh/vectors.js';
import type { VariableDensity } from './thermodynamics/variable-density.js';

/** The weight of unit volume beyond that of fluid at the reference temperature. */
export interface Weight {
  /** A unit vector. */
  readonly down: Float64Array;
  /** At each boundary face, when the force was last found [N/m³]. */
  readonly onBoundary: Float64Array;
}

export interface BodyForce {
  readonly weight?: Weight;
  /** Changes whenever the force does. */
  stateAt(time: number): number;
  /** Adds ∫ f·dx across each face [Pa]. Collective. */
  addAtFaces(faceBodyForce: Float64Array, time: number): void;
}

/** The midpoint rule on either side of each face, which is exact for a force that is linear in each cell. */
export function givenForce(mesh: Subdomain, force: readonly Property[]): BodyForce {
  const { inner, innerGeometry, boundary, centres } = mesh;
  const points = new Float64Array(3);
  const workTo = (faceCentres: Float64Array, f: number, cell: number, time: number): number => {
    for (let axis = 0; axis < 3; axis++)
      points[axis] = 0.5 * (faceCentres[3 * f + axis] + centres[3 * cell + axis]);
    let work = 0;
    for (let axis = 0; axis < force.length; axis++) {
      const strength = force[axis].constant ?? force[axis].at({ points, time }, 0, NaN);
      work += strength * (faceCentres[3 * f + axis] - centres[3 * cell + axis]);
    }
    return work;
  };
  return {
    stateAt: (time) => (force.some((part) => part.variesInTime) ? time : 0),
    addAtFaces(faceBodyForce, time) {
      for (let f = 0; f < inner.count; f++) {
        faceBodyForce[f] +=
          workTo(innerGeometry.centres, f, inner.owner[f], time) -
          workTo(innerGeometry.centres, f, inner.neighbour[f], time);
      }
      for (let f = 0; f < boundary.count; f++)
        faceBodyForce[inner.count + f] += workTo(boundary.centres, f, boundary.owner[f], time);
    },
  };
}

export interface Buoyancy {
  /** That of the temperature. */
  readonly equation: Equation;
  readonly diffusion: Laplacian;
  /** −ρβg [N/(m³ K)] */
  readonly lift: Float64Array;
  readonly reference: number;
  readonly gravity: readonly number[];
}

/** Boussinesq's lift (T − T₀), by the trapezoidal rule. The temperature is that of the whole mesh. */
export function buoyantForce(
  part: MeshPart,
  { equation, diffusion, lift, reference, gravity }: Buoyancy,
): BodyForce {
  const temperature = equation.field;
  const { inner, boundary, centres } = part.mesh;
  const d = new Float64Array(3);
  const lifts = Float64Array.from(inner.owner, (P, f) => {
    difference(d, centres, inner.neighbour[f], centres, P);
    return dot(lift, 0, d, 0);
  });
  const [owners, neighbours] = [inner.owner, inner.neighbour].map((cells) =>
    cells.map((cell) => part.wholeCell(cell)),
  );
  const strength = Math.hypot(...gravity);
  const down = Float64Array.from([0, 1, 2], (axis) => (gravity[axis] ?? 0) / strength);
  const onBoundary = new Float64Array(boundary.count);
  return {
    weight: strength > 0 ? { down, onBoundary } : undefined,
    stateAt: () => temperature.version,
    addAtFaces(faceBodyForce, time) {
      equation.update(time);
      const T = temperature.values;
      temperature.refreshHalo();
      for (let f = 0; f < lifts.length; f++)
        faceBodyForce[f] += lifts[f] * (0.5 * (T[owners[f]] + T[neighbours[f]]) - reference);
      const gradients = diffusion.isCorrected ? diffusion.gradients() : undefined;
      for (let f = 0; f < boundary.count; f++) {
        const inside = T[part.wholeCell(boundary.owner[f])];
        const face = part.wholeFace(inner.count + f) - part.whole.inner.count;
        difference(d, boundary.centres, f, centres, boundary.owner[f]);
        const onFace = face >= 0 ? diffusion.boundaryValue(face, gradients) : inside;
        faceBodyForce[inner.count + f] +=
          dot(lift, 0, d, 0) * (0.5 * (inside + onFace) - reference);
        onBoundary[f] = dot(lift, 0, down, 0) * (onFace - reference);
      }
    },
  };
}

/** The whole weight ρ g of a compressible fluid, by the trapezoidal rule. */
export function weightOf(density: VariableDensity, gravity: readonly number[]): BodyForce {
  const { mesh, values, reference } = density;
  const { inner, boundary, centres } = mesh;
  const [g, d] = [
    Float64Array.from([0, 1, 2], (axis) => reference * (gravity[axis] ?? 0)),
    new Float64Array(3),
  ];
  const strength = Math.hypot(...g);
  const onBoundary = new Float64Array(boundary.count);
  return {
    weight: strength > 0 ? { down: g.map((part) => part / strength), onBoundary } : undefined,
    stateAt: () => density.version,
    addAtFaces(faceBodyForce) {
      for (let f = 0; f < inner.count; f++) {
        difference(d, centres, inner.neighbour[f], centres, inner.owner[f]);
        faceBodyForce[f] +=
          0.5 * (values[inner.owner[f]] + values[inner.neighbour[f]]) * dot(g, 0, d, 0);
      }
      boundary.owner.forEach((P, f) => {
        difference(d, boundary.centres, f, centres, P);
        faceBodyForce[inner.count + f] += values[P] * dot(g, 0, d, 0);
        onBoundary[f] = values[P] * strength;
      });
    },
  };
}

// The terms of the momentum equation that mix its components.
import { ScalarField } from '../../fv/fields/scalar-field.js';
import { NetGradient } from '../../fv/flow/net-gradient.js';
import type { VectorField } from '../../fv/fields/vector-field.js';
import { GRADIENT_WIDTH } from '../../fv/gradients/cell-gradients.js';
import type { Property } from '../../fv/property.js';
import { findOutwardAreas } from '../../mesh/outward-areas.js';
import { restraintOf, type FlowPatch } from './patches.js';

/** Adds to −∂(force along `row`)/∂(velocity along `column`) in a cell [kg/s]. */
export type Stiffen = (cell: number, row: number, column: number, value: number) => void;

export interface CellForce {
  /** Adds one component of the force on each cell. Collective. */
  addTo?(out: Float64Array, axis: number, time: number): void;
  linearise?(stiffen: Stiffen, time: number): void;
}

/** The stress of slip walls and directed inlets is in their conditions, but not in their matrix. */
export function restraints(
  { mesh, components }: VectorField,
  patches: readonly FlowPatch[],
): CellForce {
  const { boundary, inner, dimensions } = mesh;
  const rules = patches.map((patch) => restraintOf(mesh, patch));
  const row = new Float64Array(3);
  return {
    linearise(stiffen) {
      boundary.patches.forEach(({ start, end }, k) => {
        for (let f = start; rules[k] && f < end; f++) {
          const conductance = components[0].diffusion.conductance(inner.count + f);
          for (let axis = 0; axis < dimensions; axis++) {
            rules[k]?.(row, f, axis);
            for (let column = 0; column < dimensions; column++)
              stiffen(boundary.owner[f], axis, column, conductance * row[column]);
          }
        }
      });
    },
  };
}

/** −μ u_r / r² in an axisymmetric flow. */
export function hoopStress(velocity: VectorField, viscosity: Property): CellForce {
  const { centres, volumes, cellCount, dimensions } = velocity.mesh;
  const outward = findOutwardAreas(velocity.mesh);
  const strength = (P: number, time: number): number =>
    (viscosity.constant ?? viscosity.at({ points: centres, time }, P, NaN)) / volumes[P];
  return {
    addTo(out, axis, time) {
      for (let P = 0; P < cellCount; P++)
        out[P] -= strength(P, time) * outward[3 * P + axis] * velocity.along(P, outward, P);
    },
    linearise(stiffen, time) {
      for (let P = 0; P < cellCount; P++) {
        for (let row = 0; row < dimensions; row++) {
          for (let column = 0; column < dimensions; column++)
            stiffen(
              P,
              row,
              column,
              strength(P, time) * outward[3 * P + row] * outward[3 * P + column],
            );
        }
      }
    },
  };
}

/** ∇·(μ∇uᵀ), which without divergence is (∇u)·∇μ, and so nothing if μ is uniform. */
export function transposedStress(
  { mesh, components }: VectorField,
  viscosity: Property,
): CellForce {
  const mu = new ScalarField('viscosity', mesh, []);
  const gradient = new NetGradient(
    mu,
    mesh.boundary.patches.map(() => 'free'),
  );
  return {
    addTo(out, axis, time) {
      if (axis === 0) {
        mu.assign(viscosity, time);
        gradient.compute();
      }
      const rises = gradient.fit.gradients;
      components.forEach(({ diffusion }, other) => {
        const gradients = diffusion.gradients();
        for (let P = 0; P < mesh.cellCount; P++)
          out[P] +=
            mesh.volumes[P] *
            rises[GRADIENT_WIDTH * P + other] *
            gradients[GRADIENT_WIDTH * P + axis];
      });
    },
  };
}

/** Fluid that a source adds at rest has to be brought up to speed. `sources` are volumes. */
export function injection(
  { mesh, components }: VectorField,
  sources: Float64Array,
  density: number,
): CellForce {
  const mass = (P: number): number => density * Math.max(0, sources[P]);
  return {
    addTo(out, axis) {
      for (let P = 0; P < mesh.cellCount; P++) out[P] -= mass(P) * components[axis].field.values[P];
    },
    linearise(stiffen) {
      for (let P = 0; P < mesh.cellCount; P++)
        components.forEach((_, axis) => stiffen(P, axis, axis, mass(P)));
    },
  };
}

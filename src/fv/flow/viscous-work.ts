import {
  type Operand,
  derivative,
  withScratch,
  inCells,
  onInnerFaces,
} from '../fields/formulas.js';
import type { VectorField } from '../fields/vector-field.js';
import { findTilts } from '../phases/oblique.js';
import type { FlowFaces } from './faces.js';
import type { Viscosity } from './viscous-stress.js';

/**
 * The work of the viscous stress, τ·u = μ ∇K + μ (u·∇u − ⅔ u ∇·u) for K = ½ u². Across a face, the first part
 * takes the conductance that the momentum has, wall functions included. Methods are collective.
 */
export class ViscousWork {
  private readonly tilts?: Float64Array;

  constructor(
    private readonly velocity: VectorField,
    private readonly faces: FlowFaces,
    private readonly viscosity: Viscosity,
  ) {
    this.tilts = findTilts(faces, faces.areas());
    for (const { diffusion } of velocity.components) diffusion.gradients();
  }

  /** Adds to a face array the energy that the stress takes out of each owner [W]. `energies` is K, with a fresh halo. */
  addOutflows(out: Float64Array, energies: Float64Array): void {
    const { velocity, faces, tilts } = this;
    const { mesh, components } = velocity;
    const { inner, boundary } = mesh;
    const { shear: mu } = this.viscosity;
    const gradients = components.map(({ diffusion }) => diffusion.gradients());
    const slope = (i: number, j: number): Operand =>
      gradients[i] && gradients[j] ? derivative(gradients[i], j) : 0;
    const [u, v = 0, w = 0] = velocity.values;
    withScratch(() => {
      const [vector, flux] = [components.map(() => mesh.newCellArray()), faces.newArray()];
      velocity.values.forEach(
        (own, i) =>
          inCells(
            mesh,
          )`${vector[i]} = ${mu} * (${u} * ${slope(i, 0)} + ${v} * ${slope(i, 1)} + ${w} * ${slope(i, 2)}
            - ${2 / 3} * ${own} * (${slope(0, 0)} + ${slope(1, 1)} + ${slope(2, 2)}))`,
      );
      velocity.project(flux, vector, faces.areas(), faces);
      onInnerFaces(mesh)`${out} -= ${flux}`;
      if (!tilts) return;
      vector.forEach(
        (part, i) =>
          inCells(
            mesh,
          )`${part} = ${mu} * (${u} * ${slope(0, i)} + ${v} * ${slope(1, i)} + ${w} * ${slope(2, i)})`,
      );
      velocity.project(flux, vector, tilts, faces);
      onInnerFaces(mesh)`${out} += ${flux}`;
    });
    const [{ diffusion: first }] = components;
    for (let f = 0; f < inner.count; f++)
      out[f] -= first.conductance(f) * (energies[inner.neighbour[f]] - energies[inner.owner[f]]);
    components.forEach(({ diffusion }, axis) => {
      const used = diffusion.isCorrected ? gradients[axis] : undefined;
      for (let f = 0; f < boundary.count; f++)
        out[inner.count + f] -=
          diffusion.boundaryInflow(f, used) * diffusion.boundaryValue(f, used);
    });
  }
}

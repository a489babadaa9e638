import { assign, inCells } from '../fields/formulas.js';
import type { VectorField } from '../fields/vector-field.js';
import type { VectorTerm } from '../vector-equation.js';
import { type Term, Stale } from './term.js';

/** A force on each cell that is linear in its own velocity: `forces` − `resistances` u. Whoever uses it fills both in. */
export class CellForces implements VectorTerm {
  /** For each component [N]. */
  readonly forces: readonly Float64Array[];
  /** [kg/s] */
  readonly resistances: Float64Array;

  constructor(private readonly velocity: VectorField) {
    const { mesh, components } = velocity;
    this.forces = components.map(() => mesh.newOwnedArray());
    this.resistances = mesh.newOwnedArray();
  }

  clear(): void {
    for (const values of [...this.forces, this.resistances]) assign(values, 0);
  }

  component(axis: number): Term[] {
    const { forces, resistances, velocity } = this;
    const { mesh, values } = velocity.components[axis].field;
    return [
      {
        dependence: { variesInTime: true, variesWithField: true },
        keepsMatrix: false,
        update: () => Stale.matrix,
        addTo: (out, sign) =>
          inCells(mesh)`${out} += ${sign} * (${forces[axis]} - ${resistances} * ${values})`,
        linearise: ({ diagonal }, sign) => inCells(mesh)`${diagonal} -= ${sign} * ${resistances}`,
      },
    ];
  }
}

import { versionOf, type CellField } from '../../../fv/fields/derived-field.js';
import {
  inCells,
  inCellsAndHalo,
  onInnerFaces,
  release,
  sumInto,
} from '../../../fv/fields/formulas.js';
import type { VectorField } from '../../../fv/fields/vector-field.js';
import type { FlowFaces } from '../../../fv/flow/faces.js';
import { Stale } from '../../../fv/terms/term.js';
import type { VectorTerm } from '../../../fv/vector-equation.js';
import { newCoefficients, SYMMETRIC, releaseCoefficients } from '../../../linear/sparsity.js';

/**
 * The viscous stress that one fluid passes to another across a sharp interface. Each fluid's own stress
 * ends where the fluid does. What the sum of those lacks of the mixture's viscosity, at each face, acts on
 * the mixture's velocity. That is of second order where the fractions are smooth. Methods are collective.
 */
export class InterfacialShear {
  /** The viscosity that is lacking, times |S|² / S·d [kg/s]. */
  readonly conductances: Float64Array;
  /** Their sum over the faces of each cell. */
  private readonly diagonals: Float64Array;
  private readonly forces: readonly Float64Array[];
  private fluids: readonly Fluid[] = [];
  private version = -1;

  constructor(private readonly faces: FlowFaces) {
    const { mesh } = faces;
    [this.conductances, this.diagonals] = [faces.newArray(), mesh.newCellArray()];
    this.forces = Array.from({ length: mesh.dimensions }, () => mesh.newCellArray());
  }

  /** The part of the force that a fluid with these `fractions` takes. */
  termFor(fractions: Float64Array): VectorTerm {
    const { mesh } = this.faces;
    return {
      component: (axis) => [
        {
          dependence: { variesInTime: true, variesWithField: true },
          keepsMatrix: false,
          update: () => Stale.matrix,
          addTo: (out, sign) =>
            inCells(mesh)`${out} += ${sign} * ${fractions} * ${this.findForces()[axis]}`,
          linearise: ({ diagonal }, sign) =>
            inCells(mesh)`${diagonal} -= ${sign} * ${fractions} * ${this.diagonals}`,
        },
      ],
    };
  }

  /** Follows the fractions. */
  update(fluids: readonly Fluid[]): void {
    const { faces, conductances } = this;
    const { mesh } = faces;
    const [w] = faces.all;
    [this.fluids, this.version] = [fluids, -1];
    const mixed = mesh.newCellArray();
    sumInto(
      mixed,
      fluids.map(({ viscosities }) => viscosities.shear.values),
    );
    [mixed, ...fluids.map(({ viscosities }) => viscosities.shear.values)].forEach((mu, k) => {
      const [own, other] = [faces.atOwner(mu), faces.atNeighbour(mu)];
      onInnerFaces(mesh)`${conductances} = max(0, ${k ? conductances : 0}
        + ${k ? -1 : 1} * ${faces.areaOverDistance} * ${own} * ${other} / (${w} * ${other} + (1 - ${w}) * ${own}))`;
    });
    const matrix = newCoefficients(mesh.sparsity, SYMMETRIC);
    faces.addLaplacian(matrix, 1, conductances);
    inCells(mesh)`${this.diagonals} = ${matrix.diagonal}`;
    releaseCoefficients(matrix);
    release(mixed);
  }

  /** Each component, on all the fluids of a cell [N]. The velocities' halos are fresh. */
  private findForces(): readonly Float64Array[] {
    const { faces, fluids, forces } = this;
    const { mesh } = faces;
    const version = versionOf(fluids.map(({ velocity }) => velocity.shared));
    if (version === this.version) return forces;
    this.version = version;
    const [u, whole] = [mesh.newCellArray(), mesh.newCellArray()];
    sumInto(
      whole,
      fluids.map(({ regularisedFraction }) => regularisedFraction),
    );
    forces.forEach((force, axis) => {
      fluids.forEach(
        ({ regularisedFraction: alpha, velocity }, k) =>
          inCellsAndHalo(
            mesh,
          )`${u} = ${k ? u : 0} + ${alpha} / ${whole} * ${velocity.values[axis]}`,
      );
      faces.addInflows(force.fill(0), 1, this.conductances, u);
    });
    release(u, whole);
    return forces;
  }
}

interface Fluid {
  readonly velocity: VectorField;
  readonly regularisedFraction: Float64Array;
  readonly viscosities: { readonly shear: CellField };
}

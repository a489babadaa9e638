import type { Coefficients } from '../linear/sparsity.js';
import { Equation, type SignedTerm } from './equation.js';
import { derivative, inCells } from './fields/formulas.js';
import type { VectorField } from './fields/vector-field.js';
import type { Gradients } from './gradients/cell-gradients.js';
import type { Term } from './terms/term.js';

/** Adds to −∂(force along `row`)/∂(velocity along `column`) in a cell [kg/s]. */
export type AddToBlock = (cell: number, row: number, column: number, value: number) => void;

/** A term of a vector equation, integrated over each cell. */
export interface VectorTerm {
  /** The scalar terms whose sum it is, for one component. */
  component(axis: number): Term[];
  /** Adds its implicit part that the components' shared matrix lacks. */
  linearise?(add: AddToBlock): void;
}

/** The term ρ V ∂u/∂t. */
export interface Inertia {
  /** [kg/m³] */
  readonly density: number;
  /** The volume that is accelerated in each cell [m³]. */
  readonly volumes: Float64Array;
  /** For each component, the old value u⁰ in ∂u/∂t = rate (u − u⁰). Left out in a steady case. */
  readonly oldValues?: readonly Float64Array[];
}

export type SignedVectorTerm = { readonly term: VectorTerm; readonly sign: number };

/** ρ V ∂u/∂t = the sum of some terms. The components share one matrix. Methods are collective. */
export class VectorEquation {
  /** The force that is left over in each cell, for each component [N]. */
  readonly residuals: readonly Float64Array[];
  private readonly components: readonly Equation[];

  constructor(
    readonly field: VectorField,
    private readonly inertia: Inertia,
    private readonly terms: readonly SignedVectorTerm[],
  ) {
    const termsOf = (axis: number): SignedTerm[] =>
      terms.flatMap(({ term, sign }) => term.component(axis).map((part) => ({ term: part, sign })));
    this.components = field.components.map(
      (own, axis) => new Equation(own.field, undefined, termsOf(axis)),
    );
    this.residuals = field.components.map(() => field.mesh.newCellArray());
  }

  /** Brings the coefficients and conditions to `time`, and refreshes the field's halo. */
  update(time: number): void {
    const { field, components } = this;
    const { diffusion } = field.components[0];
    for (const equation of components) equation.update(time);
    field.share(time);
    // A viscosity may follow the gradients, which can be read only now.
    const { version } = diffusion;
    if (diffusion.dependence.inputs?.length) diffusion.update(time);
    if (diffusion.version === version) return;
    for (const equation of components) equation.update(time);
    field.share(time, true);
  }

  /** Fills in the residuals, less any `gradient` in cells of the given `volumes`, as of the pressure. */
  findResiduals(rate: number, gradient?: Gradients, volumes = this.inertia.volumes): void {
    const { density, volumes: V, oldValues } = this.inertia;
    const formula = inCells(this.field.mesh);
    this.components.forEach((equation, axis) => {
      const [out, net, u] = [this.residuals[axis], equation.residual(), equation.field.values];
      const old = oldValues?.[axis];
      const push = gradient && derivative(gradient, axis);
      if (old && push)
        formula`${out} = ${net} - ${rate * density} * ${V} * (${u} - ${old}) - ${volumes} * ${push}`;
      else if (old) formula`${out} = ${net} - ${rate * density} * ${V} * (${u} - ${old})`;
      else formula`${out} = ${net} - ${volumes} * ${push ?? 0}`;
    });
  }

  /** Lends `use` the matrix that the components share. */
  withMatrix(rate: number, use: (matrix: Coefficients) => void): void {
    const { density, volumes } = this.inertia;
    this.components[0].withMatrix(0, (matrix) => {
      if (rate > 0) inCells(this.field.mesh)`${matrix.diagonal} += ${rate * density} * ${volumes}`;
      use(matrix);
    });
  }

  /** Adds the implicit parts that differ between the components, or mix them. */
  linearise(add: AddToBlock): void {
    for (const { term } of this.terms) term.linearise?.(add);
  }
}

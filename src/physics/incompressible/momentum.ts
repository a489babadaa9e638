import type { Convection } from '../../fv/convection/convection.js';
import { schemeFor } from '../../fv/convection/schemes.js';
import type { Equation } from '../../fv/equation.js';
import type { FaceFlux } from '../../fv/fields/face-flux.js';
import type { VectorField } from '../../fv/fields/vector-field.js';
import * as fvm from '../../fv/fvm.js';
import type { Gradients } from '../../fv/gradients/cell-gradients.js';
import { property } from '../../fv/property.js';
import { Stale, type Term } from '../../fv/terms/term.js';
import { allocate } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Coefficients } from '../../linear/sparsity.js';
import type { CellForce, Stiffen } from '../flow/cell-forces.js';
import { convectionOf } from './defaults.js';
import type { FlowSettings } from './schema.js';

/** ∇p − f, for whoever keeps it up to date. */
export interface Driving {
  readonly net: Gradients;
  /** Rises with each change. */
  readonly version: number;
}

/** The momentum equation, component by component. Its methods are collective. */
export class Momentum {
  readonly equations: readonly Equation[];
  /** The force that is left over in each cell, for each component [N]. */
  readonly residuals: readonly Float64Array[];
  /** That of the fluid in each cell [m³]. */
  readonly volumes: Float64Array;
  readonly convections: Convection[] = [];

  constructor(
    readonly velocity: VectorField,
    flux: FaceFlux,
    driving: Driving,
    private readonly forces: readonly CellForce[],
    { material: { density }, schemes, time }: FlowSettings,
    porosities?: Float64Array,
  ) {
    const { mesh, components } = velocity;
    this.volumes = porosities ? allocate(Float64Array, mesh.cellCount) : mesh.volumes;
    if (porosities) kernels.addProduct(this.volumes, 1, mesh.volumes, porosities, mesh.cellCount);
    const cellFactors = porosities && mesh.newCellArray();
    if (porosities) cellFactors?.set(porosities.map((porosity) => 1 / porosity));
    const scheme = schemeFor(convectionOf(schemes).convection, schemes.gradientLimiter);
    const rho = property(density, []);

    // ρ ∂u/∂t + (ρ/ε) ∇·(u u) − ∇·(μ∇u) = −ε (∇p − f), for the superficial velocity and a porosity ε
    this.equations = components.map(({ field: u, diffusion }, axis) => {
      const siblings = components.filter(({ field }) => field !== u);
      const options = {
        scheme,
        diffusion,
        factor: density,
        cellFactors,
        isAdvective: true,
        siblings,
      };
      const convection = (this.convections[axis] = fvm.div(flux, u, options));
      const storage = time ? fvm.ddt([rho], u) : fvm.steady(u);
      return storage.plus(convection).minus(diffusion).equals(this.pushing(driving, axis));
    });
    this.residuals = components.map(() => allocate(Float64Array, mesh.cellCount));
  }

  /** Brings the conditions to `time`, and refreshes the velocity's halo. */
  update(time: number): void {
    for (const equation of this.equations) equation.update(time);
    this.velocity.share(time);
  }

  /** Fills in the residuals. ∂u/∂t is rate (u − old value). */
  measure(rate: number, oldValues: readonly Float64Array[]): void {
    const { cellCount } = this.velocity.mesh;
    this.equations.forEach((equation, axis) => {
      const [residual, oldValue] = [this.residuals[axis], oldValues[axis]];
      const capacity = oldValue && equation.capacity;
      kernels.subtractStorage(
        residual,
        equation.residual(),
        equation.field.values,
        rate,
        capacity,
        oldValue,
        cellCount,
      );
    });
  }

  /** Lends `use` the matrix that the components share. Only a short step can do without upwinding. */
  withMatrix(rate: number, isShortStep: boolean, use: (matrix: Coefficients) => void): void {
    this.convections[0].isMonotone = !isShortStep;
    this.equations[0].withMatrix(rate, use);
  }

  /** What that matrix leaves out, but for the drag of pores. */
  linearise(stiffen: Stiffen, time: number): void {
    for (const force of this.forces) force.linearise?.(stiffen, time);
  }

  private pushing(driving: Driving, axis: number): Term {
    const { volumes, forces } = this;
    let known = { version: -1, time: 0 };
    return {
      dependence: { variesInTime: true, variesWithField: false },
      keepsMatrix: true,
      update(time) {
        const isNew = known.version !== driving.version || known.time !== time;
        known = { version: driving.version, time };
        return isNew ? Stale.values : Stale.nothing;
      },
      addTo(out, sign) {
        kernels.addGradient(out, -sign, volumes, driving.net, axis, volumes.length);
        for (const force of forces) force.addTo?.(out, axis, known.time);
      },
      linearise() {},
    };
  }
}

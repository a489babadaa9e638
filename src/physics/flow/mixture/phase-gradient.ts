import { derivative, inCells, onFaces } from '../../../fv/fields/formulas.js';
import { ScalarField } from '../../../fv/fields/scalar-field.js';
import type { State } from '../../../fv/fields/state.js';
import { conserveMomentum } from '../../../fv/flow/conservation.js';
import { findImbalances, type Forces } from '../../../fv/flow/imbalances.js';
import {
  NetGradient,
  type NormalGradient,
  type PressureRule,
} from '../../../fv/flow/net-gradient.js';
import {
  GRADIENT_WIDTH,
  exchangeGradients,
  type Gradients,
} from '../../../fv/gradients/cell-gradients.js';
import { interpolationOn } from '../../../fv/interpolation.js';
import type { Phase } from '../phase.js';

/**
 * A phase's net gradient: ∇p less all that it may balance, which is weight, the pressure of grains and
 * drag. It is for unit volume of the phase. Methods are collective.
 */
export class PhaseGradient {
  /** Each component, in the cells [Pa/m]. */
  readonly inCells: readonly Float64Array[];
  /** Its integral across each face [Pa]. */
  readonly facePressureJump: Float64Array;
  private readonly gradient: NetGradient;
  private readonly forces: Forces & { readonly faceBodyForce: Float64Array };
  private readonly imbalances: Float64Array;

  constructor(
    private readonly phase: Phase,
    rules: readonly PressureRule[],
    state: State,
  ) {
    const { mesh, faces, name, velocity } = phase;
    this.inCells = velocity.components.map(() => mesh.newCellArray());
    [this.facePressureJump, this.imbalances] = [faces.newArray(), faces.newArray()];
    // A jump is fitted as the opposite of a body force, with no pressure beside it.
    const faceBodyForce = faces.newArray();
    this.gradient = new NetGradient(new ScalarField('', mesh, []), rules, faceBodyForce);
    this.forces = {
      net: mesh.newCellArray(GRADIENT_WIDTH),
      faceBodyForce,
      boundaryPressures: this.gradient.boundaryValues,
    };
    this.inCells.forEach((part, axis) => state.add(`netGradient.${name}.${axis}`, part));
    state.add(`netRise.${name}`, this.facePressureJump, { on: 'faces' });
  }

  /** Sets the phase's flux by momentum interpolation, with these `gradients` in the cells and `jumps` on the faces. */
  interpolate(rate: number, gradients = this.inCells, jumps = this.facePressureJump): void {
    const { forces, imbalances } = this;
    const { mesh, interpolation, levels } = this.phase;
    gradients.forEach(
      (gradient, axis) => inCells(mesh)`${derivative(forces.net, axis)} = ${gradient}`,
    );
    exchangeGradients(mesh, forces.net);
    onFaces(mesh)`${forces.faceBodyForce} = -${jumps}`;
    findImbalances(imbalances, 'rhieChow', interpolation.faces, forces);
    interpolation.respond(imbalances, { rate, oldValue: levels?.deviations.oldValue }, 0);
  }

  /** The gradient in each cell that fits the `jumps` across its faces. It is lent until the next call. */
  fit(jumps: Float64Array, normalGradient?: NormalGradient): Gradients {
    onFaces(this.phase.mesh)`${this.forces.faceBodyForce} = -${jumps}`;
    return this.gradient.compute(normalGradient);
  }

  /** The same, made to conserve momentum. */
  fitConservatively(jumps: Float64Array): Gradients {
    const { mesh, faces } = this.phase;
    const gradients = this.fit(jumps);
    if (!interpolationOn(mesh).skews) return gradients;
    exchangeGradients(mesh, gradients);
    conserveMomentum(faces, { ...this.forces, net: gradients });
    return gradients;
  }
}

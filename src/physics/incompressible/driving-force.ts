import type { FaceFlux } from '../../fv/fields/face-flux.js';
import type { ScalarField } from '../../fv/fields/scalar-field.js';
import { conserveMomentum } from '../../fv/flow/conservation.js';
import type { FlowFaces } from '../../fv/flow/faces.js';
import type { Forces } from '../../fv/flow/imbalances.js';
import { NetGradient, type PressureRule } from '../../fv/flow/net-gradient.js';
import type { VectorField } from '../../fv/fields/vector-field.js';
import { exchangeGradients, type Gradients } from '../../fv/gradients/cell-gradients.js';
import type { Property } from '../../fv/property.js';
import { clear, copy } from '../../kernels/kernels.js';
import type { BodyForce } from './body-forces.js';
import type { Driving } from './momentum.js';
import type { OpenPressures } from './open-pressures.js';
import { PorousDrag, type Pores } from './porous.js';

export interface DrivingParts {
  readonly faces: FlowFaces;
  readonly rules: readonly PressureRule[];
  readonly pressure: ScalarField;
  readonly velocity: VectorField;
  readonly openPressures: OpenPressures;
  readonly bodyForces: readonly BodyForce[];
  readonly pores?: Pores;
  readonly fluid: { density: number; viscosity: Property };
}

/** The pressure gradient, less all the forces that it may balance: ∇p − f + R u. Collective. */
export class DrivingForce implements Driving, Forces {
  version = 0;
  readonly net: Gradients;
  /** Those of the body forces and of the drag. */
  readonly works?: Float64Array;
  readonly boundaryPressures: Float64Array;
  readonly drag?: PorousDrag;
  readonly gradient: NetGradient;
  private known = { forces: '', all: '' };

  constructor(private readonly parts: DrivingParts) {
    const { faces, pressure, rules, bodyForces, pores } = parts;
    this.gradient = new NetGradient(
      pressure,
      rules,
      bodyForces.length > 0 ? faces.newArray() : undefined,
    );
    this.net = this.gradient.fit.gradients;
    this.boundaryPressures = this.gradient.boundaryValues;
    this.drag =
      pores && new PorousDrag(pores, faces, parts.velocity, this.gradient.fit, parts.fluid);
    this.works = pores ? faces.newArray() : this.gradient.works;
  }

  /** `means` and the velocity's halo must be fresh. */
  update(time: number, means: FaceFlux): void {
    const { gradient, drag, works, known } = this;
    const { pressure, velocity, openPressures, bodyForces } = this.parts;
    const forces = bodyForces.map((force) => force.stateAt(time)).join();
    const followsVelocity = drag || !openPressures.isEmpty;
    const all = [
      forces,
      pressure.version,
      ...(followsVelocity ? [velocity.version, time] : []),
    ].join();
    if (all === known.all) return;
    this.known = { forces, all };
    this.version++;

    if (gradient.works && forces !== known.forces) {
      clear(gradient.works);
      for (const force of bodyForces) force.addWorks(gradient.works, time);
    }
    openPressures.find(this.boundaryPressures, means, time);
    gradient.compute();
    if (drag && works) {
      if (gradient.works) copy(works, gradient.works);
      else clear(works);
      drag.addTo(this.net, works, time);
    }
    exchangeGradients(pressure.mesh, this.net);
    conserveMomentum(this.parts.faces, this, drag?.atFaces);
  }
}

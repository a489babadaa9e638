import { assign } from '../../../fv/fields/formulas.js';
import { conserveMomentum } from '../../../fv/flow/conservation.js';
import type { Forces } from '../../../fv/flow/imbalances.js';
import { NetGradient } from '../../../fv/flow/net-gradient.js';
import { exchangeGradients, type Gradients } from '../../../fv/gradients/cell-gradients.js';
import type { BodyForce, Weight } from '../body-forces.js';
import type { Compression } from '../compressible/compression.js';
import type { Flow } from '../flow.js';
import type { Phase } from '../phase.js';
import { PorousDrag } from './porous-drag.js';

/** The pressure gradient, less all the forces that it may balance: ∇p − f + R u. Collective. */
export class DrivingForce implements Forces {
  readonly net: Gradients;
  /** ∫ (f − R u)·dx across each face [Pa]. */
  readonly faceBodyForce?: Float64Array;
  readonly boundaryPressures: Float64Array;
  readonly drag?: PorousDrag;
  readonly gradient: NetGradient;
  readonly weight?: Weight;
  private known = { forces: '', all: '' };

  constructor(
    private readonly flow: Pick<
      Flow,
      'faces' | 'rules' | 'pressure' | 'openPressures' | 'pores'
    > & { readonly compression?: Compression },
    private readonly fluid: Phase,
    private readonly bodyForces: readonly BodyForce[],
  ) {
    const { faces, pressure, rules, pores } = flow;
    this.gradient = new NetGradient(
      pressure,
      rules,
      bodyForces.length > 0 ? faces.newArray() : undefined,
    );
    this.net = this.gradient.fit.gradients;
    this.boundaryPressures = this.gradient.boundaryValues;
    this.drag = pores && new PorousDrag(pores, fluid, this.gradient.fit);
    this.faceBodyForce = pores ? faces.newArray() : this.gradient.faceBodyForce;
    this.weight = bodyForces.find((force) => force.weight)?.weight;
  }

  /** The fluid must have followed its velocity. */
  update(time: number): void {
    const { gradient, drag, faceBodyForce, known, bodyForces, fluid } = this;
    const { faces, pressure, openPressures, compression } = this.flow;
    const forces = bodyForces.map((force) => force.stateAt(time)).join();
    const followsVelocity = drag || !openPressures.isEmpty || compression;
    const all = [
      forces,
      pressure.version,
      ...(followsVelocity ? [fluid.velocity.version, time] : []),
    ].join();
    if (all === known.all) return;
    this.known = { forces, all };

    if (gradient.faceBodyForce && forces !== known.forces) {
      assign(gradient.faceBodyForce, 0);
      for (const force of bodyForces) force.addAtFaces(gradient.faceBodyForce, time);
    }
    this.findOpenPressures(time);
    this.boundaryPressures.set(openPressures.values);
    drag?.update();
    gradient.compute(
      drag && ((cell, normal) => -drag.inCells[cell] * fluid.velocity.along(cell, normal, 0)),
    );
    if (drag && faceBodyForce) {
      assign(faceBodyForce, gradient.faceBodyForce ?? 0);
      drag.addTo(this.net, faceBodyForce);
    }
    exchangeGradients(pressure.mesh, this.net);
    conserveMomentum(faces, this, drag?.atFaces);
  }

  private findOpenPressures(time: number): void {
    const { weight, fluid } = this;
    const { openPressures, compression } = this.flow;
    const { values } = openPressures;
    const { means } = fluid.interpolation;
    openPressures.impose(time);
    openPressures.subtractDynamicPressure(
      means,
      (f, energy) => compression?.inlets.meanDensity(f, values[f], energy) ?? fluid.density,
    );
    if (weight) openPressures.addHeads(weight.down, (f) => weight.onBoundary[f]);
    compression?.inlets.imposePressures(values);
    compression?.outlets.update(values, means);
  }
}

import { schemeFor } from '../../fv/convection/schemes.js';
import type { Equation } from '../../fv/equation.js';
import { FaceFlux } from '../../fv/fields/face-flux.js';
import { ScalarField } from '../../fv/fields/scalar-field.js';
import { conserveMomentum } from '../../fv/flow/conservation.js';
import { findImbalances, type Forces } from '../../fv/flow/imbalances.js';
import { NetGradient } from '../../fv/flow/net-gradient.js';
import * as fvm from '../../fv/fvm.js';
import {
  exchangeGradients,
  GRADIENT_WIDTH,
  type Gradients,
} from '../../fv/gradients/cell-gradients.js';
import { interpolationOn } from '../../fv/interpolation.js';
import { CrossStress } from '../../fv/phases/cross-stress.js';
import { cellProperty } from '../../fv/property.js';
import { Explicit, Recorded } from '../../fv/terms/adapters.js';
import { clear, kernels } from '../../kernels/kernels.js';
import type { Coefficients } from '../../linear/sparsity.js';
import { hoopStress, restraints, type CellForce, type Stiffen } from '../flow/cell-forces.js';
import { pressureRule } from '../flow/patches.js';
import type { Phase } from './phase.js';
import type { MixtureSettings } from './schema.js';

/** Momentum goes with at most these many times the fraction upwind, and the fraction downwind. */
const MOST_CARRIED = { out: 2, in: 20 };

/** The terms of one phase's momentum that involve no other phase. Methods are collective. */
export class PhaseMomentum {
  /** The net gradient that would balance those terms, for each component. */
  readonly demands: readonly Float64Array[];
  /** What convection takes out of each cell, as of the last demands [N]. */
  readonly convected: readonly Float64Array[];
  /** That of the phase in each cell [m³]. */
  readonly volumes: Float64Array;
  /** The volume that carries momentum through each face. */
  readonly carried: FaceFlux;
  /** The volume that the velocity sweeps through each cell [m³/s]. */
  readonly throughflows: Float64Array;
  private readonly equations: readonly Equation[];
  private readonly forces: CellForce[];
  private readonly crossStress?: CrossStress;
  private readonly gradient: NetGradient;
  private readonly net: Forces & { readonly works: Float64Array };
  private readonly imbalances: Float64Array;
  private time = 0;

  constructor(
    readonly phase: Phase,
    areas: Float64Array,
    { schemes, granular }: MixtureSettings,
  ) {
    const { mesh, velocity, faces, flux, patches, setting, viscosities } = phase;
    const { components } = velocity;
    const newVector = (): Float64Array[] => components.map(() => mesh.newCellArray());
    [this.demands, this.convected] = [newVector(), newVector()];
    [this.volumes, this.throughflows] = [mesh.newCellArray(), mesh.newCellArray()];
    this.carried = new FaceFlux(mesh);
    this.imbalances = faces.newArray();
    this.forces = [restraints(velocity, patches)];
    if (mesh.multiplicity !== 1)
      this.forces.push(hoopStress(velocity, cellProperty(viscosities.shear)));
    const hasGrainStress = granular?.temperature !== 'none' || granular.friction.angle > 0;
    if (setting.viscosity || (phase.isGranular && hasGrainStress))
      this.crossStress = new CrossStress(faces, areas, velocity, flux, viscosities);

    // α ρ (∂u/∂t + u·∇u) − ∇·(μ∇u) = the rest of the stress − α × the net gradient
    const scheme = schemeFor(schemes.convection);
    this.equations = components.map(({ field: u, diffusion }, axis) => {
      const siblings = components.filter(({ field }) => field !== u);
      const options = { scheme, diffusion, factor: setting.density, isAdvective: true, siblings };
      const convection = new Recorded(fvm.div(this.carried, u, options), this.convected[axis]);
      const stress = new Explicit((out) => this.addOtherStresses(out, axis));
      return fvm.steady(u).plus(convection).minus(diffusion).equals(stress);
    });

    const works = faces.newArray();
    this.gradient = new NetGradient(
      new ScalarField('', mesh, []),
      patches.map(pressureRule),
      works,
    );
    const boundaryPressures = this.gradient.boundaryValues;
    this.net = { net: mesh.newCellArray(GRADIENT_WIDTH), works, boundaryPressures };
  }

  /** Follows a change in the presences, the viscosities or the flux. `total` is the mixture's. */
  update(time: number, total: FaceFlux): void {
    const { phase, volumes, carried, throughflows } = this;
    const { mesh, faces, velocity, presences, flux, facePresences, interpolation } = phase;
    const { cellCount, inner } = mesh;
    const isFirst = carried.version === 0;
    kernels.multiplyAndDot(volumes, presences, mesh.volumes, cellCount);
    const { out: mostOut, in: mostIn } = MOST_CARRIED;
    const across = [inner.owner, inner.neighbour, inner.count] as const;
    const flows = [flux.values, phase.surpluses, total.values] as const;
    kernels.findCarriedFluxes(carried.values, ...flows, presences, mostOut, mostIn, ...across);
    for (let face = inner.count; face < faces.count; face++)
      carried.values[face] =
        flux.values[face] * Math.min(facePresences[face], mostIn * presences[faces.all[1][face]]);
    carried.changed();
    if (this.crossStress || isFirst)
      for (const { diffusion } of velocity.components) diffusion.mediumChanged();
    this.time = time;
    this.follow();
    // Gradients are made on first use, which must not be among scratch arrays.
    if (isFirst) for (const { diffusion } of velocity.components) diffusion.gradients();

    const { stiffnesses } = interpolation.resistances;
    interpolation.means.findThroughflows(throughflows);
    if (this.crossStress) velocity.findViscousDiagonal(stiffnesses);
    else clear(stiffnesses);
    kernels.divideEach(stiffnesses, stiffnesses, presences, cellCount);
    kernels.combine(stiffnesses, 1, stiffnesses, phase.setting.density, throughflows, cellCount);
    kernels.divideEach(stiffnesses, stiffnesses, mesh.volumes, cellCount);
    mesh.exchange(stiffnesses);
  }

  /** Follows a change in the velocity. */
  follow(): void {
    const { velocity, faces, interpolation } = this.phase;
    velocity.changed();
    for (const equation of this.equations) equation.update(this.time);
    velocity.share(this.time);
    velocity.interpolate(interpolation.means.values, faces);
    interpolation.means.changed();
  }

  /** ∂u/∂t is `rate` times the distance from its old value. */
  findDemands(rate: number): void {
    const { phase, volumes } = this;
    const { cellCount } = phase.mesh;
    this.crossStress?.update();
    this.equations.forEach((equation, axis) => {
      const [demand, { oldValue }] = [this.demands[axis], phase.trends.velocities[axis]];
      const [inflow, u] = [equation.residual(), equation.field.values];
      kernels.subtractStorage(
        demand,
        inflow,
        u,
        rate * phase.inertia,
        volumes,
        oldValue,
        cellCount,
      );
      kernels.divideEach(demand, demand, volumes, cellCount);
    });
  }

  /** Lends `use` the matrix that the components share. */
  withMatrix(rate: number, use: (matrix: Coefficients) => void): void {
    this.equations[0].withMatrix(0, (matrix) => {
      const { diagonal } = matrix;
      kernels.combine(
        diagonal,
        1,
        diagonal,
        rate * this.phase.inertia,
        this.volumes,
        diagonal.length,
      );
      use(matrix);
    });
  }

  /** What that matrix leaves out. */
  linearise(stiffen: Stiffen): void {
    for (const force of this.forces) force.linearise?.(stiffen, this.time);
  }

  /** Sets the flux to what these net `gradients` in the cells and `rises` on the faces give it. */
  interpolate(rate: number, gradients: readonly Float64Array[], rises: Float64Array): void {
    const { net, imbalances } = this;
    const { mesh, faces, velocity, interpolation, trends } = this.phase;
    gradients.forEach((gradient, axis) =>
      kernels.packComponent(net.net, axis, GRADIENT_WIDTH, 1, gradient, mesh.cellCount),
    );
    exchangeGradients(velocity.mesh, net.net);
    kernels.combine(net.works, -1, rises, 0, rises, faces.count);
    findImbalances(imbalances, 'rhieChow', faces, net);
    interpolation.respond(imbalances, { rate, oldValue: trends.deviations.oldValue }, 0);
  }

  /** The gradient in each cell that fits the `rises` across its faces. */
  fit(rises: Float64Array): Gradients {
    kernels.combine(this.net.works, -1, rises, 0, rises, rises.length);
    return this.gradient.compute();
  }

  /** The same, made to conserve momentum. */
  gather(rises: Float64Array): Gradients {
    const { mesh, faces } = this.phase;
    const gradients = this.fit(rises);
    if (!interpolationOn(mesh).skews) return gradients;
    exchangeGradients(mesh, gradients);
    conserveMomentum(faces, { ...this.net, net: gradients });
    return gradients;
  }

  private addOtherStresses(out: Float64Array, axis: number): void {
    const stress = this.crossStress?.forces[axis];
    if (stress) kernels.combine(out, 1, out, 1, stress, this.phase.mesh.cellCount);
    for (const force of this.forces) force.addTo?.(out, axis, this.time);
  }
}

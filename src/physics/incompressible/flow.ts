import { FaceFlux } from '../../fv/fields/face-flux.js';
import { ScalarField } from '../../fv/fields/scalar-field.js';
import { Enclosures } from '../../fv/flow/enclosures.js';
import { FlowFaces } from '../../fv/flow/faces.js';
import { findImbalances } from '../../fv/flow/imbalances.js';
import { MomentumInterpolation } from '../../fv/flow/momentum-interpolation.js';
import type { PressureRule } from '../../fv/flow/net-gradient.js';
import { VectorField } from '../../fv/fields/vector-field.js';
import { isConstant, type Property } from '../../fv/property.js';
import { DOUBLE, kernels, SINGLE, type Precision } from '../../kernels/kernels.js';
import { lengthOf } from '../../mesh/extent.js';
import type { MeshPart } from '../../mesh/part.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { Doing, during } from '../../support/accounts.js';
import { hoopStress, injection, restraints, transposedStress } from '../flow/cell-forces.js';
import { areaOf, findOpenings } from '../flow/openings.js';
import { isOpen, pressureRule, streamCondition, type FlowPatch } from '../flow/patches.js';
import type { BodyForce } from './body-forces.js';
import { typicalValue } from './carried-scalar.js';
import { DrivingForce } from './driving-force.js';
import { MeanVelocity } from './mean-velocity.js';
import { Momentum } from './momentum.js';
import { OpenPressures } from './open-pressures.js';
import { Pores } from './porous.js';
import type { FlowSettings } from './schema.js';
import { Throughflow } from './throughflow.js';

export interface FlowParts {
  readonly part: MeshPart;
  readonly patches: readonly FlowPatch[];
  readonly flux: FaceFlux;
  readonly viscosity: Property;
  readonly bodyForces: readonly BodyForce[];
}

/** A time derivative is rate (value − old value). In a steady state the rate is 0, with no old values. */
export interface Storage {
  readonly rate: number;
  readonly velocities: readonly Float64Array[];
  /** That of the flux's deviations. */
  readonly oldValue?: Float64Array;
}

/** Where the volume over the boundary's area is below this share of the length, single precision loses the pressure. */
const SLENDER = 3e-3;

function isSlender(mesh: Subdomain, length: number): boolean {
  const area = mesh.sumOverPatches((f) => areaOf(mesh, f)).reduce((sum, part) => sum + part, 0);
  return mesh.totalVolume() < SLENDER * area * length;
}

/** The discrete equations of the flow, which every algorithm solves. Methods are collective. */
export class Flow {
  readonly mesh: Subdomain;
  readonly density: number;
  readonly faces: FlowFaces;
  readonly rules: readonly PressureRule[];
  readonly velocity: VectorField;
  readonly pressure: ScalarField;
  readonly flux: FaceFlux;
  readonly momentum: Momentum;
  readonly driving: DrivingForce;
  readonly interpolation: MomentumInterpolation;
  readonly throughflow: Throughflow;
  readonly openPressures: OpenPressures;
  readonly enclosures: Enclosures;
  readonly pores?: Pores;
  readonly meanVelocity?: MeanVelocity;
  /** A typical one [Pa s]. */
  readonly viscosity: number;
  /** The side of a cube of the same extent [m]. */
  readonly length: number;
  /** That of its matrices. Pores and long passages may resist a million times more than a cell does. */
  readonly precision: Precision;
  /** The volume that passes through each cell [m³/s]. */
  readonly throughflows: Float64Array;
  time = 0;
  storage: Storage = { rate: 0, velocities: [] };
  private readonly imbalances: Float64Array;
  /** The viscous term's diagonal [kg/s]. */
  private readonly friction: Float64Array;
  private interpolated = { version: -1, time: NaN };
  private stiffened = -1;
  private courant = { version: -1, rate: 0 };

  constructor(
    private readonly parts: FlowParts,
    readonly settings: FlowSettings,
  ) {
    const { part, patches, flux, viscosity, bodyForces } = parts;
    const mesh = (this.mesh = part.mesh);
    const density = (this.density = settings.material.density);
    const faces = (this.faces = new FlowFaces(mesh, patches.map(isOpen)));
    const rules = (this.rules = patches.map(pressureRule));
    this.flux = flux;
    // What enters an opening brings the speed of the cell inside, which does not hang on the pressure.
    const means = new FaceFlux(mesh);
    const pressure = (this.pressure = new ScalarField('pressure', mesh, []));
    const velocity = (this.velocity = new VectorField(
      'velocity',
      mesh,
      (axis, self) => patches.map((patch) => streamCondition(patch, axis, self, means)),
      { diffusivity: [viscosity], key: ['material', 'viscosity'] },
      settings.schemes,
    ));
    const openings = findOpenings(mesh, patches);
    this.enclosures = new Enclosures(mesh, faces.open);
    this.throughflow = new Throughflow(part, openings, this.enclosures, velocity, settings);
    const isPorous = Object.values(settings.zones).some((zone) => zone.porous);
    const pores = (this.pores = isPorous ? new Pores(mesh, settings.zones) : undefined);
    this.viscosity = typicalValue(viscosity, pressure);
    this.length = lengthOf(mesh);
    this.precision = pores || isSlender(mesh, this.length) ? DOUBLE : SINGLE;
    const weight = bodyForces.find((force) => force.weight)?.weight;
    const openPressures = (this.openPressures = new OpenPressures(
      openings,
      velocity,
      density,
      weight,
    ));
    this.meanVelocity = settings.meanVelocity && new MeanVelocity(mesh, settings.meanVelocity);
    const fluid = { density, viscosity };
    this.driving = new DrivingForce({
      faces,
      rules,
      pressure,
      velocity,
      openPressures,
      bodyForces,
      pores,
      fluid,
    });

    const forces = [restraints(velocity, patches)];
    if (mesh.multiplicity !== 1) forces.push(hoopStress(velocity, viscosity));
    if (viscosity.constant === undefined) forces.push(transposedStress(velocity, viscosity));
    if (settings.massSource !== undefined)
      forces.push(injection(velocity, this.throughflow.sources, density));
    this.momentum = new Momentum(velocity, flux, this.driving, forces, settings, pores?.porosities);

    const inertias = mesh.newCellArray().fill(density);
    pores?.porosities.forEach((porosity, cell) => (inertias[cell] /= porosity));
    const resistances = {
      inertias,
      stiffnesses: mesh.newCellArray(),
      drags: this.driving.drag?.atFaces,
    };
    this.interpolation = new MomentumInterpolation(faces, flux, resistances, means);
    this.imbalances = faces.newArray();
    [this.friction, this.throughflows] = [mesh.newCellArray(), mesh.newCellArray()];
  }

  /** Brings all but the flux into line with the velocity, the pressure and the time. */
  update(): void {
    during(Doing.assembly, () => {
      this.interpolateVelocity();
      this.driving.update(this.time, this.interpolation.means);
    });
  }

  /** Brings the flux into line too, but for `damping`. */
  updateFlux(damping = 0): void {
    const { imbalances, settings } = this;
    this.update();
    during(Doing.assembly, () => {
      this.findStiffnesses();
      findImbalances(imbalances, settings.schemes.interpolation, this.faces, this.driving);
      this.interpolation.respond(imbalances, this.storage, damping);
    });
  }

  /** Finds the forces that are left over, with the flux as it is. */
  measureMomentum(): void {
    this.update();
    const { momentum, storage, density, viscosity, length } = this;
    during(Doing.assembly, () => {
      momentum.measure(storage.rate, storage.velocities);
      const resistances = { inertia: density * storage.rate, least: viscosity / length ** 2 };
      this.meanVelocity?.addTo(momentum, this.time, resistances);
    });
  }

  /** They come from the interpolated velocity, so the flux is a plain function of the fields. */
  findStiffnesses(): void {
    const { mesh, friction, throughflows, momentum } = this;
    const {
      means,
      resistances: { inertias, stiffnesses },
    } = this.interpolation;
    this.interpolateVelocity();
    if (this.stiffened === means.version) return;
    if (this.stiffened < 0 || !isConstant(this.parts.viscosity))
      this.velocity.findViscousDiagonal(friction);
    this.stiffened = means.version;
    means.findThroughflows(throughflows);
    kernels.findStiffnesses(
      stiffnesses,
      friction,
      inertias,
      throughflows,
      momentum.volumes,
      mesh.cellCount,
    );
    mesh.exchange(stiffnesses);
  }

  /** The Courant number of a step of 1 s. At the start, the boundary's own speed has to stand in. */
  courantRate(isStart = false): number {
    const { mesh, throughflows, throughflow } = this;
    const { boundary, volumes, cellCount } = mesh;
    this.findStiffnesses();
    if (this.courant.version === this.stiffened && !isStart) return this.courant.rate;
    let rate = kernels.largestRatio(throughflows, this.momentum.volumes, cellCount);
    for (let f = 0; isStart && f < boundary.count; f++) {
      rate = Math.max(rate, (throughflow.speed * areaOf(mesh, f)) / volumes[boundary.owner[f]]);
    }
    rate = mesh.comm.max(rate);
    if (!isStart) this.courant = { version: this.stiffened, rate };
    return rate;
  }

  private interpolateVelocity(): void {
    const { velocity, time, throughflow, flux } = this;
    const { means } = this.interpolation;
    if (this.interpolated.version === velocity.version && this.interpolated.time === time) return;
    const isFirst = this.interpolated.time !== time;
    this.interpolated = { version: velocity.version, time };
    throughflow.update(time);
    throughflow.impose(means.boundary);
    if (isFirst) {
      throughflow.impose(flux.boundary);
      flux.changed();
    }
    this.momentum.update(time);
    velocity.interpolate(means.values, this.faces);
    means.changed();
  }
}

import { type CellField, DerivedField } from '../../../fv/fields/derived-field.js';
import type { FaceFlux } from '../../../fv/fields/face-flux.js';
import { sumOfCells, inCells } from '../../../fv/fields/formulas.js';
import { State } from '../../../fv/fields/state.js';
import { findImbalances } from '../../../fv/flow/imbalances.js';
import { ShockViscosity } from '../../../fv/flow/shock-viscosity.js';
import { fieldProperty, property } from '../../../fv/property.js';
import { DOUBLE, SINGLE, type Precision } from '../../../linear/precision.js';
import type { Coefficients } from '../../../linear/sparsity.js';
import type { MeshPart } from '../../../mesh/part.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import { Doing, during } from '../../../support/accounts.js';
import type { FlowSettings } from '../../incompressible/schema.js';
import type { BodyForce } from '../body-forces.js';
import { areaOf } from '../boundaries/openings.js';
import type { FlowPatch } from '../boundaries/patches.js';
import { Compression } from '../compressible/compression.js';
import type { CompressibleParts } from '../compressible/parts.js';
import { Continuity } from '../continuity.js';
import { algorithmOf } from '../defaults.js';
import { Flow, type Carrier } from '../flow.js';
import { injection } from '../momentum.js';
import { Phase } from '../phase.js';
import type { ScalarEquation } from '../transported-scalar.js';
import type { Eddies } from '../turbulence/eddies.js';
import { Turbulence, type TurbulenceParts } from '../turbulence/turbulence.js';
import { WallFunction } from '../turbulence/wall-function.js';
import { givenViscosity, turbulentViscosity } from '../viscosity.js';
import { DrivingForce } from './driving-force.js';
import { MeanVelocity } from './mean-velocity.js';
import { Throughflow } from './throughflow.js';

export interface OneFluidParts {
  readonly part: MeshPart;
  readonly patches: readonly FlowPatch[];
  readonly flux: FaceFlux;
  readonly bodyForces: readonly BodyForce[];
  /** On the whole mesh. */
  readonly heat?: ScalarEquation;
  readonly compressible?: CompressibleParts;
  readonly eddies?: Eddies;
  /** N² / Pr_t, for the buoyancy frequency N [1/s²]. */
  readonly stratification?: CellField;
}

const VISCOSITY = ['material', 'viscosity'];
/** Where the volume over the boundary's area is below this share of the length, single precision loses the pressure. */
const SLENDER = 3e-3;

function isSlender(mesh: Subdomain, length: number): boolean {
  const area = mesh.sumOverPatches((f) => areaOf(mesh, f)).reduce((sum, part) => sum + part, 0);
  return mesh.totalVolume() < SLENDER * area * length;
}

/** A flow of one phase. Its flux is a function of its fields, as acceleration needs. Methods are collective. */
export class OneFluid extends Flow<FlowSettings> {
  readonly fluid: Phase;
  readonly phases: readonly Phase[];
  readonly continuity: Continuity;
  readonly turbulence?: Turbulence;
  readonly compression?: Compression;
  readonly driving: DrivingForce;
  readonly throughflow: Throughflow;
  readonly meanVelocity?: MeanVelocity;
  /** That of its matrices. Pores and long passages may resist a million times more than a cell does. */
  readonly precision: Precision;
  readonly hasThermalViscosity: boolean;
  private readonly imbalances: Float64Array;
  /** The time that the fields were last brought to. */
  private readonly clock = { time: 0, version: 0 };
  /** The versions from which things were last derived. */
  private readonly known = { density: -1, velocity: -1, diagonal: -1, courant: -1, viscosity: -1 };
  private readonly found = { courantRate: 0, viscosity: 0 };

  constructor(
    { part, patches, flux, bodyForces, heat, compressible, eddies, stratification }: OneFluidParts,
    settings: FlowSettings,
  ) {
    super(part, patches, settings, flux, settings.time && new State(part));
    const { mesh, faces, pores, clock } = this;
    const { density } = settings.material;
    const viscosity =
      compressible?.viscosity ?? property(settings.material.viscosity, VISCOSITY, 'positive');
    const [temperature, variableDensity] = [heat?.equation.field, compressible?.density];
    const compression = (this.compression =
      compressible && heat && new Compression(this, compressible, heat));
    const sources = mesh.newOwnedArray();
    let turbulent: Pick<TurbulenceParts, 'wall' | 'viscosity'> | undefined;
    const fluid = (this.fluid = new Phase(this, {
      density,
      patches,
      flux,
      variableDensity,
      slopeShares: compression?.slopeShares,
      viscosity(velocity) {
        const own = givenViscosity(viscosity, VISCOSITY, { part, velocity, temperature, clock });
        if (!eddies) return own;
        const wall = new WallFunction(eddies.walls, {
          velocity,
          density,
          variableDensity,
          viscosity: own,
          clock,
        });
        turbulent = { wall, viscosity: own };
        return turbulentViscosity(own, density, eddies, wall, VISCOSITY, variableDensity?.values);
      },
      sources(velocity) {
        if (compression) return [(compression.shocks = new ShockViscosity(velocity, faces))];
        return settings.massSource === undefined ? [] : [injection(velocity, sources, density)];
      },
    }));
    this.phases = [fluid];
    const carriage = compression?.carriage ?? {
      flux,
      fraction: pores?.porosities,
      volumes: fluid.volumes,
    };
    if (eddies && turbulent)
      this.turbulence = new Turbulence(this, eddies, {
        ...turbulent,
        phase: fluid,
        carriage,
        stratification,
      });
    this.hasThermalViscosity = viscosity.variesWithField;
    this.continuity = new Continuity(
      faces,
      this.rules,
      variableDensity?.massFlux ?? flux,
      this.phases,
      sources,
      compression?.compressibility,
    );
    this.throughflow = new Throughflow(
      part,
      this.openings,
      this.continuity,
      fluid.velocity,
      settings,
      compression?.inlets,
    );
    this.precision = pores || isSlender(mesh, this.length) ? DOUBLE : SINGLE;
    this.meanVelocity = settings.meanVelocity && new MeanVelocity(mesh, settings.meanVelocity);
    this.driving = new DrivingForce(this, fluid, bodyForces);
    fluid.interpolation.resistances.drags = this.driving.drag?.atFaces;
    this.imbalances = faces.newArray();
    const role = algorithmOf(settings) === 'piso' ? 'kept' : 'guessed';
    this.state?.add('pressure', this.pressure.values, { role, owner: this.pressure });
  }

  carrier(): Carrier {
    const { flux, mesh, pores, compression } = this;
    if (compression) {
      const { flux: massFlux, volumes } = compression.carriage;
      const stored = new DerivedField(
        mesh,
        [compression.density],
        (values) => inCells(mesh)`${values} = ${volumes} / ${mesh.volumes}`,
      );
      return { flux: massFlux, fraction: fieldProperty(stored), density: this.fluid.density };
    }
    return {
      flux,
      fraction: pores && fieldProperty({ mesh, values: pores.porosities, version: 0 }),
    };
  }

  givenFlows(): { outflows: Float64Array; speed: number } {
    return { outflows: this.throughflow.fluxes, speed: this.throughflow.speed };
  }

  /** Brings all but the flux into line with the velocity, the pressure and the time. */
  update(): void {
    during(Doing.assembly, () => {
      this.followFields();
      this.driving.update(this.time);
    });
  }

  /** Brings the flux into line too, but for `damping`. */
  updateFlux(damping = 0): void {
    const { imbalances, settings, fluid, rate } = this;
    this.update();
    during(Doing.assembly, () => {
      this.findDiagonal();
      findImbalances(imbalances, settings.schemes.interpolation, this.faces, this.driving);
      fluid.interpolation.respond(
        imbalances,
        { rate, oldValue: fluid.levels?.deviations.oldValue },
        damping,
      );
    });
    this.followFlux();
  }

  /** Brings the mass flux of a compressible fluid into line with the flux and the temperature. */
  followFlux(): void {
    const { compression } = this;
    if (!compression) return;
    during(Doing.assembly, () => {
      this.followDensity();
      compression.followFlux(this.driving, this.fluid);
    });
  }

  /** Finds the forces that are left over, with the flux as it is. */
  measureMomentum(): void {
    this.update();
    this.followFlux();
    const { fluid, rate, length } = this;
    during(Doing.assembly, () => {
      fluid.momentum.equation.findResiduals(rate, this.driving.net, fluid.volumes);
      this.meanVelocity?.addTo(fluid, this.time, {
        inertia: fluid.density * rate,
        least: this.typicalViscosity() / length ** 2,
      });
    });
  }

  /** It comes from the interpolated velocity, so that the flux is a plain function of the fields. */
  findDiagonal(): void {
    const { fluid, known } = this;
    this.followFields();
    const version =
      fluid.interpolation.means.version +
      (this.turbulence?.eddies.version ?? 0) +
      known.density +
      1;
    if (known.diagonal !== version) fluid.findDiagonal();
    known.diagonal = version;
  }

  /** The harmonic mean over the volume [Pa s]. */
  typicalViscosity(): number {
    const { mesh, known, found } = this;
    const { shear, version } = this.fluid.viscosity;
    if (typeof shear === 'number') return shear;
    if (known.viscosity !== version)
      found.viscosity = mesh.totalVolume() / sumOfCells(mesh)`${mesh.volumes} / ${shear}`;
    known.viscosity = version;
    return found.viscosity;
  }

  /** The Courant number of a step of 1 s. At the start, the boundary's own speed has to stand in. */
  courantRate(isStart = false): number {
    const { mesh, throughflow, known, found, compression } = this;
    const { boundary, volumes } = mesh;
    this.findDiagonal();
    if (known.courant === known.diagonal && !isStart) return found.courantRate;
    let rate = this.fluid.localCourantRate();
    for (let f = 0; isStart && f < boundary.count; f++)
      rate = Math.max(rate, (throughflow.speed * areaOf(mesh, f)) / volumes[boundary.owner[f]]);
    known.courant = isStart ? -1 : known.diagonal;
    const ofSound = compression?.parts.soundSpeed
      ? this.faces.crossingRate(compression.state.compressibilities)
      : 0;
    return (found.courantRate = mesh.comm.max(rate) + ofSound);
  }

  /** Lends `use` the matrix that the components share. Only a short step can do without upwinding. */
  withMomentumMatrix(isShortStep: boolean, use: (matrix: Coefficients) => void): void {
    const { convection, equation } = this.fluid.momentum;
    convection.parts[0].isMonotone = !isShortStep;
    equation.withMatrix(this.rate, use);
  }

  /** Follows the velocity, the turbulence and the time. */
  private followFields(): void {
    this.followDensity();
    this.interpolateVelocity();
    if (this.turbulence?.update()) this.fluid.momentum.equation.update(this.time);
  }

  private followDensity(): void {
    const { compression, known } = this;
    compression?.update();
    if (!compression || known.density === compression.density.version) return;
    known.density = compression.density.version;
    this.fluid.findVolumes(compression.stored);
  }

  private interpolateVelocity(): void {
    const { fluid, time, throughflow, flux, clock, known } = this;
    const isNewTime = clock.time !== time || clock.version === 0;
    if (known.velocity === fluid.velocity.version && !isNewTime) return;
    known.velocity = fluid.velocity.version;
    throughflow.update(time);
    throughflow.impose(fluid.interpolation.means.boundary);
    if (isNewTime) {
      [clock.time, clock.version] = [time, clock.version + 1];
      throughflow.impose(flux.boundary);
      flux.changed();
    }
    fluid.follow(time);
  }
}

import { schemeFor } from '../../fv/convection/schemes.js';
import { FaceFlux } from '../../fv/fields/face-flux.js';
import { type Operand, inCells, inCellsAndHalo, localMax } from '../../fv/fields/formulas.js';
import type { State } from '../../fv/fields/state.js';
import type { TimeLevels } from '../../fv/fields/time-levels.js';
import { VectorField } from '../../fv/fields/vector-field.js';
import { FlowFaces } from '../../fv/flow/faces.js';
import { MomentumInterpolation } from '../../fv/flow/momentum-interpolation.js';
import type { VectorTerm } from '../../fv/vector-equation.js';
import type { MeshPart } from '../../mesh/part.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { isOpen, type FlowPatch } from './boundaries/patches.js';
import { VelocityBoundaries } from './boundaries/velocity.js';
import { convectionOf } from './defaults.js';
import { momentumOf, type Momentum } from './momentum.js';
import type { Pores } from './pores.js';
import type { SharedSettings } from './settings.js';
import type { VariableDensity } from './thermodynamics/variable-density.js';
import type { PhaseViscosity } from './viscosity.js';

/** What the phases of a flow share. */
export interface FlowDomain {
  readonly part: MeshPart;
  readonly faces: FlowFaces;
  readonly patches: readonly FlowPatch[];
  readonly settings: SharedSettings;
  readonly pores?: Pores;
  /** Left out if the flow takes no time steps. */
  readonly state?: State;
}

export interface PhaseParts {
  /** Left out for a fluid that is alone. */
  readonly name?: string;
  readonly density: number;
  /** The mass that resists acceleration, for unit volume of the phase, if it is not the density. */
  readonly inertia?: number;
  readonly patches: readonly FlowPatch[];
  readonly flux: FaceFlux;
  /** Given if its density varies about `density`. */
  readonly variableDensity?: VariableDensity;
  readonly slopeShares?: Float64Array;
  viscosity(velocity: VectorField): PhaseViscosity;
  sources?(velocity: VectorField): VectorTerm[];
  /** Only in a mixture. */
  readonly share?: {
    readonly fraction: Float64Array;
    /** Each neighbour's share in the phase's volume at a face, by which its velocity is interpolated. */
    readonly faceShares: Float64Array;
    readonly momentumFlux: FaceFlux;
    readonly convected?: readonly Float64Array[];
    /** The stress of a Johnson-Jackson wall for unit sliding speed, on each boundary face [Pa s/m]. */
    readonly wallFriction: Float64Array;
  };
}

/** One fluid, or one phase of a mixture: its velocity, its flux and its momentum. Methods are collective. */
export class Phase {
  readonly name: string;
  readonly mesh: Subdomain;
  readonly faces: FlowFaces;
  readonly density: number;
  readonly inertia: number;
  /** The factor on both in each owned and halo cell. */
  readonly relativeDensity: Float64Array | number;
  readonly velocity: VectorField;
  /** The velocity times the area, at each face [m³/s]. */
  readonly flux: FaceFlux;
  readonly viscosity: PhaseViscosity;
  readonly momentum: Momentum;
  readonly interpolation: MomentumInterpolation;
  /** Its volume α ε V in each cell [m³]. */
  readonly volumes: Float64Array;
  /** The volume that its velocity sweeps through each cell [m³/s]. */
  readonly throughflow: Float64Array;
  readonly levels?: {
    readonly velocities: readonly TimeLevels[];
    readonly flux: TimeLevels;
    readonly deviations: TimeLevels;
  };
  private readonly fractionOrOne: Operand;
  /** α V, times the relative density [m³]. */
  private readonly inertialVolumes: Float64Array;
  /** The viscous term's diagonal [kg/s], as of one version of the Laplacian. */
  private readonly viscousDiagonal: { readonly values: Float64Array; version: number };

  constructor(
    private readonly domain: FlowDomain,
    parts: PhaseParts,
  ) {
    const { part, pores, state, settings } = domain;
    const { name = '', density, inertia = density, patches, flux, share, variableDensity } = parts;
    const { mesh } = part;
    const suffix = name && `.${name}`;
    const hasOwnOpenings = patches.some((patch, k) => isOpen(patch) !== isOpen(domain.patches[k]));
    const faces = hasOwnOpenings ? new FlowFaces(mesh, patches.map(isOpen)) : domain.faces;
    [this.name, this.mesh, this.faces, this.flux] = [name, mesh, faces, flux];
    [this.density, this.inertia, this.fractionOrOne] = [density, inertia, share?.fraction ?? 1];

    this.relativeDensity = variableDensity?.values ?? 1;

    // One fluid's flux must be a function of its fields, so what enters takes the cells' velocity.
    const means = new FaceFlux(mesh);
    const walls = new VelocityBoundaries(
      part,
      patches,
      share ? flux : means,
      share?.wallFriction,
      !!variableDensity,
    );
    let viscosity!: PhaseViscosity;
    const U = (this.velocity = new VectorField(
      `velocity${suffix}`,
      mesh,
      (axis, self) => walls.conditions(axis, self),
      (self) => (viscosity = parts.viscosity(self)).medium,
      settings.schemes,
    ));
    this.viscosity = viscosity;

    const inertias = mesh.newCellArray();
    inCellsAndHalo(mesh)`${inertias} = ${inertia} / ${pores?.porosities ?? 1}`;
    this.interpolation = new MomentumInterpolation(
      share ? faces.weighted(share.faceShares) : faces,
      flux,
      { inertias, diagonals: mesh.newCellArray() },
      means,
    );
    this.levels = state && {
      velocities: U.components.map(({ field }) =>
        state.add(field.name, field.values, { role: 'integrated', owner: field, isSpecific: true }),
      ),
      flux: state.add(`flux${suffix}`, flux.values, {
        on: 'faces',
        role: 'integrated',
        owner: flux,
      }),
      deviations: state.add(`deviation${suffix}`, this.interpolation.deviations, {
        on: 'faces',
        role: 'integrated',
      }),
    };

    this.inertialVolumes = share || variableDensity ? mesh.newOwnedArray() : mesh.volumes;
    if (!share) this.volumes = pores?.volumes ?? mesh.volumes;
    else this.volumes = pores || variableDensity ? mesh.newOwnedArray() : this.inertialVolumes;
    this.throughflow = mesh.newCellArray();
    this.viscousDiagonal = { values: mesh.newCellArray(), version: -1 };
    const oldValues = this.levels?.velocities.map(({ oldValue }) => oldValue);
    this.momentum = momentumOf({
      velocity: U,
      inertia: { density: inertia, volumes: this.inertialVolumes, oldValues },
      density,
      flux: variableDensity?.massFlux ?? share?.momentumFlux ?? flux,
      scheme: schemeFor(
        convectionOf(settings.schemes).convection,
        settings.schemes.gradientLimiter,
      ),
      stress: {
        faces,
        viscosity,
        patches: walls.stresses,
        curvatures: walls.curvatures,
        flux: (share ?? variableDensity) && flux,
      },
      slopeShares: parts.slopeShares,
      sources: parts.sources?.(U) ?? [],
      pores,
      convected: share?.convected,
    });
  }

  /** Follows a change in the velocity: refreshes its halo, and interpolates it to the faces. */
  follow(time: number): void {
    const { means, faces } = this.interpolation;
    this.momentum.equation.update(time);
    this.velocity.interpolate(means.values, faces);
    means.changed();
  }

  /** Finds a_P, the upwind diagonal of convection and viscosity for unit volume of the phase. */
  findDiagonal(): void {
    const { mesh, velocity, throughflow, viscousDiagonal: viscous, fractionOrOne: alpha } = this;
    const {
      means,
      resistances: { inertias, diagonals },
    } = this.interpolation;
    const { version } = velocity.components[0].diffusion;
    if (viscous.version !== version) velocity.findViscousDiagonal(viscous.values);
    viscous.version = version;
    means.findThroughflows(throughflow);
    inCells(
      mesh,
    )`${diagonals} = (${viscous.values} + ${inertias} * ${alpha} * ${throughflow}) / ${this.volumes}`;
    mesh.exchange(diagonals);
  }

  /** The largest Courant number in this rank's cells for a step of 1 s, by the last `throughflow`. */
  localCourantRate(): number {
    const { mesh, throughflow, domain } = this;
    return localMax(mesh)`${throughflow} / ${domain.pores?.volumes ?? mesh.volumes}`;
  }

  /** Follows a change in the fraction or the density. `stored` is the relative density that its time derivative has. */
  findVolumes(stored = this.relativeDensity): void {
    const { mesh, volumes, inertialVolumes, fractionOrOne: alpha, relativeDensity } = this;
    const porosity = this.domain.pores?.porosities ?? 1;
    inCells(mesh)`${inertialVolumes} = ${alpha} * ${stored} * ${mesh.volumes}`;
    if (alpha !== 1 && volumes !== inertialVolumes)
      inCells(mesh)`${volumes} = ${alpha} * ${mesh.volumes} * ${porosity}`;
    if (relativeDensity !== 1)
      inCellsAndHalo(
        mesh,
      )`${this.interpolation.resistances.inertias} = ${this.inertia} * ${relativeDensity} / ${porosity}`;
  }
}

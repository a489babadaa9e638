import type { BoundaryCondition } from '../../fv/boundary-conditions.js';
import { FaceFlux } from '../../fv/fields/face-flux.js';
import { ScalarField } from '../../fv/fields/scalar-field.js';
import { FlowFaces } from '../../fv/flow/faces.js';
import { MomentumInterpolation } from '../../fv/flow/momentum-interpolation.js';
import { TimeLevels } from '../../fv/fields/time-levels.js';
import { VectorField } from '../../fv/fields/vector-field.js';
import { cellProperty } from '../../fv/property.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { isOpen, velocityCondition } from '../flow/patches.js';
import type { PhasePatch } from './patches.js';
import type { MixtureSettings, PhaseSetting } from './schema.js';

/** A frozen phase has this many times its inertia, which no force overcomes. */
const FROZEN = 1e12;

/** The fields of one phase. */
export class Phase {
  readonly fraction: ScalarField;
  /** The fraction with a trace added, so that a phase has a velocity even where it is not. */
  readonly presences: Float64Array;
  readonly facePresences: Float64Array;
  readonly velocity: VectorField;
  /** The velocity times the area, at each face. */
  readonly flux: FaceFlux;
  /**
   * The volume that last crossed each face, less what upwinding gives. Momentum is conserved only
   * if it goes with the same volume, and a bed that grains rain on would otherwise weigh too much.
   */
  readonly surpluses: Float64Array;
  readonly faces: FlowFaces;
  readonly interpolation: MomentumInterpolation;
  /** The mass that resists acceleration, for unit volume of the phase. */
  readonly inertia: number;
  /** For unit volume of the mixture [Pa s]. */
  readonly viscosities: { readonly shear: Float64Array; readonly bulk?: Float64Array };
  /** The stress of a Johnson-Jackson wall for unit sliding speed, on each boundary face. */
  readonly wallFrictions: Float64Array;
  /**
   * ∇p less all that it may balance: weight, the pressure of grains, and the other phases. It is for
   * unit volume of the phase, as a vector in each cell and as its rise across each face.
   */
  readonly netGradients: readonly Float64Array[];
  readonly netRises: Float64Array;
  readonly trends: {
    readonly velocities: readonly TimeLevels[];
    readonly flux: TimeLevels;
    readonly deviations: TimeLevels;
    readonly fraction: TimeLevels;
  };

  constructor(
    readonly name: string,
    readonly setting: PhaseSetting,
    readonly mesh: Subdomain,
    readonly patches: readonly PhasePatch[],
    { schemes }: MixtureSettings,
  ) {
    const faces = (this.faces = new FlowFaces(mesh, patches.map(isOpen)));
    const flux = (this.flux = new FaceFlux(mesh));
    this.fraction = new ScalarField(`fraction.${name}`, mesh, []);
    this.presences = mesh.newCellArray();
    [this.facePresences, this.netRises, this.surpluses] = [0, 1, 2].map(() => faces.newArray());
    this.inertia = setting.density * (setting.frozen ? FROZEN : 1);
    const shear = mesh.newCellArray();
    this.viscosities = { shear, bulk: this.isGranular ? mesh.newCellArray() : undefined };
    this.wallFrictions = new Float64Array(mesh.boundary.count);
    this.velocity = new VectorField(
      `velocity.${name}`,
      mesh,
      (axis, self) => patches.map((patch) => this.conditionOn(patch, axis, self)),
      { diffusivity: [cellProperty(shear)], key: ['phases', name], isFluid: true },
      schemes,
    );
    this.netGradients = this.velocity.components.map(() => mesh.newCellArray());
    this.interpolation = new MomentumInterpolation(faces, flux, {
      inertias: mesh.newCellArray().fill(this.inertia),
      stiffnesses: mesh.newCellArray(),
    });
    this.trends = {
      velocities: this.velocity.components.map(
        ({ field }) => new TimeLevels(field.name, field.owned, 'cells'),
      ),
      flux: new TimeLevels(`flux.${name}`, flux.values, 'faces'),
      deviations: new TimeLevels(`deviation.${name}`, this.interpolation.deviations, 'faces'),
      fraction: new TimeLevels(this.fraction.name, this.fraction.owned, 'cells'),
    };
  }

  /** Whether it is made of grains that move. */
  get isGranular(): boolean {
    return this.setting.granular && !this.setting.frozen;
  }

  get velocities(): Float64Array[] {
    return this.velocity.components.map(({ field }) => field.values);
  }

  private conditionOn(patch: PhasePatch, axis: number, velocity: VectorField): BoundaryCondition {
    const condition = velocityCondition(patch, axis, velocity, this.flux);
    if (patch.specularity === undefined) return condition;
    return {
      ...condition,
      relate: (out, sites, f, inside, resistance) => {
        condition.relate(out, sites, f, inside, resistance);
        out.a[f] = this.wallFrictions[f];
      },
    };
  }
}

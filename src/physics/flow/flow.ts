import type { FaceFlux } from '../../fv/fields/face-flux.js';
import { ScalarField } from '../../fv/fields/scalar-field.js';
import type { State } from '../../fv/fields/state.js';
import { FlowFaces } from '../../fv/flow/faces.js';
import type { PressureRule } from '../../fv/flow/net-gradient.js';
import type { Property } from '../../fv/property.js';
import { lengthOf } from '../../mesh/extent.js';
import type { MeshPart } from '../../mesh/part.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { OpenPressures } from './boundaries/open-pressures.js';
import { findOpenings, type Opening } from './boundaries/openings.js';
import { isOpen, pressureRule, type FlowPatch } from './boundaries/patches.js';
import type { Continuity } from './continuity.js';
import type { FlowDomain, Phase } from './phase.js';
import { Pores } from './pores.js';
import type { SharedSettings } from './settings.js';
import type { Turbulence } from './turbulence/turbulence.js';

/** Phases that share one pressure. `OneFluid` and `Mixture` add the forces on them. Collective. */
export abstract class Flow<Settings extends SharedSettings = SharedSettings> implements FlowDomain {
  readonly mesh: Subdomain;
  readonly faces: FlowFaces;
  /** What each patch says of the pressure. */
  readonly rules: readonly PressureRule[];
  readonly openings: readonly Opening[];
  readonly openPressures: OpenPressures;
  readonly pressure: ScalarField;
  readonly pores?: Pores;
  /** The side of a cube of the same extent [m]. */
  readonly length: number;
  abstract readonly phases: readonly Phase[];
  abstract readonly continuity: Continuity;
  abstract readonly turbulence?: Turbulence;
  time = 0;
  /** A time derivative is rate × (value − old value). It is 0 in a steady state [1/s]. */
  rate = 0;

  constructor(
    /** The cells with fluid in them. */
    readonly part: MeshPart,
    readonly patches: readonly FlowPatch[],
    readonly settings: Settings,
    /** The volume of all phases together that crosses each face [m³/s]. */
    readonly flux: FaceFlux,
    readonly state?: State,
  ) {
    const mesh = (this.mesh = part.mesh);
    this.faces = new FlowFaces(mesh, patches.map(isOpen));
    this.rules = patches.map(pressureRule);
    this.openings = findOpenings(mesh, patches);
    this.openPressures = new OpenPressures(mesh, this.openings, settings.isCompressible);
    this.pressure = new ScalarField('pressure', mesh, []);
    this.pores = Pores.of(mesh, settings);
    this.length = lengthOf(mesh);
  }

  /** The volume ε V that is open to the phases in each cell [m³]. */
  get volumes(): Float64Array {
    return this.pores?.volumes ?? this.mesh.volumes;
  }

  /** The flow that the boundary is given, of one phase or of all [m³/s], and the fastest that it moves [m/s]. */
  abstract givenFlows(phase?: string): { outflows: Float64Array; speed: number };

  /** The flux that carries a scalar in one phase, or in all, and the share of each cell that it fills. */
  abstract carrier(phase?: string): Carrier;
}

export interface Carrier {
  readonly flux: FaceFlux;
  /** Left out if it is 1. */
  readonly fraction?: Property;
  /** Set if the fraction changes, and is that at the start of the step. Implicit Euler then conserves. */
  readonly isMoving?: boolean;
  /** Set if the flux and the fraction are those of mass, over this density [kg/m³]. */
  readonly density?: number;
}

/** The sizes of a flow's velocity [m/s]. */
export interface Speeds {
  /** The largest component, in the fluid or on the boundary. */
  readonly speed: number;
  /** The same, or what stands for it in a fluid at rest. */
  readonly referenceSpeed: number;
  /** That at which inertia or viscosity would balance the whole buoyancy. */
  readonly buoyantSpeed: number;
}

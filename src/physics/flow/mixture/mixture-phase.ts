import { findUpwindValues } from '../../../fv/convection/linear-values.js';
import type { CellField } from '../../../fv/fields/derived-field.js';
import { FaceFlux } from '../../../fv/fields/face-flux.js';
import { inCells, inCellsAndHalo, release, onFaces, valueIn } from '../../../fv/fields/formulas.js';
import { ScalarField } from '../../../fv/fields/scalar-field.js';
import type { State } from '../../../fv/fields/state.js';
import type { VectorField } from '../../../fv/fields/vector-field.js';
import { StaticFriction } from '../../../fv/flow/static-friction.js';
import { interpolationOn } from '../../../fv/interpolation.js';
import { findMomentumFlux, type PhaseFlux } from '../../../fv/phases/momentum-flux.js';
import { CellForces } from '../../../fv/terms/cell-forces.js';
import { hasEquationOfState } from '../../models/state/schema.js';
import { type MixtureSettings, type PhaseSetting, virtualMassOf } from '../../multiphase/schema.js';
import { phaseChangesOf, isThermal } from '../../multiphase/states.js';
import { pressureRule } from '../boundaries/patches.js';
import { Phase, type FlowDomain } from '../phase.js';
import type { Pores } from '../pores.js';
import { VariableDensity } from '../thermodynamics/variable-density.js';
import type { Eddies } from '../turbulence/eddies.js';
import { WallFunction } from '../turbulence/wall-function.js';
import { Walls } from '../turbulence/walls.js';
import { fieldViscosity, uniformViscosity, type PhaseViscosity } from '../viscosity.js';
import type { InterfacialShear } from './interfacial-shear.js';
import type { PhasePatch } from './patches.js';
import { PhaseGradient } from './phase-gradient.js';

/** A frozen phase has this many times its inertia, which no force overcomes. */
const FROZEN = 1e12;
/** The share of each phase that its momentum equation finds everywhere. */
export const TRACE = 1e-8;
/** A phase with less than this fraction is absent. */
export const ABSENT = 1e-12;
/** A first guess keeps this share of what a cell had, since extrapolation would empty a cell that is only draining. */
const LEAST_GUESS = 0.25;
/** That of an inviscid phase, whose boundary conditions are still those of a viscous one [Pa s]. */
const LEAST_VISCOSITY = 1e-30;

/** In unit volume, now and at the start of the step; through each face [m³/s]; and from other phases [1/s]. */
export interface Content {
  readonly amount: Float64Array;
  readonly oldAmount: Float64Array;
  readonly flux: FaceFlux;
  readonly gains?: Float64Array;
}

/** A phase that shares its cells with others. Methods are collective. */
export class MixturePhase extends Phase implements PhaseFlux {
  /** α */
  readonly fraction: ScalarField;
  /** Its volume in unit volume, which is conserved. The amounts add up to 1 but for the solver's error. */
  readonly amount: Float64Array;
  readonly oldAmount: Float64Array;
  /** α with a trace added, so that the phase has a velocity even where it is not. Its halo is fresh. */
  readonly regularisedFraction: Float64Array;
  readonly faceFraction: Float64Array;
  /** On skewed cells, what α at the centre of each face has beyond its interpolation, at the start of the step. */
  readonly skewRises?: Float64Array;
  /** The volume that crossed each face in a second, over the last step. */
  readonly volumeFlux: FaceFlux;
  /** The same, as it convects momentum. */
  readonly momentumFlux: FaceFlux;
  readonly fluxCorrection: Float64Array;
  /** What convection last took out of each cell, if virtual mass needs it [N]. */
  readonly convected?: readonly Float64Array[];
  /** α μ and α λ [Pa s]. */
  readonly viscosities: {
    readonly shear: CellField & { version: number };
    readonly bulk?: Float64Array;
  };
  /** The stress of a Johnson-Jackson wall for unit sliding speed, on each boundary face [Pa s/m]. */
  readonly wallFriction: Float64Array;
  /** R in the drag R u of pores on unit volume of the phase [kg/(m³ s)]. */
  readonly poreDrag?: { readonly cells: Float64Array; readonly faces: Float64Array };
  readonly staticFriction?: StaticFriction;
  readonly wall?: WallFunction;
  readonly net: PhaseGradient;
  readonly variableDensity?: VariableDensity;
  /** ρ at each face [kg/m³], and μ in each owned and halo cell [Pa s]. */
  readonly faceDensity: Float64Array | number;
  readonly ownViscosity: Float64Array | number;
  /** Its mass, over its reference density. Without thermodynamics those are its amount and its volume flux. */
  readonly content: Content;
  /** For forces between the phases that are not equal and opposite. */
  readonly cellForces?: CellForces;
  declare readonly levels: NonNullable<Phase['levels']>;

  constructor(
    domain: FlowDomain & {
      readonly state: State;
      readonly settings: MixtureSettings;
      readonly time: number;
    },
    name: string,
    readonly setting: PhaseSetting,
    readonly patches: readonly PhasePatch[],
    shear?: InterfacialShear,
    /** Given if turbulence stirs the phase. */
    private readonly eddies?: Eddies,
  ) {
    const { faces, state, pores, settings } = domain;
    const { mesh } = faces;
    const { density, frozen, granular } = setting;
    const isGranular = granular && !frozen;
    const hasGrainStress =
      settings.granular?.temperature !== 'none' || settings.granular.friction.angle > 0;
    const viscosities = {
      shear: { mesh, values: mesh.newCellArray(), version: 0 },
      bulk: isGranular ? mesh.newCellArray() : undefined,
    };
    const key = ['phases', name];
    const newVector = (): Float64Array[] =>
      Array.from({ length: mesh.dimensions }, () => mesh.newCellArray());
    const share = {
      fraction: mesh.newCellArray(),
      faceShares: faces.newArray(),
      momentumFlux: new FaceFlux(mesh),
      convected: Object.values(settings.pairs).some((pair) => virtualMassOf(pair, settings) > 0)
        ? newVector()
        : undefined,
      wallFriction: new Float64Array(mesh.boundary.count),
    };
    const variableDensity = hasEquationOfState(setting)
      ? new VariableDensity(mesh, density)
      : undefined;
    const mayChange = phaseChangesOf(settings).some(([names]) => names.includes(name));
    let cellForces: CellForces | undefined;
    let wall: WallFunction | undefined;
    const viscosityOf = (velocity: VectorField): PhaseViscosity => {
      if (!setting.viscosity && !(isGranular && hasGrainStress))
        return uniformViscosity(LEAST_VISCOSITY, key);
      if (!eddies) return fieldViscosity(viscosities.shear, key, { bulk: viscosities.bulk });
      const [fraction, viscosity] = [share.fraction, { shear: setting.viscosity ?? 0, version: 0 }];
      const walls = new Walls(mesh, patches, settings.time?.end);
      wall = new WallFunction(walls, {
        velocity,
        density,
        variableDensity,
        viscosity,
        fraction,
        clock: domain,
      });
      return fieldViscosity(viscosities.shear, key, {
        eddies: { walls: wall, fractions: fraction, keepsGradient: true },
      });
    };
    const hasFriction = isGranular && (settings.granular?.friction.angle ?? 0) > 0;
    let staticFriction: StaticFriction | undefined;
    const inertia = density * (frozen ? FROZEN : 1);
    super(domain, {
      name,
      density,
      inertia,
      patches,
      flux: new FaceFlux(mesh),
      variableDensity,
      viscosity: viscosityOf,
      sources: (velocity) => [
        ...(hasFriction ? [(staticFriction = new StaticFriction(velocity, faces))] : []),
        ...(shear ? [shear.termFor(share.fraction)] : []),
        ...(mayChange || settings.formulation === 'soo'
          ? [(cellForces = new CellForces(velocity))]
          : []),
      ],
      share,
    });

    ({
      fraction: this.regularisedFraction,
      momentumFlux: this.momentumFlux,
      convected: this.convected,
      wallFriction: this.wallFriction,
    } = share);
    [this.viscosities, this.staticFriction, this.wall] = [viscosities, staticFriction, wall];
    this.fraction = new ScalarField(`fraction.${name}`, mesh, []);
    this.amount = mesh.newOwnedArray();
    this.volumeFlux = new FaceFlux(mesh);
    [this.faceFraction, this.fluxCorrection] = [faces.newArray(), faces.newArray()];
    this.skewRises = interpolationOn(mesh).skews && faces.newArray();
    this.poreDrag = pores && { cells: mesh.newCellArray(), faces: faces.newArray() };
    if (this.poreDrag) state.add(`poreDrag.${name}`, this.poreDrag.cells);
    this.net = new PhaseGradient(this, patches.map(pressureRule), state);
    state.add(this.fraction.name, this.fraction.values, {
      role: 'integrated',
      owner: this.fraction,
    });
    state.add(`surplus.${name}`, this.fluxCorrection, { on: 'faces', role: 'centred' });
    this.oldAmount = state.add(`amount.${name}`, this.amount).oldValue;

    [this.variableDensity, this.cellForces] = [variableDensity, cellForces];
    this.faceDensity = variableDensity ? faces.newArray().fill(density) : density;
    this.ownViscosity = setting.hasOwnViscosity ? mesh.newCellArray() : (setting.viscosity ?? 0);
    this.content = { amount: this.amount, oldAmount: this.oldAmount, flux: this.volumeFlux };
    if (!isThermal(settings)) return;
    const [amount, flux] = [mesh.newOwnedArray(), new FaceFlux(mesh)];
    const { oldValue: oldAmount } = state.add(`mass.${name}`, amount);
    this.content = { amount, oldAmount, flux, gains: mayChange ? mesh.newOwnedArray() : undefined };
  }

  /** Whether it is made of grains that move. */
  get isGranular(): boolean {
    return this.setting.granular && !this.setting.frozen;
  }

  get isFluid(): boolean {
    return !this.setting.granular && !this.setting.frozen;
  }

  /** Follows a change in the fraction, as one of `count` phases. */
  regularise(count: number): void {
    const { mesh, faces, regularisedFraction: alpha, amount, faceFraction, viscosities } = this;
    inCells(
      mesh,
    )`${alpha} = ${1 / (1 + count * TRACE)} * (min(max(${this.fraction.values}, ${LEAST_GUESS} * ${amount}), 1 - ${LEAST_GUESS} * max(0, 1 - ${amount})) + ${TRACE})`;
    mesh.exchange(alpha);
    const [[w], [weighted]] = [faces.all, this.interpolation.faces.all];
    onFaces(mesh)`${weighted} = ${w} * ${faces.atNeighbour(alpha)};
      ${faceFraction} = (1 - ${w}) * ${faces.atOwner(alpha)} + ${weighted};
      ${weighted} = ${weighted} / ${faceFraction}`;
    this.findVolumes();
    inCellsAndHalo(
      mesh,
    )`${viscosities.shear.values} = (${this.ownViscosity || LEAST_VISCOSITY} + ${this.density} * ${this.relativeDensity} * ${this.eddies?.viscosity ?? 0}) * ${alpha}`;
    viscosities.shear.version++;
  }

  /** Follows a change in the fraction, the viscosity or the flux. `total` is the mixture's. */
  update(time: number, rate: number, total: FaceFlux, pores?: Pores): void {
    const { mesh, faces, velocity, poreDrag } = this;
    const isFirst = this.momentumFlux.version === 0;
    findMomentumFlux(this.momentumFlux, this, total);
    if (this.variableDensity) this.findMassFlux(this.variableDensity);
    this.follow(time);
    // Gradients are made on first use, which must not be among scratch arrays.
    if (isFirst) for (const { diffusion } of velocity.components) diffusion.gradients();
    this.findDiagonal();
    if (!pores || !poreDrag) return;
    // Where drag outweighs inertia, a resistivity that followed the speed at once would swing from step to step.
    const [R, wanted, inertia] = [poreDrag.cells, mesh.newCellArray(), rate * this.inertia || 1];
    pores.findResistivity(wanted, this, this.ownViscosity);
    inCells(mesh)`${R} += (${wanted} - ${R}) * (${inertia} + ${R}) / (${inertia} + 3 * ${R})`;
    release(wanted);
    mesh.exchange(R);
    faces.meanAlongWay(poreDrag.faces, poreDrag.cells);
  }

  private findMassFlux({ massFlux, values }: VariableDensity): void {
    const { mesh, momentumFlux, faceDensity, density } = this;
    findUpwindValues(massFlux.values, values, momentumFlux);
    for (let f = 0; f < mesh.boundary.count; f++)
      massFlux.boundary[f] = valueIn(faceDensity, mesh.inner.count + f) / density;
    onFaces(mesh)`${massFlux.values} *= ${momentumFlux.values}`;
    massFlux.changed();
  }

  override follow(time: number): void {
    this.velocity.changed();
    super.follow(time);
  }
}

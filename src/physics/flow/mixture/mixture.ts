import { DerivedField, versionOf } from '../../../fv/fields/derived-field.js';
import { FaceFlux } from '../../../fv/fields/face-flux.js';
import {
  inCells,
  onInnerFaces,
  release,
  withScratch,
  valueIn,
} from '../../../fv/fields/formulas.js';
import { State } from '../../../fv/fields/state.js';
import { Crossing } from '../../../fv/phases/boundary-fluxes.js';
import { fieldProperty } from '../../../fv/property.js';
import { MeshPart } from '../../../mesh/part.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import { Doing, during } from '../../../support/accounts.js';
import type { MixtureSettings, PhaseSetting } from '../../multiphase/schema.js';
import { isThermal } from '../../multiphase/states.js';
import { areaOf } from '../boundaries/openings.js';
import { Continuity } from '../continuity.js';
import { Flow, type Carrier } from '../flow.js';
import { Eddies } from '../turbulence/eddies.js';
import type { Turbulence } from '../turbulence/turbulence.js';
import { BoundaryFlows } from './boundary-flows.js';
import type { FormulationTerms } from './formulations/formulation.js';
import { formulationOf } from './formulations/table.js';
import { Gravity } from './gravity.js';
import { InterfacialPressure } from './interfacial-pressure.js';
import { InterfacialShear } from './interfacial-shear.js';
import { MixturePhase, TRACE } from './mixture-phase.js';
import { Pair } from './pair.js';
import { mixturePatches, type MixturePatch } from './patches.js';
import { Solids } from './solids.js';
import { Thermodynamics } from './thermodynamics/thermodynamics.js';
import { MixtureTurbulence } from './turbulence.js';
import { Weights } from './weights.js';

/** The skew of a face changes a fraction there by at most this share. */
const MOST_SKEW_SHARE = 0.25;

/** A flow of several phases, with all the coefficients of their equations. Methods are collective. */
export class Mixture extends Flow<MixtureSettings> {
  declare readonly patches: readonly MixturePatch[];
  declare readonly state: State;
  readonly phases: readonly MixturePhase[];
  /** Those that are not frozen. */
  readonly moving: readonly MixturePhase[];
  readonly viscousFluids: readonly MixturePhase[];
  readonly shear?: InterfacialShear;
  readonly continuity: Continuity;
  readonly turbulence?: Turbulence;
  readonly stirring?: MixtureTurbulence;
  readonly pairs: readonly Pair[];
  readonly solids?: Solids;
  readonly gravity: Gravity;
  readonly weights: Weights;
  readonly boundaries: BoundaryFlows;
  readonly thermodynamics?: Thermodynamics;
  readonly formulation?: FormulationTerms;
  private readonly interfacialPressures: readonly InterfacialPressure[];
  /** The Courant number of a step of 1 s, as the present step found it. */
  startingCourantRate = 0;
  private courant = { version: -1, rate: 0 };

  constructor(mesh: Subdomain, settings: MixtureSettings) {
    const part = new MeshPart(mesh);
    super(part, mixturePatches(mesh, settings), settings, new FaceFlux(mesh), new State(part));
    const { faces, patches, state, pressure } = this;
    const isViscous = ({ viscosity, granular, frozen }: PhaseSetting): boolean =>
      !!viscosity && !granular && !frozen;
    if (Object.values(settings.phases).filter(isViscous).length > 1)
      this.shear = new InterfacialShear(faces);
    const ofCarrier = patches.map(({ phases: [own], turbulence }) => ({ ...own, turbulence }));
    const eddies =
      settings.turbulence && new Eddies(part, ofCarrier, settings.turbulence, settings.time);
    const phases = (this.phases = Object.entries(settings.phases).map(
      ([name, setting], k) =>
        new MixturePhase(
          this,
          name,
          setting,
          patches.map((patch) => patch.phases[k]),
          isViscous(setting) ? this.shear : undefined,
          isViscous(setting) ? eddies : undefined,
        ),
    ));
    this.moving = phases.filter(({ setting }) => !setting.frozen);
    this.viscousFluids = phases.filter(({ setting }) => isViscous(setting));
    this.continuity = new Continuity(
      faces,
      this.rules,
      this.flux,
      phases,
      undefined,
      settings.isCompressible ? { storage: mesh.newOwnedArray() } : undefined,
    );
    this.pairs = Object.entries(settings.pairs).map(
      ([name, setting]) => new Pair(name, setting, phases, this),
    );
    const grains = phases.filter((phase) => phase.isGranular);
    if (settings.granular && grains.length > 0)
      this.solids = new Solids(mesh, grains, settings.granular, state);
    this.gravity = new Gravity(faces, settings);
    this.weights = new Weights(this);
    // Grains have a pressure of their own, and a frozen phase carries no waves.
    this.interfacialPressures = this.pairs
      .filter(({ isOfFluids }) => isOfFluids && !settings.formulation)
      .map((pair) => new InterfacialPressure(this, pair));
    this.stirring = eddies && new MixtureTurbulence(this, eddies, this.pairs);
    this.turbulence = this.stirring?.turbulence;
    this.boundaries = new BoundaryFlows(part, phases, patches, settings);
    const { oldValue } = state.add('pressure', pressure.values, { owner: pressure });
    if (isThermal(settings)) this.thermodynamics = new Thermodynamics(this, this.pairs, oldValue);
    this.formulation = formulationOf(settings).create?.(this.pairs[0], this);
  }

  /** Brings the coefficients into line with the fields and the time. `isFirst` is false in a step's later iterations. */
  update(isFirst = true): void {
    during(Doing.assembly, () => {
      const { phases, solids, weights, time } = this;
      if (isFirst) this.stirring?.share();
      this.thermodynamics?.update();
      for (const phase of phases) phase.regularise(phases.length);
      this.correctFaceFractions();
      this.boundaries.impose(time);
      this.gravity.update(time);
      solids?.update();
      solids?.addViscosities();
      this.shear?.update(this.viscousFluids);
      this.continuity.sumFluxes();
      this.findOpenPressures();
      for (const phase of phases) phase.update(time, this.rate, this.flux, this.pores);
      weights.update(isFirst);
      for (const pair of this.pairs) {
        pair.update(this.rate, weights.between(pair.members)?.clearShares ?? 0);
        if (pair.isOfFluids) pair.followFaceSlips();
        if (pair.isOfFluids && weights.isActive)
          pair.anticipate(pair.members.map((k) => weights.atFaces[k]));
      }
      for (const pressure of this.interfacialPressures) pressure.update(this.rate);
      this.stirring?.findForces();
      for (const { cellForces } of phases) cellForces?.clear();
      for (const change of this.thermodynamics?.energy?.changes ?? []) change.addForces();
      if (this.formulation) withScratch(() => this.formulation?.update());
    });
  }

  /** Adds a `change` to the pressure, as far as any densities allow. */
  addPressure(change: Float64Array): void {
    const { mesh, pressure, thermodynamics } = this;
    for (const { phase, state } of thermodynamics?.masses ?? [])
      if (phase.variableDensity) state.limit(change);
    inCells(mesh)`${pressure.values} += ${change}`;
    pressure.changed();
  }

  /** The Courant number that the fastest phase has in a step of 1 s. */
  courantRate(): number {
    const version = versionOf(this.phases.map(({ flux }) => flux));
    if (version === this.courant.version) return this.courant.rate;
    const rates = this.phases.map((phase) => {
      phase.flux.findThroughflows(phase.throughflow);
      return phase.localCourantRate();
    });
    this.courant = { version, rate: this.mesh.comm.max(Math.max(...rates)) };
    return this.courant.rate;
  }

  carrier(name?: string): Carrier {
    const { mesh, moving, phases, pores } = this;
    const porosity = pores?.porosities ?? 1;
    const phase = moving.find((own) => own.name === name);
    if (phase) {
      const { flux, amount, oldAmount } = phase.content;
      const fraction = new DerivedField(mesh, [flux], (values) => {
        inCells(
          mesh,
        )`${values} = ${porosity} * (max(0, ${flux.version > 0 ? oldAmount : amount}) + ${TRACE})`;
      });
      return {
        flux,
        fraction: fieldProperty(fraction),
        isMoving: true,
        density: phase.variableDensity?.reference,
      };
    }
    if (!pores && moving.length === phases.length) return { flux: this.flux };
    const fraction = new DerivedField(mesh, [], (values) => {
      for (const { amount } of moving)
        inCells(mesh)`${values} += ${porosity} * (${amount} + ${TRACE})`;
    });
    return { flux: this.flux, fraction: fieldProperty(fraction) };
  }

  givenFlows(name?: string): { outflows: Float64Array; speed: number } {
    const { mesh } = this;
    const outflows = new Float64Array(mesh.boundary.count);
    this.phases.forEach(({ name: own, flux, faceFraction }, k) => {
      if (name !== undefined && own !== name) return;
      this.boundaries.phaseBoundaries[k].crossings.forEach((crossing, f) => {
        const fraction = faceFraction[mesh.inner.count + f];
        if (crossing === Crossing.given && fraction > 2 * TRACE)
          outflows[f] += fraction * flux.boundary[f];
      });
    });
    const speed = outflows.reduce(
      (most, outflow, f) => Math.max(most, Math.abs(outflow) / areaOf(mesh, f) || 0),
      0,
    );
    return { outflows, speed: mesh.comm.max(speed) };
  }

  /** Takes them to the centres of skewed faces. All go the same share of the way, so they still add up to 1. */
  private correctFaceFractions(): void {
    const { mesh, faces, moving } = this;
    if (!moving[0].skewRises) return;
    const excess = faces.newArray();
    for (const { faceFraction, skewRises = 0 } of moving)
      onInnerFaces(
        mesh,
      )`${excess} = max(${excess}, abs(${skewRises}) / (${MOST_SKEW_SHARE} * ${faceFraction}))`;
    for (const { faceFraction, skewRises = 0 } of moving)
      onInnerFaces(mesh)`${faceFraction} += ${skewRises} / max(1, ${excess})`;
    release(excess);
  }

  /** Below its top, an opening bears the weight of the phases that move. Backflow has the inertia of those that may enter. */
  private findOpenPressures(): void {
    const { openPressures, gravity, moving } = this;
    const { owner } = this.mesh.boundary;
    const densityOn = (f: number, isEntering = false): number => {
      let [mass, volume] = [0, 0];
      for (const phase of moving) {
        const { crossings } = this.boundaries.phaseBoundaries[this.phases.indexOf(phase)];
        if (isEntering && crossings[f] === Crossing.shut) continue;
        const { regularisedFraction, density, relativeDensity } = phase;
        mass += density * valueIn(relativeDensity, owner[f]) * regularisedFraction[owner[f]];
        volume += regularisedFraction[owner[f]];
      }
      return mass / volume;
    };
    openPressures.impose(this.time);
    openPressures.subtractDynamicPressure(this.flux, (f) => densityOn(f, true));
    const strength = Math.hypot(...gravity.vector);
    if (strength === 0) return;
    openPressures.addHeads(
      gravity.vector.map((part) => part / strength),
      (f) => strength * densityOn(f),
    );
  }
}

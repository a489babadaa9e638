import { schemeFor, usesUpwindSlope } from '../../../../fv/convection/schemes.js';
import { inCells, maxOfCells, sumInto, release, assign } from '../../../../fv/fields/formulas.js';
import type { State } from '../../../../fv/fields/state.js';
import { SidedValues } from '../../../../fv/phases/sided-values.js';
import { property } from '../../../../fv/property.js';
import type { Archive } from '../../../../support/archive.js';
import { SettingError } from '../../../../support/errors.js';
import {
  hasHeatCapacity,
  equationsOfState,
  initialTemperatureOf,
} from '../../../multiphase/states.js';
import { checkInlets } from '../../boundaries/scalars.js';
import { resolvesSound } from '../../thermodynamics/reference-state.js';
import type { Pair } from '../pair.js';
import type { MixtureParts } from '../parts.js';
import type { MixturePatch } from '../patches.js';
import { MixtureEnergy } from './mixture-energy.js';
import { PhaseMass } from './phase-mass.js';
import { thermalConditionsOf } from './thermal-boundaries.js';

/** A phase is held to the range of its equation of state where it has more than this fraction. */
const PRESENT = 1e-3;

/**
 * The masses and energies of a mixture's phases. The volumes that the masses fill have to add up to the
 * cell's, and what they lack is the source in the mixture's continuity. Methods are collective.
 */
export class Thermodynamics {
  readonly masses: readonly PhaseMass[];
  /** Left out if each phase keeps its temperature. */
  readonly energy?: MixtureEnergy;
  /** Whether the Courant number counts the speed of sound. */
  private resolvesSound = false;

  constructor(
    private readonly mixture: MixtureParts & {
      readonly state: State;
      readonly patches: readonly MixturePatch[];
    },
    pairs: readonly Pair[],
    oldPressure: Float64Array,
  ) {
    const { mesh, phases, patches, settings } = mixture;
    const hasEnergy = hasHeatCapacity(settings);
    const { scalarConvection = 'vanLeer' } = settings.schemes;
    const scheme = schemeFor(scalarConvection);
    const limited = scheme.limiter || !usesUpwindSlope(scheme) ? scheme : schemeFor('vanLeer');
    const sides = hasEnergy ? new SidedValues(mesh, limited) : undefined;
    const shares = phases.map(() => ({ mesh, values: mesh.newCellArray(), version: 0 }));
    const equations = equationsOfState(settings);
    this.masses = phases.map(
      (phase, k) =>
        new PhaseMass(
          mixture,
          phase,
          equations[k],
          thermalConditionsOf(patches, k, shares[k]),
          sides,
        ),
    );
    if (hasEnergy)
      this.energy = new MixtureEnergy(mixture, this.masses, pairs, oldPressure, shares);
  }

  /** Sets the first pressure, temperatures and masses, once the phases have their amounts. */
  setInitialFields(): void {
    const { mesh, pressure, settings } = this.mixture;
    const { initial, isCompressible, referencePressure = 0 } = settings;
    const range = isCompressible ? 'positive' : 'any';
    pressure.assign(
      property(initial.pressure ?? referencePressure, ['initial', 'pressure'], range),
      0,
    );
    for (const { phase, temperature, state } of this.masses) {
      const [setting, key] = initialTemperatureOf(settings, phase.name);
      temperature.assign(property(setting, key, range), 0);
      state.update();
      inCells(mesh)`${phase.content.amount} = ${phase.amount} * ${phase.relativeDensity}`;
    }
    const objection = this.findObjection();
    if (objection)
      throw new SettingError(
        ['initial'],
        `The phase "${objection.name}" starts outside its range: ${objection.cause}.`,
      );
  }

  /** Call once the mixture is up to date at time 0. */
  start(): void {
    const { mesh, settings, patches, continuity } = this.mixture;
    this.energy?.start();
    if (settings.isCompressible && !settings.gravity) {
      const speed = this.withSoundSpeeds((psi) => maxOfCells(mesh)`1 / sqrt(${psi})`);
      this.resolvesSound = resolvesSound(mesh, speed, settings);
    }
    this.masses.forEach(({ phase }, k) => {
      if (!this.energy) return;
      checkInlets(mesh, patches, this.mixture.givenFlows(phase.name), (patch) =>
        ((patch as MixturePatch).phases[k].temperature ?? patch.temperature) === undefined
          ? 'temperature: …'
          : undefined,
      );
    });
    if (
      this.energy?.changes.length &&
      !settings.isCompressible &&
      continuity.enclosures.isClosed.includes(true)
    )
      throw new SettingError(
        ['boundaries'],
        'The vapour has nowhere to go. Give one patch a pressure, or a phase an equation of state.',
      );
  }

  /** Follows the pressure and the temperatures. */
  update(): void {
    const { mesh } = this.mixture;
    for (const mass of this.masses) {
      mass.update();
      const { equation, densities, temperature } = mass.state;
      const { ownViscosity } = mass.phase;
      for (let P = 0; typeof ownViscosity !== 'number' && P < mesh.cellCount + mesh.haloCount; P++)
        ownViscosity[P] =
          equation.transport?.(densities[P], temperature.values[P]).viscosity ?? NaN;
    }
  }

  /** Call before the state takes its old values. */
  beforeStep(): void {
    for (const { state } of this.masses) state.update();
    this.energy?.beforeStep();
  }

  /** Call once it has. */
  beginStep(): void {
    for (const mass of this.masses) mass.beginStep();
    for (const phase of this.energy?.phases ?? []) phase.beginStep();
  }

  /**
   * Finds the masses, temperatures and amounts that go with the volumes that have crossed the faces, and what
   * continuity has to make up. The `share` of the step is that of the new fluxes. Returns the linear iterations.
   */
  follow({ size, share }: Record<'size' | 'share', number>): number {
    const { mesh, faces, phases, volumes, flux, continuity } = this.mixture;
    const { masses } = this;
    const rises = masses.map(() => faces.newArray());
    masses.forEach((mass, k) => {
      mass.update();
      mass.convect(size, rises[k]);
    });
    const iterations = this.energy?.solve(size, rises) ?? 0;
    release(...rises);
    for (const mass of masses) mass.fill(size);
    sumInto(
      continuity.sources,
      phases.map(({ amount }) => amount),
    );
    inCells(
      mesh,
    )`${continuity.sources} = ${flux.netOutflows()} + ${volumes} * (${continuity.sources} - 1) / ${share * size}`;
    if (continuity.compressibility)
      this.findStorage(continuity.compressibility.storage, size, share);
    return iterations;
  }

  /** Ends a step that stands. */
  commit(size: number): void {
    this.energy?.commit(size);
    for (const mass of this.masses) mass.fill(size);
  }

  /** The Courant number that sound has in a step of 1 s, if the steps are to resolve it. */
  soundRate(): number {
    return this.resolvesSound
      ? this.withSoundSpeeds((psi) => this.mixture.faces.crossingRate(psi))
      : 0;
  }

  /** The first phase that is outside the range of its equation of state, with the cell and the cause. */
  findObjection(): Record<'name' | 'cause', string> | undefined {
    for (const { phase, state } of this.masses) {
      const cause = phase.variableDensity && state.findObjection((P) => phase.amount[P] > PRESENT);
      if (cause) return { name: phase.name, cause };
    }
    return undefined;
  }

  /** The last step's flows are kept for the summary. */
  persist(archive: Archive): void {
    this.energy?.persist(archive);
    for (const { name, content } of this.mixture.phases) {
      archive.faces(`massFlux.${name}`, content.flux.values);
      if (archive.isRestoring) content.flux.changed();
    }
  }

  /** Lends `use` Wood's 1/c² = ρ Σ α/(ρ c²) in each cell. */
  private withSoundSpeeds(use: (compressibilities: Float64Array) => number): number {
    const { mesh } = this.mixture;
    const [psi, density] = [mesh.newOwnedArray(), mesh.newOwnedArray()];
    for (const { phase, state } of this.masses)
      inCells(
        mesh,
      )`${psi} += ${phase.regularisedFraction} * ${state.compressibilities} / ${state.densities};
        ${density} += ${phase.regularisedFraction} * ${state.densities}`;
    inCells(mesh)`${psi} *= ${density}`;
    const result = use(psi);
    release(psi, density);
    return result;
  }

  /** A phase that others hold at their temperature is compressed isothermally, and one that is left alone adiabatically. */
  private findStorage(storage: Float64Array, size: number, share: number): void {
    const { mesh, volumes } = this.mixture;
    assign(storage, 0);
    this.masses.forEach(({ phase, state }, k) => {
      const { diagonal = 0, backing = 1 } = this.energy?.phases[k] ?? {};
      if (!phase.variableDensity) return;
      inCells(
        mesh,
      )`psi = ${state.byPressure} + ${state.byTemperature} * ${state.heating} * ${diagonal} / (${diagonal} + ${backing});
        ${storage} += ${volumes} * ${phase.amount} * psi / (${share * size} * ${state.densities})`;
    });
    for (const change of this.energy?.changes ?? []) change.addCompressibility(storage, share);
  }
}

import { compileQuantity } from '../../../../expression/quantity.js';
import type { CellField } from '../../../../fv/fields/derived-field.js';
import {
  assign,
  sumOfCells,
  inCells,
  sumInto,
  release,
  withScratch,
} from '../../../../fv/fields/formulas.js';
import type { State } from '../../../../fv/fields/state.js';
import { CoupledScalars } from '../../../../fv/phases/coupled-scalars.js';
import { balanceOf, type Balance } from '../../../../fv/time/ledger.js';
import type { Archive } from '../../../../support/archive.js';
import { Account } from '../../thermodynamics/account.js';
import type { Pair } from '../pair.js';
import type { MixtureParts } from '../parts.js';
import { HeatExchange } from './heat-exchange.js';
import { MechanicalEnergy } from './mechanical-energy.js';
import { PhaseChange } from './phase-change.js';
import { PhaseEnergy } from './phase-energy.js';
import type { PhaseMass } from './phase-mass.js';
/** A change of phase is solved by Newton's method, until no temperature moves by more than this [K]. */
const NEWTON = { most: 8, change: 1e-4 };
/** The steps of Newton's method that give a closed mixture its energy. */
const CLOSING_STEPS = 2;

/** The energies of all phases, which are solved together. Methods are collective. */
export class MixtureEnergy {
  readonly phases: readonly PhaseEnergy[];
  readonly changes: readonly PhaseChange[];
  private readonly exchanges: readonly HeatExchange[];
  private readonly mechanical: MechanicalEnergy;
  private readonly system: CoupledScalars;
  private readonly account = new Account('energy');
  /** What entered and what sources made in each second of the last step [W]. */
  private rates = [0, 0];

  /** `shares` get each phase's share in the conductivity of each cell. */
  constructor(
    private readonly mixture: MixtureParts & { readonly state: State },
    masses: readonly PhaseMass[],
    pairs: readonly Pair[],
    oldPressure: Float64Array,
    private readonly shares: readonly (CellField & { version: number })[],
  ) {
    const phases = (this.phases = masses.map((mass) => new PhaseEnergy(mixture, mass)));
    const membersOf = (pair: Pair): PhaseEnergy[] => pair.members.map((k) => phases[k]);
    this.exchanges = pairs.map((pair) => new HeatExchange(mixture, pair, membersOf(pair)));
    this.changes = pairs.flatMap((pair) => {
      const [vapour, liquid] = membersOf(pair).sort(
        (a, b) => a.mass.phase.density - b.mass.phase.density,
      );
      return pair.setting.phaseChange
        ? new PhaseChange(mixture, pair.setting.phaseChange, liquid, vapour)
        : [];
    });
    this.mechanical = new MechanicalEnergy(mixture, oldPressure);
    this.system = new CoupledScalars(mixture.faces, phases.length);
  }

  /** Call once the mixture has its first fields. */
  start(): void {
    this.findConduction();
    for (const { equation, diffusion } of this.phases) {
      equation.update(0);
      diffusion.gradients();
    }
    this.mechanical.update();
    this.account.open(this.content());
  }

  /** Finds the temperatures at the end of a step of this `size`. Returns the linear iterations. */
  solve(size: number, rises: readonly Float64Array[]): number {
    const { phases, exchanges, changes, mechanical, system } = this;
    const { mesh, time } = this.mixture;
    const [residuals, ties] = [0, 1].map(() => phases.map(() => mesh.newOwnedArray()));
    const fields = phases.map(({ mass }) => mass.temperature);
    const findRates = (): void => {
      for (const { mass } of phases) mass.phase.content.gains?.fill(0);
      for (const change of changes) change.findRates(size);
    };
    this.findConduction();
    for (const change of changes) change.findSaturation();
    for (const exchange of exchanges) exchange.update(size);
    findRates();
    withScratch(() => mechanical.findWorks(size));

    let iterations = 0;
    for (
      let steps = 0, change = Infinity;
      steps < (changes.length > 0 ? NEWTON.most : 1) && change > NEWTON.change;
      steps++
    ) {
      phases.forEach((phase, k) => {
        phase.mass.state.update();
        phase.findLosses(size, rises[k], mechanical.works[k]);
        phase.equation.update(time);
        assign(residuals[k], phase.equation.residual());
        assign(ties[k], 0);
      });
      for (const term of [...exchanges, ...changes]) term.addTo(residuals, ties);
      phases.forEach(({ equation, diagonal }, k) =>
        equation.withMatrix(0, (matrix) => {
          assign(diagonal, matrix.diagonal);
          system.setRows(k, matrix, ties[k]);
        }),
      );
      for (const { pair, conductances } of exchanges) system.tie(pair.members, conductances);
      const outcome = system.correct(fields, residuals);
      [iterations, change] = [iterations + outcome.iterations, outcome.change];
      findRates();
    }
    for (const { backing } of phases) assign(backing, 0);
    for (const exchange of exchanges) exchange.addBackings();
    phases.forEach((phase, k) => {
      phase.mass.state.update();
      phase.findLosses(size, rises[k], mechanical.works[k]);
    });
    release(...residuals, ...ties);
    return iterations;
  }

  /** Ends a step that stands. What its iteration has left of a closed mixture's energy is made up by one rise of all temperatures. */
  commit(size: number): void {
    const { phases, account } = this;
    const { mesh, volumes, continuity, settings, time } = this.mixture;
    for (const { equation } of phases) equation.update(time);
    const produced = phases.reduce((sum, { equation }) => sum + equation.produced(), 0);
    const inflows = [...this.conductedInflows(), ...this.carriedInflows()];
    this.rates = [inflows.reduce((sum, inflow) => sum + inflow, 0), mesh.comm.sum(produced)];
    account.addStep(size, this.rates);

    // Gravity that changes does work of its own.
    const isSteadyPull = !settings.gravity?.some((part) => compileQuantity(part).variesInTime);
    if (continuity.enclosures.isClosed.includes(false) || !settings.time || !isSteadyPull) return;
    const capacity = phases.reduce(
      (sum, { mass: { phase, state } }) =>
        sum +
        phase.density *
          sumOfCells(mesh)`${volumes} * ${phase.content.amount} * ${state.specificHeats}`,
      0,
    );
    for (let steps = 0; steps < CLOSING_STEPS; steps++) {
      const warming = (account.expected - this.content()) / capacity;
      for (const { mass } of phases) {
        inCells(mesh)`${mass.temperature.values} += ${warming}`;
        mass.temperature.changed();
      }
    }
  }

  /** Call before the state takes its old values. */
  beforeStep(): void {
    this.mechanical.update();
  }

  /** What is conducted in through each patch [W]. */
  conductedInflows(): Float64Array {
    for (const { equation } of this.phases) equation.update(this.mixture.time);
    return this.phases.map(({ diffusion }) => diffusion.patchInflows()).reduce(plusEach);
  }

  /** The energy that the phases bring in through each patch, with the work of moving walls [W]. */
  carriedInflows(): Float64Array {
    const ofMotion = this.mixture.mesh.sumOverPatches((f) => -this.mechanical.outflows[f]);
    return this.phases.map(({ transport }) => transport.patchInflows()).reduce(plusEach, ofMotion);
  }

  /** As rates in a steady case, and otherwise since time 0. */
  balance(): Balance {
    const { mesh, settings } = this.mixture;
    const [boundaries, sources] = this.rates.map((rate) => rate * mesh.multiplicity);
    return settings.time
      ? this.account.balance(this.content(), mesh.multiplicity)
      : balanceOf(boundaries + sources, sources, 0);
  }

  persist(archive: Archive): void {
    this.account.persist(archive);
  }

  /** Σ α ρ (h + ½u² − g·x) − p, over the mesh [J]. */
  private content(): number {
    const { mesh, volumes, pressure } = this.mixture;
    const ofPhases = this.phases.map(({ mass: { phase, state } }) => {
      state.update();
      return (
        phase.density * sumOfCells(mesh)`${volumes} * ${phase.content.amount} * ${state.enthalpies}`
      );
    });
    return ofPhases.reduce(
      (sum, part) => sum + part,
      this.mechanical.total() - sumOfCells(mesh)`${volumes} * ${pressure.values}`,
    );
  }

  private findConduction(): void {
    const { phases, shares } = this;
    const { mesh } = this.mixture;
    const whole = mesh.newOwnedArray();
    for (const phase of phases) phase.findConduction();
    sumInto(
      whole,
      phases.map(({ conduction }) => conduction.values),
    );
    shares.forEach((share, k) => {
      inCells(mesh)`${share.values} = ${phases[k].conduction.values} / ${whole}`;
      share.version++;
    });
    release(whole);
  }
}

const plusEach = (sums: Float64Array, parts: Float64Array): Float64Array =>
  sums.map((sum, k) => sum + parts[k]);

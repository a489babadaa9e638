import {
  inCells,
  withScratch,
  sumOfCells,
  assign,
  release,
  type Operand,
} from '../../../fv/fields/formulas.js';
import type { Step } from '../../../fv/time/clock.js';
import { balanceOf, type Balance } from '../../../fv/time/ledger.js';
import type { Archive } from '../../../support/archive.js';
import type { OneFluid } from '../one-fluid/one-fluid.js';
import { Account } from '../thermodynamics/account.js';
import type { TransportedScalar } from '../transported-scalar.js';
import type { Compression } from './compression.js';
import type { CompressibleTemperature } from './temperature.js';
const NEWTON_STEPS = 2;

/**
 * Keeps the mass of each closed region, and the energy of a closed flow, to rounding. What an iteration
 * leaves of either is made up by one rise of the pressure throughout each region, and one of the temperature. Methods are collective.
 */
export class Conservation {
  private readonly accounts = { mass: new Account('mass'), energy: new Account('energy') };
  /** The mass that a steady case starts with in each cell [kg]. */
  private readonly initialMasses?: Float64Array;
  /** The `rates` of the step that has last been solved. */
  private pending: number[][] = [];

  /** `others` are the temperatures of porous matrices. */
  constructor(
    private readonly flow: OneFluid,
    private readonly compression: Compression,
    private readonly temperature: CompressibleTemperature,
    private readonly others: readonly TransportedScalar[],
  ) {
    const { mesh, volumes, settings } = flow;
    temperature.energy.update();
    const [mass, energy] = this.contents();
    this.accounts.mass.open(mass);
    this.accounts.energy.open(energy);
    if (settings.time || !flow.continuity.enclosures.isClosed.includes(true)) return;
    this.initialMasses = mesh.newOwnedArray();
    inCells(mesh)`${this.initialMasses} = ${volumes} * ${compression.state.densities}`;
  }

  /** Gives each closed region of a steady case the pressure at which it holds its first mass. */
  restoreMasses(): void {
    const { flow, compression, initialMasses } = this;
    const { densities, byPressure } = compression.state;
    for (let steps = 0; initialMasses && steps < NEWTON_STEPS; steps++) {
      withScratch(() => {
        const [lack, capacities] = [flow.mesh.newOwnedArray(), flow.mesh.newOwnedArray()];
        compression.update();
        inCells(
          flow.mesh,
        )`${lack} = ${initialMasses} - ${flow.volumes} * ${densities}; ${capacities} = ${flow.volumes} * ${byPressure}`;
        this.raisePressure(flow.continuity.enclosures.uniformRise(lack, capacities));
      });
    }
  }

  /** Call once a time step has been measured for the last time. */
  endStep(): void {
    const { flow, compression, temperature } = this;
    const { mesh, rate, volumes: V, continuity } = flow;
    const { enclosures } = continuity;
    const { state, density } = compression;
    const { enthalpies: H, energies } = temperature.energy;
    this.pending = this.rates();
    if (!enclosures.isClosed.includes(true)) return;

    const [masses, lack, capacities, rise] = [0, 1, 2, 3].map(() => mesh.newOwnedArray());
    inCells(
      mesh,
    )`${lack} = ${density.reference / rate} * (${continuity.sources} - ${density.massFlux.netOutflows()});
      ${masses} = ${V} * ${state.densities} + ${lack}`;
    const leftover = [temperature, ...this.others].reduce(
      (sum, { residual, field }) => sum + sumOfCells(field.mesh)`${residual}`,
      0,
    );
    const energy = leftover / rate + sumOfCells(mesh)`${V} * ${energies} + ${H} * ${lack}`;
    const conductance = this.boundaryConductance();
    const ofSolids =
      sumOfCells(temperature.field.mesh)`${temperature.terms.equation.capacity}` +
      conductance / rate;
    const isShut = !enclosures.isClosed.includes(false) && this.others.length === 0;
    const balanceMasses = (): void => {
      inCells(
        mesh,
      )`${lack} = ${masses} - ${V} * ${state.densities}; ${capacities} = ${V} * ${state.byPressure}`;
      this.raisePressure(enclosures.uniformRise(lack, capacities));
      temperature.energy.update();
    };

    let warming = 0;
    balanceMasses();
    for (let steps = 0; isShut && steps < NEWTON_STEPS; steps++) {
      // At a fixed mass, a kelvin raises the pressure by `rise`. A density that follows it moves the potential energy too.
      inCells(mesh)`${lack} = -${V} * ${state.byTemperature}`;
      assign(rise, enclosures.uniformRise(lack, capacities));
      const capacity = sumOfCells(
        mesh,
      )`${V} * (${state.densities} * ${state.specificHeats} * (1 - ${state.heating} * ${rise})
        + ${H} * (${state.byTemperature} + ${state.byPressure} * ${rise}))`;
      const step =
        (energy - sumOfCells(mesh)`${V} * ${energies}` - ofSolids * warming) /
        (capacity + ofSolids);
      const { field } = temperature;
      inCells(field.mesh)`${field.values} += ${step}`;
      field.changed();
      warming += step;
      compression.update();
      balanceMasses();
    }
    this.pending[1][0] -= conductance * warming;
    release(masses, lack, capacities, rise);
  }

  /** Call when the step stands. */
  commit({ size }: Step): void {
    const share = 1 / (this.flow.rate * size);
    Object.values(this.accounts).forEach((account, k) =>
      account.addStep(size, this.pending[k], share),
    );
  }

  /** As rates in a steady case, and otherwise since time 0. */
  balances(): Record<string, Balance> {
    const { multiplicity } = this.flow.mesh;
    const found = this.flow.settings.time
      ? this.contents().map((content, k) =>
          Object.values(this.accounts)[k].balance(content, multiplicity),
        )
      : this.rates().map(([boundaries, sources]) =>
          balanceOf((boundaries + sources) * multiplicity, sources * multiplicity, 0),
        );
    return { mass: found[0], energy: found[1] };
  }

  persist(archive: Archive): void {
    for (const account of Object.values(this.accounts)) account.persist(archive);
  }

  private raisePressure(rise: Operand): void {
    const { mesh, pressure } = this.flow;
    inCells(mesh)`${pressure.values} += ${rise}`;
    pressure.changed();
  }

  /** The mass [kg] and the energy [J] in the mesh. */
  private contents(): number[] {
    const { mesh, volumes, settings } = this.flow;
    const { temperature, compression } = this;
    temperature.energy.update();
    const ofSolids = (settings.time ? [temperature, ...this.others] : []).map(
      ({ field, terms }) => sumOfCells(field.mesh)`${terms.equation.capacity} * ${field.values}`,
    );
    return [
      sumOfCells(mesh)`${volumes} * ${compression.state.densities}`,
      sum(ofSolids) + sumOfCells(mesh)`${volumes} * ${temperature.energy.energies}`,
    ];
  }

  /** For each of those, what enters and what sources make in a second, as last measured. */
  private rates(): number[][] {
    const { temperature, compression } = this;
    const { massFlux, reference } = compression.density;
    const conducted = [temperature, ...this.others].map(({ terms }) =>
      sum(terms.diffusion.patchInflows()),
    );
    const produced = this.flow.mesh.comm.sum(temperature.terms.equation.produced());
    return [
      [reference * sum(massFlux.patchInflows()), 0],
      [sum(conducted) + sum(temperature.energy.transport.patchInflows()), produced],
    ];
  }

  /** What the boundary takes more for each kelvin of the cells [W/K]. */
  private boundaryConductance(): number {
    const { field, terms } = this.temperature;
    const { diffusion } = terms;
    const { inner } = field.mesh;
    return sum(
      field.mesh.sumOverPatches(
        (f) => diffusion.boundaryGrip(f) * diffusion.conductance(inner.count + f) || 0,
      ),
    );
  }
}

const sum = (parts: ArrayLike<number>): number =>
  Array.from(parts).reduce((total, part) => total + part, 0);

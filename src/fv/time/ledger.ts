import { kernels } from '../../kernels/kernels.js';
import type { Archive } from '../../support/archive.js';
import type { Equation } from '../equation.js';

/** Where a conserved quantity came from: as rates in a steady state, else as totals since time 0. */
export interface Balance {
  readonly boundaries: number;
  readonly sources: number;
  readonly stored: number;
  /** boundaries + sources − stored */
  readonly imbalance: number;
}

export function balanceOf(net: number, sources: number, stored: number): Balance {
  return { boundaries: net - sources, sources, stored, imbalance: net - stored };
}

/** Integrates inflows over time by the scheme's own rule, beside what the field has stored. */
export class Ledger {
  /** Each is [net, sources]. */
  private totals = [0, 0];
  private lastSteps: number[][] = [];
  private readonly step = new Float64Array(2);
  /** Σ capacity × φ at the start, less all that changes in the capacity have added to that sum. */
  private datum: number;
  /** Kept only if the capacity varies. */
  private readonly before?: { values: Float64Array; capacity: Float64Array };

  constructor(private readonly equation: Equation) {
    const { keepsCapacity, capacity, field } = equation;
    this.datum = this.content();
    if (!keepsCapacity) {
      this.before = { values: field.owned.slice(), capacity: capacity.slice() };
    }
  }

  /** Counts an inflow, by default the present one, over `duration` towards this step. */
  add(duration: number, [net, sources] = this.equation.totals()): void {
    this.step[0] += duration * net;
    this.step[1] += duration * sources;
  }

  /** Counts shares of the last steps towards this one. */
  repeat(shares: readonly number[]): void {
    if (this.equation.field.mesh.comm.rank !== 0) return;
    this.lastSteps.forEach((amounts, age) => {
      amounts.forEach((amount, k) => (this.step[k] += shares[age] * amount));
    });
  }

  /** Collective. */
  endStep(stands: boolean): void {
    if (stands) {
      this.equation.field.mesh.comm.sumEach(this.step);
      this.lastSteps = [[...this.step], ...this.lastSteps].slice(0, 2);
      this.totals = this.totals.map((total, k) => total + this.step[k]);
      this.followCapacity();
    }
    this.step.fill(0);
  }

  /** Collective. */
  balance(): Balance {
    return balanceOf(this.totals[0], this.totals[1], this.content() - this.datum);
  }

  /** Call with the equation up to date. */
  persist(archive: Archive): void {
    const { totals, lastSteps, datum, before, equation } = this;
    Object.assign(this, archive.value('ledger', { totals, lastSteps, datum }));
    before?.values.set(equation.field.owned);
    before?.capacity.set(equation.capacity);
  }

  private content(): number {
    const { capacity, field } = this.equation;
    return field.mesh.comm.sum(kernels.dot(capacity, field.values, capacity.length));
  }

  /** Of the change in Cφ, only that in enthalpy is stored, or else C̄ Δφ. */
  private followCapacity(): void {
    const { before, equation } = this;
    if (!before) return;
    equation.update();
    const { capacity, field } = equation;
    const { enthalpy } = equation.storage;
    let apparent = 0;
    for (let cell = 0; cell < capacity.length; cell++) {
      const [old, now] = [before.values[cell], field.owned[cell]];
      apparent += enthalpy
        ? capacity[cell] * now - before.capacity[cell] * old - enthalpy.between(cell, old, now)
        : 0.5 * (now + old) * (capacity[cell] - before.capacity[cell]);
    }
    this.datum += field.mesh.comm.sum(apparent);
    before.values.set(field.owned);
    before.capacity.set(capacity);
  }
}

import { localMax, sumOver, sumOfCells } from '../../../fv/fields/formulas.js';
import type { Step } from '../../../fv/time/clock.js';
import type { Archive } from '../../../support/archive.js';
import type { Log } from '../../model.js';
import type { Mixture } from './mixture.js';

/** One phase's account, in kg since time 0. */
export type Inventory = {
  readonly mass: number;
  readonly initialMass: number;
  readonly inflow: number;
  /** What it has gained from other phases, if it changes phase. */
  readonly phaseChange?: number;
  /** The mass that those do not explain. */
  readonly imbalance: number;
  /** The largest in any cell at any step. */
  readonly peakFraction: number;
};

/** Whoever keeps a record of the steps that stand. */
export interface Monitor {
  add(step: Step): void;
  persist(archive: Archive): void;
}

/** Keeps account of each phase. Methods are collective. */
export class Inventories implements Monitor {
  private books: { initial: number[]; inflows: number[]; peaks: number[]; gains?: number[] };

  constructor(private readonly mixture: Mixture) {
    const zeros = (): number[] => mixture.phases.map(() => 0);
    this.books = { initial: this.masses(), inflows: zeros(), peaks: zeros() };
    this.notePeaks();
  }

  get log(): Log {
    return { header: this.mixture.phases.map(({ name }) => name), row: () => this.masses() };
  }

  add({ size }: Step): void {
    const { mesh, phases, moving } = this.mixture;
    const outflows = Float64Array.from(moving, ({ content }) =>
      content.flux.boundary.reduce((sum, flux) => sum + flux, 0),
    );
    mesh.comm.sumEach(outflows);
    moving.forEach((phase, k) => {
      this.books.inflows[phases.indexOf(phase)] -=
        size * outflows[k] * phase.setting.density * mesh.multiplicity;
    });
    phases.forEach(({ content: { gains }, density }, k) => {
      if (!gains) return;
      (this.books.gains ??= phases.map(() => 0))[k] +=
        size * density * mesh.multiplicity * sumOfCells(mesh)`${gains} * ${this.mixture.volumes}`;
    });
    this.notePeaks();
  }

  persist(archive: Archive): void {
    this.sharePeaks();
    this.books = archive.value('inventories', this.books);
  }

  byPhase(): Record<string, Inventory> {
    this.sharePeaks();
    const { initial, inflows, peaks, gains } = this.books;
    const entries = this.masses().map((mass, k) => [
      this.mixture.phases[k].name,
      {
        mass,
        initialMass: initial[k],
        inflow: inflows[k],
        phaseChange: gains?.[k],
        imbalance: mass - initial[k] - inflows[k] - (gains?.[k] ?? 0),
        peakFraction: peaks[k],
      },
    ]);
    return Object.fromEntries(entries);
  }

  private masses(): number[] {
    const { mesh, phases } = this.mixture;
    const volumes = Float64Array.from(
      phases,
      (phase) => sumOver(mesh.cellCount)`${phase.content.amount} * ${this.mixture.volumes}`,
    );
    mesh.comm.sumEach(volumes);
    return phases.map(({ setting }, k) => volumes[k] * setting.density * mesh.multiplicity);
  }

  private notePeaks(): void {
    const { peaks } = this.books;
    this.mixture.phases.forEach(({ fraction, mesh }, k) => {
      peaks[k] = Math.max(peaks[k], localMax(mesh)`${fraction.values}`);
    });
  }

  private sharePeaks(): void {
    this.books.peaks = this.books.peaks.map((peak) => this.mixture.mesh.comm.max(peak));
  }
}

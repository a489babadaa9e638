import { TimeLevels } from '../../fv/fields/time-levels.js';
import type { Archive, SolverState } from '../../support/archive.js';
import type { Correction } from './correction.js';
import type { Mixture } from './mixture.js';

/** All that a step changes, and that a failed one has to put back. */
export class State {
  /** Those that a step starts from an extrapolation of. */
  private readonly guessed: readonly TimeLevels[];
  private readonly others: readonly TimeLevels[];

  constructor(
    private readonly mixture: Mixture,
    { fractions, faces }: Correction,
  ) {
    const { mesh, phases, pairs, solids, pressure } = mixture;
    this.guessed = phases.flatMap(({ trends }) => Object.values(trends).flat());
    const netGradients = phases.flatMap(({ name, netGradients: parts, netRises, surpluses }) => [
      ...parts.map(
        (part, axis) =>
          new TimeLevels(`netGradient.${name}.${axis}`, part.subarray(0, mesh.cellCount), 'cells'),
      ),
      new TimeLevels(`netRise.${name}`, netRises, 'faces'),
      new TimeLevels(`surplus.${name}`, surpluses, 'faces'),
    ]);
    this.others = [
      new TimeLevels('pressure', pressure.owned, 'cells'),
      ...netGradients,
      ...fractions.trends,
      ...faces.pulls.trends,
      ...pairs.flatMap(({ trends }) => trends),
      ...(solids ? [solids.trend] : []),
    ];
  }

  /** As for a `TimeLevels`. */
  begin(oldShare: number, guessShare: number): void {
    for (const trend of this.guessed) trend.begin(oldShare, guessShare);
    for (const trend of this.others) trend.begin(0, 0);
    this.changed();
  }

  settle(stands: boolean): void {
    for (const trend of [...this.guessed, ...this.others]) trend.settle(stands);
    if (!stands) this.changed();
  }

  persist(archive: Archive, solverState?: SolverState): void {
    for (const trend of [...this.guessed, ...this.others]) trend.persist(archive, solverState);
    const { solids } = this.mixture;
    if (solids) archive.cells('granularTemperature', solids.temperatures);
    if (solids) archive.cells('shearing', solids.shearing);
    this.changed();
  }

  private changed(): void {
    const { phases, pressure } = this.mixture;
    pressure.changed();
    for (const { fraction, velocity, flux } of phases)
      for (const field of [fraction, velocity, flux]) field.changed();
  }
}

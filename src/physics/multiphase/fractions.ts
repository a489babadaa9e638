import { schemeFor } from '../../fv/convection/schemes.js';
import { FaceFlux } from '../../fv/fields/face-flux.js';
import { TimeLevels } from '../../fv/fields/time-levels.js';
import { Ceiling } from '../../fv/phases/ceiling.js';
import { FractionTransport, Passage } from '../../fv/phases/fraction-transport.js';
import type { Step } from '../../fv/time/clock.js';
import { allocate, release } from '../../kernels/arena.js';
import { copy, kernels } from '../../kernels/kernels.js';
import { Doing, during } from '../../support/accounts.js';
import type { Mixture } from './mixture.js';
import type { Phase } from './phase.js';

/** A flux that moves the fractions, with its history. */
interface Carrier {
  readonly flux: FaceFlux;
  readonly trend: TimeLevels;
}

/**
 * Moves the phases. Their amounts are conserved to rounding, and add up to 1 but for what the
 * pressure solver leaves, which the next step takes out again. Methods are collective.
 */
export class Fractions {
  /** The phases that are not frozen. */
  readonly moving: readonly Phase[];
  readonly transport: FractionTransport;
  /** The volume of each phase in unit volume. */
  readonly amounts: ReadonlyMap<Phase, Float64Array>;
  /** The volume that the mixture's flux has to take out of each cell [m³/s]. */
  readonly sources: Float64Array;
  readonly trends: readonly TimeLevels[];
  /** The step, and the share that the new fluxes have in the ones that carry. */
  step = { size: 0, isOutput: false, share: 1 };
  private readonly starts: readonly TimeLevels[];
  private readonly total: Carrier;
  private readonly carriers: readonly Carrier[];

  constructor(private readonly mixture: Mixture) {
    const { mesh, phases, boundaries, settings } = mixture;
    const moving = (this.moving = phases.filter(({ setting }) => !setting.frozen));
    const gates = moving.map((phase) => boundaries.gates[phases.indexOf(phase)]);
    const { fractionConvection, fractions: rule } = settings.schemes;
    const most = settings.granular?.ceiling;
    const grains = moving.flatMap(({ isGranular }, k) => (isGranular ? [k] : []));
    const ceiling = most ? new Ceiling(mesh, most, grains) : undefined;
    this.transport = new FractionTransport(
      mesh,
      gates,
      schemeFor(fractionConvection),
      rule,
      ceiling,
    );
    this.amounts = new Map(phases.map((phase) => [phase, allocate(Float64Array, mesh.cellCount)]));
    this.sources = mesh.newCellArray();
    const carrier = (name: string): Carrier => {
      const flux = new FaceFlux(mesh);
      return { flux, trend: new TimeLevels(name, flux.values, 'faces') };
    };
    this.total = carrier('carrier');
    this.carriers = moving.map(({ name }) => carrier(`carrier.${name}`));
    this.starts = phases.map(
      (phase) => new TimeLevels(`amount.${phase.name}`, this.amountOf(phase), 'cells'),
    );
    this.trends = [...this.starts, ...[this.total, ...this.carriers].map(({ trend }) => trend)];
  }

  amountOf(phase: Phase): Float64Array {
    return this.amounts.get(phase) as Float64Array;
  }

  /**
   * Call once the trends have begun. A backward difference moves things just as a flux would that
   * has `share` of the new one, and the rest from the last step's.
   */
  begin({ size, isOutput }: Step, share: number): void {
    const { sources, total } = this;
    const { mesh, phases } = this.mixture;
    this.step = { size, isOutput, share };
    during(Doing.assembly, () =>
      this.transport.begin(this.moving.map((phase) => this.starts[phases.indexOf(phase)].oldValue)),
    );
    sources.fill(-1);
    for (const amount of this.amounts.values())
      kernels.combine(sources, 1, sources, 1, amount, mesh.cellCount);
    kernels.multiplyAndDot(sources, mesh.volumes, sources, mesh.cellCount);
    total.flux.changed();
    kernels.combine(
      sources,
      1 / (share * size),
      sources,
      1 - 1 / share,
      total.flux.netOutflows(),
      mesh.cellCount,
    );
  }

  /** Finds the amounts at the end of the step, by the present fluxes. Returns whether it could. */
  move(courantRate: number, attempts = Infinity): boolean {
    const { mixture, moving, carriers, total, step } = this;
    const { inner, boundary } = mixture.mesh;
    const blend = ({ flux, trend }: Carrier, present: Float64Array): Float64Array => {
      kernels.combine(
        flux.values,
        step.share,
        present,
        1 - step.share,
        trend.oldValue,
        present.length,
      );
      return flux.values;
    };
    const phases = moving.map((phase, k) => {
      const { passages } = mixture.boundaries.gates[mixture.phases.indexOf(phase)];
      const { values } = carriers[k].flux;
      copy(values, phase.flux.values);
      for (let f = 0; f < boundary.count; f++)
        if (passages[f] === Passage.given)
          values[inner.count + f] *= phase.facePresences[inner.count + f];
      return blend(carriers[k], values);
    });
    const flows = { total: blend(total, mixture.flux.values), phases };
    const amounts = moving.map((phase) => this.amountOf(phase));
    const { size } = step;
    return during(Doing.assembly, () =>
      this.transport.advance(amounts, flows, { size, courant: courantRate * size, attempts }),
    );
  }

  /** Call after the last `move`. */
  noteSurpluses(): void {
    const { owner, neighbour, count } = this.mixture.mesh.inner;
    this.moving.forEach(({ surpluses, presences }, k) => {
      const flows = [this.transport.fluxes[k].values, this.carriers[k].flux.values] as const;
      kernels.findSurpluses(surpluses, ...flows, presences, owner, neighbour, count);
    });
  }

  /** Copies what `move` changes into new arrays, and returns the means to put it back. */
  keep(): () => void {
    const fluxes = [
      this.total.flux,
      ...this.carriers.map(({ flux }) => flux),
      ...this.transport.fluxes,
    ];
    const arrays = [...this.amounts.values(), ...fluxes.map(({ values }) => values)];
    const copies = arrays.map(({ length }) => allocate(Float64Array, length));
    arrays.forEach((array, k) => copy(copies[k], array));
    return () => arrays.forEach((array, k) => copy(array, copies[k]));
  }

  /** Sets the fractions to the amounts' shares of their sum. */
  publish(): void {
    const { mesh } = this.mixture;
    const sums = allocate(Float64Array, mesh.cellCount);
    for (const amount of this.amounts.values())
      kernels.combine(sums, 1, sums, 1, amount, mesh.cellCount);
    for (const [{ fraction }, amount] of this.amounts) {
      kernels.divideEach(fraction.values, amount, sums, mesh.cellCount);
      fraction.changed();
    }
    release(sums);
  }
}

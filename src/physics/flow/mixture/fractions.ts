import { schemeFor } from '../../../fv/convection/schemes.js';
import { FaceFlux } from '../../../fv/fields/face-flux.js';
import { inCells, onFaces, release, sumInto } from '../../../fv/fields/formulas.js';
import { Ceiling } from '../../../fv/phases/ceiling.js';
import { Crossing, FractionTransport } from '../../../fv/phases/fraction-transport.js';
import { recordFluxCorrection } from '../../../fv/phases/momentum-flux.js';
import type { Step } from '../../../fv/time/clock.js';
import { Doing, during } from '../../../support/accounts.js';
import type { Mixture } from './mixture.js';

/** The flux that moves the fractions through a step, and that of the last step [m³/s]. */
interface StepFlux {
  readonly flux: FaceFlux;
  readonly last: Float64Array;
}

/**
 * Moves the phases. Their amounts are conserved to rounding, and add up to 1 but for what the
 * pressure solver leaves, which the next step takes out again. Methods are collective.
 */
export class Fractions {
  readonly transport: FractionTransport;
  /** The step, and the share that the new fluxes have in the ones that move the fractions. */
  step = { size: 0, isOutput: false, share: 1 };
  private readonly total: StepFlux;
  private readonly ofPhases: readonly StepFlux[];

  constructor(private readonly mixture: Mixture) {
    const { mesh, phases, moving, boundaries, settings, state, volumes } = mixture;
    const phaseBoundaries = moving.map(
      (phase) => boundaries.phaseBoundaries[phases.indexOf(phase)],
    );
    const { fractionConvection, fractions: rule } = settings.schemes;
    const most = settings.granular?.ceiling;
    const grains = moving.flatMap(({ isGranular }, k) => (isGranular ? [k] : []));
    const ceiling = most ? new Ceiling(mesh, most, grains) : undefined;
    const fluxes = moving.map(({ volumeFlux }) => volumeFlux);
    this.transport = new FractionTransport(
      mesh,
      volumes,
      fluxes,
      phaseBoundaries,
      schemeFor(fractionConvection),
      rule,
      ceiling,
    );
    const stepFlux = (name: string): StepFlux => {
      const flux = new FaceFlux(mesh);
      return { flux, last: state.add(name, flux.values, { on: 'faces', owner: flux }).oldValue };
    };
    this.total = stepFlux('carrier');
    this.ofPhases = moving.map(({ name }) => stepFlux(`carrier.${name}`));
  }

  /**
   * Call once the state has its old values. A backward difference moves things just as a flux would
   * that has `share` of the new one, and the rest from the last step's.
   */
  begin({ size, isOutput }: Step, share: number): void {
    const {
      mesh,
      moving,
      volumes,
      continuity: { sources },
    } = this.mixture;
    this.step = { size, isOutput, share };
    during(Doing.assembly, () => this.transport.begin(moving.map(({ oldAmount }) => oldAmount)));
    this.sumAmounts(sources);
    inCells(
      mesh,
    )`${sources} = ${1 / (share * size)} * ${volumes} * (${sources} - 1) + ${1 - 1 / share} * ${this.total.flux.netOutflows()}`;
  }

  /** Finds the amounts at the end of the step, by the present fluxes. Returns whether it could. */
  move(attempts = Infinity): boolean {
    const { mixture, ofPhases, total } = this;
    const { mesh, moving } = mixture;
    const { size, share } = this.step;
    const blend = ({ flux, last }: StepFlux, present: Float64Array): Float64Array => {
      onFaces(mesh)`${flux.values} = ${share} * ${present} + ${1 - share} * ${last}`;
      return flux.values;
    };
    const phases = moving.map((phase, k) => {
      const { crossings } = mixture.boundaries.phaseBoundaries[mixture.phases.indexOf(phase)];
      const values = blend(ofPhases[k], phase.flux.values);
      // Where a phase's flow is given, the flux is its own volume.
      for (let f = 0, face = mesh.inner.count; f < crossings.length; f++, face++)
        if (crossings[f] === Crossing.given)
          values[face] =
            share * phase.flux.values[face] * phase.faceFraction[face] +
            (1 - share) * ofPhases[k].last[face];
      return values;
    });
    const flows = { total: blend(total, mixture.flux.values), phases };
    const courant = mixture.courantRate() * size;
    return during(Doing.assembly, () =>
      this.transport.advance(
        moving.map(({ amount }) => amount),
        flows,
        { size, courant, attempts },
      ),
    );
  }

  /** Call after the last `move`. */
  recordFluxCorrections(): void {
    this.mixture.moving.forEach((phase, k) =>
      recordFluxCorrection(phase, phase.volumeFlux.values, this.ofPhases[k].flux.values),
    );
  }

  /** Copies what `move` changes, and returns the means to put it back. */
  keep(): () => void {
    const { moving } = this.mixture;
    const fluxes = [this.total, ...this.ofPhases].map(({ flux }) => flux.values);
    const arrays = [
      ...fluxes,
      ...moving.flatMap(({ amount, volumeFlux }) => [amount, volumeFlux.values]),
    ];
    const copies = arrays.map((array) => array.slice());
    return () => arrays.forEach((array, k) => array.set(copies[k]));
  }

  /** Sets the fractions to the amounts' shares of their sum. */
  normalise(): void {
    const { mesh, phases } = this.mixture;
    const sums = mesh.newOwnedArray();
    this.sumAmounts(sums);
    for (const { fraction, amount } of phases) {
      inCells(mesh)`${fraction.values} = ${amount} / ${sums}`;
      fraction.changed();
    }
    release(sums);
  }

  private sumAmounts(out: Float64Array): void {
    sumInto(
      out,
      this.mixture.phases.map(({ amount }) => amount),
    );
  }
}

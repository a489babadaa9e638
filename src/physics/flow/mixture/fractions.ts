import { schemeFor } from '../../../fv/convection/schemes.js';
import { FaceFlux } from '../../../fv/fields/face-flux.js';
import { inCells, onFaces, release, sumInto } from '../../../fv/fields/formulas.js';
import { Crossing } from '../../../fv/phases/boundary-fluxes.js';
import { Ceiling } from '../../../fv/phases/ceiling.js';
import { FractionTransport } from '../../../fv/phases/fraction-transport.js';
import { recordFluxCorrection } from '../../../fv/phases/momentum-flux.js';
import type { Step } from '../../../fv/time/clock.js';
import { Doing, during } from '../../../support/accounts.js';
import type { MixturePhase } from './mixture-phase.js';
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
  /**
   * The step, and the share that the new fluxes have in the ones that move the fractions. Its volumes need a tight
   * balance if it is written, or if it is the first, whose error in the whole hydrostatic pressure would ring on as waves.
   */
  step = { size: 0, needsTightBalance: false, share: 1 };
  private readonly total: StepFlux;
  private readonly ofPhases: readonly StepFlux[];

  constructor(private readonly mixture: Mixture) {
    const { mesh, phases, moving, boundaries, settings, state, volumes } = mixture;
    const phaseBoundaries = moving.map(
      (phase) => boundaries.phaseBoundaries[phases.indexOf(phase)],
    );
    // Under Weller's rule, a fluid that passes through grains at rest would carry some along.
    const { fractionConvection, fractions: rule = mixture.solids?.contacts ? 'single' : 'weller' } =
      settings.schemes;
    const most = settings.granular?.ceiling;
    const grains = moving.flatMap(({ isGranular }, k) => (isGranular ? [k] : []));
    const ceiling = most ? new Ceiling(mesh, most, grains) : undefined;
    const fluxes = moving.map(({ volumeFlux }) => volumeFlux);
    this.transport = new FractionTransport(
      mixture.faces,
      volumes,
      fluxes,
      phaseBoundaries,
      schemeFor(fractionConvection, settings.schemes.gradientLimiter),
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
  begin({ number, size, isOutput }: Step, share: number): void {
    const {
      mesh,
      moving,
      volumes,
      continuity: { sources },
    } = this.mixture;
    this.step = { size, needsTightBalance: isOutput || number === 1, share };
    during(Doing.assembly, () =>
      this.transport.begin(
        moving.map(({ oldAmount }) => oldAmount),
        this.mixture.startingCourantRate * size,
        moving.map(({ skewRises }) => skewRises),
      ),
    );
    this.sumAmounts(sources);
    inCells(
      mesh,
    )`${sources} = ${1 / (share * size)} * ${volumes} * (${sources} - 1) + ${1 - 1 / share} * ${this.total.flux.netOutflows()}`;
  }

  /** Finds the amounts at the end of the step, by the present fluxes. Returns whether it could. */
  move(): boolean {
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
    const sharpenings = mixture.weights.stratifications.flatMap(
      ({ sharpening }) => sharpening ?? [],
    );
    const flows = { total: blend(total, mixture.flux.values), phases, sharpenings };
    const courant = mixture.courantRate() * size;
    const findCourants = (): Float64Array => {
      const courants = mesh.newCellArray();
      for (const { throughflow } of moving)
        inCells(
          mesh,
        )`${courants} = max(${courants}, ${size} * ${throughflow} / ${mixture.volumes})`;
      mesh.exchange(courants);
      return courants;
    };
    return during(Doing.assembly, () =>
      this.transport.advance(
        moving.map(({ amount }) => amount),
        flows,
        { size, courant, findCourants },
      ),
    );
  }

  /** Call after the last `move`. */
  recordFluxCorrections(): void {
    const { mesh, moving } = this.mixture;
    // The fluxes of a second-order step are those of its middle.
    const back = this.step.share < 1 - 1e-9 ? 0.5 : 0;
    const fractions = mesh.newCellArray();
    moving.forEach((phase, k) => {
      inCells(
        mesh,
      )`${fractions} = ${phase.regularisedFraction} + ${back} * (${phase.oldAmount} - ${phase.regularisedFraction})`;
      mesh.exchange(fractions);
      recordFluxCorrection(phase, phase.volumeFlux.values, this.ofPhases[k].flux.values, fractions);
    });
    release(fractions);
  }

  /** Sets `out` to a phase's flux, less that with which it was last moved. It is 0 where the flow is given. */
  findChangeOfFlux(out: Float64Array, phase: MixturePhase): void {
    const { mesh, moving } = this.mixture;
    const { flux, last } = this.ofPhases[moving.indexOf(phase)];
    const { share } = this.step;
    onFaces(
      mesh,
    )`${out} = ${phase.flux.values} - (${flux.values} - ${1 - share} * ${last}) / ${share}`;
    for (let face = mesh.inner.count; face < out.length; face++)
      if (phase.faces.areaOverDistance[face] === 0) out[face] = 0;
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

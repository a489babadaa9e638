import { assign, sumOfCells, sumOver } from '../../../fv/fields/formulas.js';
import type { FractionTransport } from '../../../fv/phases/fraction-transport.js';
import type { Progress } from '../../../fv/solve/iteration.js';
import { AT_REST } from '../../../fv/solve/residual-scale.js';
import { Divergence } from '../../../support/errors.js';
import { formatNumber } from '../../../support/format.js';
import type { Coupling, SteadyReport } from '../coupling.js';
import { FlowStepper } from '../stepper.js';
import type { Mixture } from './mixture.js';
import type { Thermodynamics } from './thermodynamics/thermodynamics.js';

/** Turbulent and heated streams gain more from many steps of one pass than from few that must iterate. */
export const pseudoCourant = ({ turbulence, thermodynamics, formulation }: Mixture): number =>
  (turbulence ?? thermodynamics ?? formulation) ? 1 : 5;

/** The steps between two estimates of the error. */
const WINDOW = 10;
/** With no new low in the fields' change for this many steps over their Courant number, or as many as it took to get there, hope is lost. */
const PATIENCE = 7500;
/**
 * A limiter may switch back and forth for ever. It is frozen after this many steps without a new low, if
 * the fields change by less than this share in one crossing, and is released once they have drifted as far.
 */
const FREEZING = { steps: 50, change: 0.02 };
/** The first step is this share of the time in which viscosity crosses a cell, and at most as many seconds. */
const FIRST_STEP = 1e-3;
/** The mean fraction below which a phase counts as absent. */
const ABSENT = 1e-6;
/** The slowest decay of an error that is allowed for, in one crossing of the region. */
const NOISE = 1e-2;
/**
 * Steps of one pass leave more noise. So once they have begun, a turbulent flow's estimates lie this share of a
 * crossing apart, and allow for no slower decay than this.
 */
const TURBULENT = { firstSteps: 100, window: 0.2, noise: 0.2 };
/** A flow that has died away to this share of its top speed is judged as if it stayed there. */
const STILL = 1e-2;
/** Each phase's inflow and outflow must agree to this share of the tolerance. */
const BALANCE = 0.05;

/**
 * Takes a mixture to its steady state by steps of implicit Euler. The error that remains is estimated
 * from how the fields' changes shrink, as for a geometric series. They are never taken to shrink faster
 * than the flow crosses its region. Methods are collective.
 */
export class PseudoTime {
  readonly stepper: FlowStepper;
  /** Each phase's fraction and its α u, at the start of the window. */
  private readonly earlier: readonly {
    readonly fraction: Float64Array;
    readonly momenta: readonly Float64Array[];
  }[];
  /** The same for any temperatures. */
  private readonly earlierTemperatures: readonly Float64Array[];
  /** The largest mean speed so far [m/s]. */
  private topSpeed = 0;
  /** The sum of the changes since the limiter was frozen, if it is. */
  private drift?: number;

  constructor(
    private readonly mixture: Mixture,
    private readonly coupling: Coupling,
    private readonly transport: FractionTransport,
  ) {
    const { mesh, moving, length } = mixture;
    const size = length / mesh.totalCells ** (1 / mesh.dimensions);
    const viscousTimes = moving.map(
      ({ density, setting }) => (density * size ** 2) / (setting.viscosity ?? 0),
    );
    const step = FIRST_STEP * Math.min(1, ...viscousTimes);
    this.stepper = new FlowStepper(coupling, [coupling], {
      end: 1e30,
      step,
      courant: pseudoCourant(mixture),
      scheme: 'implicitEuler',
    });
    this.earlierTemperatures =
      mixture.thermodynamics?.energy?.phases.map(() => mesh.newOwnedArray()) ?? [];
    this.earlier = moving.map(({ velocity }) => ({
      fraction: mesh.newOwnedArray(),
      momenta: velocity.components.map(() => mesh.newOwnedArray()),
    }));
  }

  /** Shorter steps need more of them. */
  private get patience(): number {
    return PATIENCE / pseudoCourant(this.mixture);
  }

  /** The residuals are the errors of the velocities and of the fractions. */
  solve(report: SteadyReport): Progress {
    const { stepper, mixture } = this;
    const progress = { iterations: 0, linearIterations: 0, residuals: [1, 1] };
    let last = { changes: [NaN, NaN], time: stepper.now.end };
    let best = { change: Infinity, iterations: 0 };
    this.measureChanges();
    while (report(progress) && Math.max(...progress.residuals) > this.coupling.tolerance) {
      progress.linearIterations += stepper.advance().iterations;
      if (++progress.iterations % WINDOW !== 0) continue;
      const crossed = (): number =>
        ((stepper.now.end - last.time) * this.topSpeed) / mixture.length;
      const isStarting = progress.iterations <= TURBULENT.firstSteps;
      const isOnePass = pseudoCourant(mixture) === 1;
      if (isOnePass && !isStarting && crossed() < TURBULENT.window) continue;
      const changes = this.measureChanges();
      const crossings = crossed();
      const decay = Math.min(crossings, 1 - Math.max(...changes) / Math.max(...last.changes));
      // Changes that no longer shrink are the solver's own noise, if they are this small.
      const least = Math.min(1, crossings) * (isOnePass ? TURBULENT.noise : NOISE);
      progress.residuals = changes.map(
        (change) => change && Math.min(1, change / (decay > least ? decay : least)),
      );
      progress.residuals[1] = Math.max(
        progress.residuals[1],
        Math.min(1, this.measureImbalance() / BALANCE),
      );
      last = { changes, time: stepper.now.end };
      const rate = Math.max(...changes) / crossings;
      if (rate < 0.9 * best.change) best = { change: rate, iterations: progress.iterations };
      if (this.followLimiter(Math.max(...changes), rate, progress.iterations - best.iterations))
        progress.residuals = [1, 1];
      if (progress.iterations - best.iterations > Math.max(this.patience, best.iterations))
        throw unsteady(progress.iterations, rate);
    }
    return progress;
  }

  /** Returns whether it has frozen or released the limiter, after which the error is unknown. */
  private followLimiter(change: number, rate: number, stepsStalled: number): boolean {
    if (this.drift === undefined) {
      if (stepsStalled < FREEZING.steps || !(rate < FREEZING.change)) return false;
      this.transport.freezeLimiter();
      this.drift = 0;
    } else {
      if ((this.drift += change) < FREEZING.change) return false;
      this.transport.releaseLimiter();
      this.drift = undefined;
    }
    return true;
  }

  /** The most that any phase's outflow differs from its inflow, as a share of what passes through. */
  private measureImbalance(): number {
    const { mesh, moving, volumes, length } = this.mixture;
    const shares = moving.map(
      ({
        content: {
          flux: { boundary },
          amount,
          gains,
        },
      }) => {
        const sums = Float64Array.of(
          0,
          0,
          sumOver(mesh.cellCount)`${volumes} * (${amount} + ${ABSENT})`,
        );
        for (const outflow of boundary) sums[Number(outflow > 0)] += Math.abs(outflow);
        const gained = gains ? sumOver(mesh.cellCount)`${volumes} * ${gains}` : 0;
        sums[Number(gained < 0)] += Math.abs(gained);
        mesh.comm.sumEach(sums);
        const [inflow, outflow, content] = sums;
        return (
          Math.abs(outflow - inflow) / Math.max(inflow, (content * this.topSpeed) / length) || 0
        );
      },
    );
    return Math.max(...shares);
  }

  /** The largest relative changes of any phase's α u and α since the last call. */
  private measureChanges(): number[] {
    const { mesh, moving, volumes: V, gravity, length } = this.mixture;
    const sum = sumOfCells(mesh);
    const volume = sum`${V}`;
    const sizes = moving.map(({ fraction: { values: alpha }, velocity }, k) => {
      const { fraction, momenta } = this.earlier[k];
      const size = {
        amount: sum`${V} * ${alpha}`,
        shift: sum`${V} * abs(${alpha} - ${fraction})`,
        motion: 0,
        change: 0,
      };
      velocity.values.forEach((u, axis) => {
        size.change += sum`${V} * abs(${alpha} * ${u} - ${momenta[axis]})`;
        size.motion += sum`${momenta[axis]} = ${alpha} * ${u}; ${V} * abs(${momenta[axis]})`;
      });
      assign(fraction, alpha);
      return { ...size, amount: Math.max(size.amount, ABSENT * volume) };
    });
    const speed = Math.max(...sizes.map(({ motion, amount }) => motion / amount));
    // A mixture that gravity holds at rest has only rounding errors for a speed.
    this.topSpeed = Math.max(
      this.topSpeed,
      speed,
      AT_REST * Math.sqrt(Math.hypot(...gravity.vector) * length),
    );
    const scale = Math.max(speed, STILL * this.topSpeed);
    return [
      Math.max(...sizes.map(({ change, amount }) => change && change / (amount * scale))),
      Math.max(...sizes.map(({ shift, amount }) => shift / amount), this.measureWarming()),
    ];
  }

  /** The mean change of the temperatures since the last call, by heat capacity, over their range. */
  private measureWarming(): number {
    const { mesh, thermodynamics, volumes: V } = this.mixture;
    let [change, capacity, low, high] = [0, 0, Infinity, -Infinity];
    this.earlierTemperatures.forEach((earlier, k) => {
      const { phase, temperature: T } = (thermodynamics as Thermodynamics).masses[k];
      const rhoC = phase.density * (phase.setting.specificHeat ?? 0);
      change += rhoC * sumOfCells(mesh)`${V} * ${phase.amount} * abs(${T.values} - ${earlier})`;
      capacity += rhoC * sumOfCells(mesh)`${earlier} = ${T.values}; ${V} * ${phase.amount}`;
      const [least, most] = T.extremes();
      [low, high] = [Math.min(low, least), Math.max(high, most)];
    });
    return change && change / (capacity * Math.max(high - low, STILL * high));
  }
}

const unsteady = (steps: number, rate: number): Divergence =>
  new Divergence(
    `The mixture did not become steady: after ${steps} steps its fields still change by ${formatNumber(100 * rate, 2)}% ` +
      'in the time that it takes to cross the mesh. Try this: add "time", with "averages", since it may have no steady state.',
  );

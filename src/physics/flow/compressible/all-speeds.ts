import { assign, inCells, release, maxOfCells } from '../../../fv/fields/formulas.js';
import type { Balance } from '../../../fv/solve/iteration.js';
import type { Iterate } from '../../../linear/anderson.js';
import type { FlowBalance } from '../one-fluid/flow-balance.js';
import type { OneFluid } from '../one-fluid/one-fluid.js';
import type { Conservation } from './conservation.js';
import type { CompressibleTemperature } from './temperature.js';
/** No expansion gives this many times the speed of sound. */
const RUNAWAY = 100;

/**
 * Momentum, continuity and energy of a compressible fluid, as one iteration. The entropy is corrected first. The
 * pressure and the velocity then follow at constant entropy, as they do in sound, so the coupling
 * is as tight at any Mach number. Methods are collective.
 */
export class AllSpeeds implements Balance {
  readonly names: readonly string[];
  readonly iterates: readonly Iterate[];
  readonly isFixedPoint: boolean;
  /** The greatest at the start [m/s]. */
  private readonly soundSpeed: number;

  /** `isBuoyant` says that the algorithm has the temperature among its own unknowns. */
  constructor(
    private readonly flow: OneFluid,
    private readonly algorithm: FlowBalance,
    private readonly temperature: CompressibleTemperature,
    readonly conservation: Conservation,
    private readonly isBuoyant: boolean,
    /** Gives the rate of any false time step [1/s]. */
    private readonly falseRate: () => number,
  ) {
    this.names = [...algorithm.names, ...temperature.names];
    this.iterates = [...algorithm.iterates, ...temperature.iterates];
    this.isFixedPoint = algorithm.isFixedPoint;
    this.soundSpeed = maxOfCells(
      flow.mesh,
    )`1 / sqrt(${flow.compression?.state.compressibilities ?? 1})`;
  }

  measure(tolerance: number): number[] {
    this.conservation.restoreMasses();
    const residuals = [
      ...this.algorithm.measure(tolerance),
      ...this.temperature.measure(tolerance),
    ];
    // Residuals are relative to the top speed, so a near vacuum that has run away would pass for a solution.
    const { fluid, throughflow } = this.flow;
    const hasRunAway =
      fluid.velocity.largest() > RUNAWAY * Math.max(this.soundSpeed, throughflow.speed);
    return hasRunAway ? residuals.map(() => NaN) : residuals;
  }

  improve(): number {
    const { algorithm, temperature } = this;
    if (this.isBuoyant) return algorithm.improve() + temperature.improve();
    const { mesh, volumes, continuity, fluid } = this.flow;
    const before = mesh.newOwnedArray();
    assign(before, fluid.relativeDensity);
    const iterations = temperature.improve();
    this.flow.followFlux();
    // A false step stores mass as a real one does, so that shocks move as they should.
    inCells(
      mesh,
    )`${continuity.sources} -= ${this.falseRate()} * ${volumes} * (${fluid.relativeDensity} - ${before})`;
    release(before);
    return iterations + algorithm.improve();
  }

  changed(): void {
    this.algorithm.changed();
    this.temperature.changed();
  }

  worstCell(residual: number): string | undefined {
    const { algorithm, temperature } = this;
    return residual < algorithm.names.length
      ? algorithm.worstCell(residual)
      : temperature.worstCell();
  }
}

import { allocate } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Archive } from '../../support/archive.js';
import { SolutionError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import type { Equation } from '../equation.js';
import {
  nextOutput,
  stepTowards,
  type Clock,
  type Moment,
  type Schedule,
  type Step,
} from './clock.js';
import type { History } from './history.js';

export interface Adaptation {
  /** The error allowed in a step, as a share of the field's range. */
  readonly tolerance: number;
  readonly firstStep?: number;
  readonly maxStep?: number;
  /** Whether something is recorded at every step, so that each has to be as accurate as the outputs. */
  readonly hasHistories: boolean;
  /** The local error of the scheme is c₂ h² φ'' + c₃ h³ φ''', for steps in this ratio. */
  errorConstants(ratio: number): readonly [number, number];
}

/** The levels, beside the present one, that a third derivative needs. */
export const ADAPTIVE_DEPTH = 3;
const SAFETY = 0.85;
/** Third-order backward differences are stable for ratios up to about this. */
const LARGEST_GROWTH = 1.5;
const LARGEST_CUT = 0.2;
/** An error that will fade before the next output may exceed the tolerance, up to this factor. */
const LARGEST_ALLOWANCE = 1000;
/** A forced run takes at least this many steps, so that it cannot stride over a source that moves. */
const FEWEST_FORCED_STEPS = 100;
/** The shortest step, as a share of the time reached. */
const SHORTEST = 1e-11;

/** Chooses each step from the local error of the last, which divided differences estimate. */
export class AdaptiveClock implements Clock {
  private wanted: number;
  private range = { low: Number.MAX_VALUE, high: -Number.MAX_VALUE };
  private readonly longest: number;
  private readonly volume: number;
  /** Whether an error is allowed if it will have faded by the next output. */
  readonly mayFade: boolean;
  /** Where kernels leave their results. */
  private readonly pair = allocate(Float64Array, 2);

  constructor(
    private readonly schedule: Schedule,
    private readonly adaptation: Adaptation,
    private readonly equation: Equation,
    private readonly history: History,
  ) {
    const { tolerance, firstStep, maxStep } = adaptation;
    const { end } = schedule;
    this.volume = equation.field.mesh.totalVolume();
    this.longest = maxStep ?? (equation.isUnforced ? end : end / FEWEST_FORCED_STEPS);
    this.mayFade = equation.isUnforced && !adaptation.hasHistories;
    // The first steps' error at the first output is about (step / time)².
    this.wanted =
      firstStep ?? Math.sqrt(tolerance) * Math.min(nextOutput(0, schedule), this.longest);
  }

  next(now: Moment): Step {
    const output = nextOutput(now.end, this.schedule);
    return stepTowards(now, Math.min(this.wanted, this.longest), output, output);
  }

  accepts(step: Step): boolean {
    const excess = this.excess(step);
    if (excess === undefined) return true;
    const isFirstOrder =
      this.adaptation.errorConstants(1)[0] > 0 || this.history.sizes.length < ADAPTIVE_DEPTH;
    const factor = SAFETY * excess ** (isFirstOrder ? -1 / 2 : -1 / 3);
    this.wanted = step.size * Math.min(LARGEST_GROWTH, Math.max(LARGEST_CUT, factor));
    if (excess <= 1) return true;
    if (this.wanted > SHORTEST * step.end) return false;
    throw new SolutionError(
      `At t = ${formatNumber(step.start, 6)} s no step is short enough to meet time.tolerance. The ` +
        `${this.equation.field.name} may be running away; if not, raise the tolerance.`,
    );
  }

  retries(step: Step): boolean {
    this.wanted = LARGEST_CUT * step.size;
    return this.wanted > SHORTEST * Math.max(step.start, this.longest);
  }

  persist(archive: Archive): void {
    const { wanted, range } = this;
    Object.assign(this, archive.value('adaptiveClock', { wanted, range }));
  }

  /** The step's error over the one allowed. Left out for a first step whose error will fade. */
  private excess(step: Step): number | undefined {
    const { sizes } = this.history;
    this.widenRange();
    const { low, high } = this.range;
    const scale = Math.max(high - low, 1e-9 * Math.max(-low, high));
    if (sizes.length < ADAPTIVE_DEPTH) return this.mayFade ? undefined : this.firstExcess(scale);
    const { second, third } = this.derivatives();
    const [c2, c3] = this.adaptation.errorConstants(sizes[0] / sizes[1]);
    const error = c2 * step.size ** 2 * second + c3 * step.size ** 3 * third;

    // Left to itself, the part of the field that makes the error decays at about third / second.
    const remaining = nextOutput(step.start, this.schedule) - step.end;
    const decay = this.mayFade && second > 0 ? (remaining * third) / second : 0;
    const allowance = Math.min(LARGEST_ALLOWANCE, (1 + decay / 2) ** 2);
    return error && error / (this.adaptation.tolerance * allowance * scale);
  }

  /** Without levels for a third derivative, the error is taken as the square of the largest change. */
  private firstExcess(scale: number): number {
    const { owned, mesh } = this.equation.field;
    const change = mesh.comm.max(
      kernels.largestChange(owned, this.history.levels[0], owned.length),
    );
    return change && (change / scale) ** 2 / this.adaptation.tolerance;
  }

  /** Rejected steps count too: they are all there is to go by when a field starts from rest. */
  private widenRange(): void {
    const { owned, mesh } = this.equation.field;
    const { pair, range } = this;
    pair.set([range.low, range.high]);
    for (const level of [owned, this.history.levels[0]])
      kernels.widenRange(pair, level, owned.length);
    this.range = { low: mesh.comm.min(pair[0]), high: mesh.comm.max(pair[1]) };
  }

  /** Root mean squares over the volume of φ'' and φ'''. */
  private derivatives(): { second: number; third: number } {
    const { owned, mesh } = this.equation.field;
    const [first, middle, last] = this.history.levels;
    const [h0, h1, h2] = this.history.sizes;
    const { pair, volume } = this;
    kernels.sumDerivatives(
      pair,
      mesh.volumes,
      owned,
      h0,
      first,
      h1,
      middle,
      h2,
      last,
      owned.length,
    );
    mesh.comm.sumEach(pair);
    return { second: Math.sqrt(pair[0] / volume), third: Math.sqrt(pair[1] / volume) };
  }
}

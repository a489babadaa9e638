import type { Curve } from '../../expression/subdivide.js';
import type { Archive } from '../../support/archive.js';
import { stepTowards, tidy, type Clock, type Moment, type Step } from './clock.js';
import { backwardDifference } from './implicit.js';
import { Signal, type Course } from './signal.js';

export interface Forcing {
  /** The case's values as functions of time. */
  readonly signals: readonly Curve[];
  /** [s] */
  readonly end: number;
  /** Whether the case gives the steps. A step that is cut is then made up, so the later ones stay put. */
  readonly isFixed: boolean;
  /** Whether such steps are left whole except at jumps, as a named scheme's are. */
  readonly isLiteral: boolean;
}

/**
 * What a step may miss of a signal: its bend, as a share of its range, and the error of BDF2 in its
 * integral, as a share of its area. A fixed step is cut only past the looser limits.
 */
const LIMITS = { tight: { bend: 5e-4, integral: 1e-4 }, loose: { bend: 0.02, integral: 0.05 } };
const CHANGE = { cut: 0.6, growth: 1.3 };
/** Shares of the time reached: the distance from a jump that counts as on it, and the shortest step. */
const [BESIDE, SHORTEST] = [1e-11, 1e-9];

type Plan = Pick<Step, 'end' | 'size' | 'isOutput'>;

/** Cuts another clock's steps, so that they land on the jumps of the case's values and resolve the rest. */
export class ForcedClock implements Clock {
  private readonly signals: readonly Signal[];
  private state = {
    /** The number of the step that ended on the last jump, and the steps that cutting has added. */
    restart: 0,
    added: 0,
    /** The longest next step, or 0 for any [s]. */
    ceiling: 0,
    /** Whether a fixed step has missed a signal, and not yet grown back. */
    isFollowing: false,
    /** A fixed step that is only partly made up. */
    unfinished: undefined as { end: number; size: number; isOutput: boolean } | undefined,
  };
  private last = { plan: { end: 0, size: 0, isOutput: false } as Plan, wanted: 0 };
  private hasCaseChanged = false;

  constructor(
    private readonly inner: Clock,
    private readonly forcing: Forcing,
  ) {
    this.signals = forcing.signals.map((curve) => new Signal(curve, forcing.end));
  }

  /** The step ends no later than `latest` [s]. */
  next(now: Moment, latest = Infinity): Step {
    const { state, signals } = this;
    if (this.hasCaseChanged) Object.assign(state, { restart: now.number, unfinished: undefined });
    this.hasCaseChanged = false;
    const isUnfinished = state.unfinished && state.unfinished.end <= this.forcing.end;
    const whole = isUnfinished
      ? undefined
      : this.inner.next({ ...now, number: now.number - state.added });
    const plan = (whole ?? state.unfinished) as Plan;
    const number = now.number + 1;
    const sinceRestart = number - state.restart;
    let [stop, wanted] = [
      latest < (1 - BESIDE) * plan.end ? latest : plan.end,
      Math.min(plan.size, state.ceiling || Infinity),
    ];
    for (;;) {
      const isWhole = whole && stop === plan.end && wanted === plan.size;
      const step = isWhole ? whole : stepTowards(now, wanted, stop, plan.isOutput ? plan.end : NaN);
      const { start, end, size } = step;
      const gap = BESIDE * end;
      const courses = signals.map((signal) => signal.over(start + gap, end + gap));
      const jump = Math.min(...courses.map((course) => course.jump));
      if (jump < end - gap) stop = tidy(jump, jump);
      else if (
        size > SHORTEST * Math.max(end, plan.size) &&
        this.misses(step, courses, sinceRestart > 1 ? now.size : 0)
      ) {
        state.isFollowing = true;
        wanted = CHANGE.cut * size;
      } else {
        this.last = { plan, wanted };
        const isAfterJump = sinceRestart === 1 && start > 0;
        const inside = [
          isAfterJump ? start + gap : start,
          jump < Infinity ? end - gap : end,
        ] as const;
        return { ...step, number, sinceRestart, inside };
      }
    }
  }

  accepts(step: Step): boolean {
    if (!this.inner.accepts(step)) return false;
    const {
      state,
      last: { plan, wanted },
    } = this;
    const { end, size, isOutput } = plan;
    if (step.inside[1] < step.end) state.restart = step.number;
    if (step.end < end) state.added++;
    state.unfinished = step.end < end && this.forcing.isFixed ? { end, size, isOutput } : undefined;
    state.ceiling = wanted < size ? CHANGE.growth * wanted : 0;
    state.isFollowing &&= wanted < size;
    return true;
  }

  retries(step: Step): boolean {
    if (!this.inner.retries(step)) return false;
    this.state.unfinished = undefined;
    return true;
  }

  /** Has the step tried again at half its size, unless that is below `least` of the size that was planned. */
  halves(step: Step, least: number): boolean {
    const half = 0.5 * step.size * (1 + 1e-9);
    if (half < least * this.last.plan.size) return false;
    this.state.ceiling = half;
    return true;
  }

  /** Takes the present time for that of a jump. */
  restart(now: Moment): void {
    this.state.restart = now.number;
  }

  /** A value that is changed on resuming is a jump too. */
  persist(archive: Archive): void {
    this.inner.persist(archive);
    this.state = archive.value('forcedClock', this.state);
    this.hasCaseChanged ||= archive.hasCaseChanged === true;
  }

  /** `before` is the size of the last step, or 0 at a restart. */
  private misses({ start, size }: Step, courses: readonly Course[], before: number): boolean {
    const { isFixed, isLiteral } = this.forcing;
    if (isFixed && isLiteral) return false;
    const limits = LIMITS[isFixed && !this.state.isFollowing ? 'loose' : 'tight'];
    const { effectiveStep, shares } = backwardDifference(size, before ? [before] : []);
    return this.signals.some((signal, k) => {
      const { bend, integral, last } = courses[k];
      if (!(signal.range > 0)) return false;
      const earlier = before && signal.over(start - before + BESIDE * start, start).integral;
      const error = Math.abs(effectiveStep * last + shares[0] * earlier - integral);
      const rounding = 10 * BESIDE * (start + size) * Math.abs(last);
      return (
        bend > limits.bend * signal.range + 1e-12 * Math.abs(last) ||
        error > limits.integral * signal.area + rounding
      );
    });
  }
}

// Where this thread's time and traffic go. It is always on, at one clock reading for each change.

export const ACTIVITIES = [
  'setup',
  'assembly',
  'product',
  'preconditioner',
  'solver',
  'halo',
  'haloWait',
  'reductionWait',
  'output',
] as const;
export type Activity = (typeof ACTIVITIES)[number];

/** Of the solve alone. They depend on the case and the thread count, but never on timing. */
export interface Counts {
  reductions: number;
  /** Sent to neighbours. */
  messages: number;
  haloBytes: number;
  /** The sizes of the arrays that kernels went through, each counted once a call. */
  kernelBytes: number;
}

export interface Statement {
  /** `total` has a clock of its own, so time that no activity claims shows as a gap. */
  readonly seconds: Readonly<Record<Activity | 'total', number>>;
  readonly counts: Readonly<Counts>;
  /** The times that the activity changed. */
  readonly switches: number;
  readonly kernelCalls: number;
  /** The kernel bytes of whichever rank moved most between each two reductions, summed. The solve can be no quicker. */
  readonly slowestBytes: number;
}

/** When each activity began [ms since 1970], and its index in ACTIVITIES, or IDLE. */
export interface Timeline {
  readonly times: number[];
  readonly activities: number[];
}

/** A place in ACTIVITIES, or IDLE. */
export type Code = number;
export const IDLE: Code = ACTIVITIES.length;
export const Doing = Object.fromEntries(ACTIVITIES.map((name, code) => [name, code])) as Readonly<
  Record<Activity, Code>
>;

const noCounts = (): Counts => ({ reductions: 0, messages: 0, haloBytes: 0, kernelBytes: 0 });

/** A moment belongs to the innermost activity, with the exceptions that `absorbs` makes. */
class Accounts {
  /** Where traffic is added up just now. Outside the solve, nobody reads it. */
  counts = noCounts();
  kernelCalls = 0;
  timeline?: Timeline;
  private solveCounts = noCounts();
  private readonly otherCounts = this.counts;
  private readonly milliseconds = new Float64Array(IDLE + 1);
  private current = IDLE;
  private since = 0;
  private openedAt = 0;
  private switches = 0;
  private mostTraced = 0;
  /** This rank's kernel bytes of the solve at the last reduction, and the slowest ranks' up to then. */
  private met = { own: 0, slowest: 0 };

  /** Starts from nothing, and keeps a timeline of the first `mostTraced` switches. */
  open(mostTraced = 0): void {
    this.solveCounts = noCounts();
    this.met = { own: 0, slowest: 0 };
    this.milliseconds.fill(0);
    this.switches = this.kernelCalls = 0;
    this.mostTraced = mostTraced;
    this.timeline = mostTraced > 0 ? { times: [], activities: [] } : undefined;
    this.openedAt = this.since = performance.now();
  }

  /** Returns the activity to `resume` afterwards. */
  begin(activity: Code): Code {
    const outer = this.current;
    if (!absorbs(outer, activity)) this.resume(activity);
    return outer;
  }

  resume(activity: Code): void {
    if (activity === this.current) return;
    const now = performance.now();
    this.milliseconds[this.current] += now - this.since;
    this.since = now;
    this.current = activity;
    this.counts = isAside(activity) ? this.otherCounts : this.solveCounts;
    if (this.switches++ >= this.mostTraced) return;
    this.timeline?.times.push(performance.timeOrigin + now);
    this.timeline?.activities.push(activity);
  }

  /** The slowest ranks' kernel bytes up to the last reduction, and this rank's since. */
  get slowestBytes(): number {
    return this.met.slowest + this.solveCounts.kernelBytes - this.met.own;
  }

  /** Takes the `most` of those that any rank has brought to a reduction. */
  raiseSlowest(most: number): void {
    this.met.own = this.solveCounts.kernelBytes;
    this.met.slowest = most;
  }

  /** Call it when idle. */
  statement(): Statement {
    const parts = ACTIVITIES.map((name, code) => [name, this.milliseconds[code] / 1000]);
    const total = (performance.now() - this.openedAt) / 1000;
    const seconds = { total, ...Object.fromEntries(parts) } as Statement['seconds'];
    const { switches, kernelCalls } = this;
    return {
      seconds,
      counts: { ...this.solveCounts },
      switches,
      kernelCalls,
      slowestBytes: this.slowestBytes,
    };
  }
}

const isAside = (activity: Code): boolean => activity === Doing.setup || activity === Doing.output;

/** Set-up and output keep their own waits, and a preconditioner its own products. */
function absorbs(outer: Code, inner: Code): boolean {
  if (isAside(outer)) return !isAside(inner);
  return outer === Doing.preconditioner && inner === Doing.product;
}

export const accounts = new Accounts();

export function during<Result>(activity: Code, work: () => Result): Result {
  const outer = accounts.begin(activity);
  try {
    return work();
  } finally {
    accounts.resume(outer);
  }
}

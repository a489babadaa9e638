import { SingleBar } from 'cli-progress';
import type { Progress } from '../run/types.js';
import { formatDuration, formatNumber } from '../support/format.js';

/** Off a terminal, a line is printed for each tenth of the run, and at least this often. */
const LINE_INTERVAL_SECONDS = 30;

/** A bar on a terminal, and plain lines elsewhere. Make one when the solve starts. */
export class ProgressDisplay {
  private readonly startedAt = performance.now();
  private readonly bar?: SingleBar;
  /** The first report, from which the rate is measured: it carries one-off costs, or a resumed run's past. */
  private first?: { fraction: number; seconds: number };
  private printed = { tenth: -1, seconds: 0 };

  constructor() {
    if (!process.stdout.isTTY) return;
    this.bar = new SingleBar({
      stream: process.stdout,
      format: '{bar} {status}',
      barsize: 20,
      barCompleteChar: '█',
      barIncompleteChar: '░',
      clearOnComplete: true,
      linewrap: true,
    });
    this.bar.start(1, 0, { status: '' });
  }

  show(progress: Progress): void {
    const seconds = (performance.now() - this.startedAt) / 1000;
    const { fraction } = progress;
    const first = (this.first ??= { fraction, seconds });
    const status = describe(
      progress,
      ((1 - fraction) * (seconds - first.seconds)) / (fraction - first.fraction),
    );
    if (this.bar) return this.bar.update(progress.fraction, { status });
    const tenth = Math.floor(10 * progress.fraction);
    const isDue =
      tenth > this.printed.tenth || seconds > this.printed.seconds + LINE_INTERVAL_SECONDS;
    if (!isDue) return;
    this.printed = { tenth, seconds };
    console.log(status);
  }

  stop(): void {
    this.bar?.stop();
  }
}

function describe(progress: Progress, secondsLeft: number): string {
  const { fraction, steps, time, linearIterations, residual } = progress;
  const parts = [
    `${String(Math.floor(100 * fraction)).padStart(3)}%`,
    steps > 0
      ? `step ${steps}, t = ${formatNumber(time)} s`
      : `iteration ${linearIterations}, residual ${formatNumber(residual, 2)}`,
  ];
  if (secondsLeft > 0 && secondsLeft < Infinity) parts.push(`${formatDuration(secondsLeft)} left`);
  return parts.join('  ');
}

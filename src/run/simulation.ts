import type { Case } from '../case/schema.js';
import type { Probes } from '../fv/probes.js';
import { statisticsOf } from '../fv/statistics.js';
import { fixedSteps } from '../fv/time/clock.js';
import type { Effort } from '../linear/solver.js';
import { Gather } from '../parallel/gather.js';
import type { Model } from '../physics/model.js';
import type { TimeSettings } from '../physics/settings.js';
import { solverOptions } from '../physics/solver-options.js';
import type { ResultWriter } from './result-writer.js';
import { Stopwatch } from './stopwatch.js';
import type { ProgressEvent, Summary } from './types.js';

const REPORT_INTERVAL_MS = 100;

/** Rank 0's ways to the outside. */
export interface Outlet {
  readonly writer: ResultWriter;
  report(event: ProgressEvent): void;
}

/** The part of the summary that the ranks know. */
export interface Outcome extends Pick<
  Summary,
  'steps' | 'time' | 'linearIterations' | 'result' | 'temperature' | 'probes' | 'error'
> {
  readonly seconds: { readonly solve: number; readonly write: number };
}

/** Drives a model from start to end, recording as it goes. Every rank runs one. */
export class Simulation {
  private readonly solving = new Stopwatch();
  private readonly gather: Gather;
  private steps = 0;
  private time = 0;
  private linearIterations = 0;
  private result = '';
  private samples: Float64Array = new Float64Array();
  private reportedAt = -Infinity;

  constructor(
    private readonly model: Model,
    private readonly probes: Probes,
    private readonly writing: Stopwatch,
    private readonly outlet?: Outlet,
  ) {
    const { comm, globalCell, totalCells } = model.field.mesh;
    this.gather = new Gather(comm, globalCell, totalCells);
  }

  run(settings: Case): Outcome {
    if (settings.time) this.march(settings.time, settings.output.every);
    else this.settle(solverOptions(settings).tolerance);

    const { model, steps, time, linearIterations, result } = this;
    const probes = this.probes.names.map((name, k) => [name, { temperature: this.samples[k] }]);
    return {
      steps,
      time,
      linearIterations,
      result,
      temperature: statisticsOf(model.field.mesh, model.field.owned),
      probes: Object.fromEntries(probes),
      error: model.error(time),
      seconds: { solve: this.solving.seconds, write: this.writing.seconds },
    };
  }

  private march({ end, step: size }: TimeSettings, every?: number): void {
    this.sample();
    if (every !== undefined) this.write(false);
    for (const step of fixedSteps(end, size, every)) {
      this.solving.time(() => {
        const effort = this.model.advance(step);
        this.steps = step.number;
        this.time = step.end;
        this.linearIterations += effort.iterations;
        this.sample();
        this.record(effort, step.end / end);
      });
      if (step.isOutput) this.write(step.isLast);
    }
  }

  private settle(tolerance: number): void {
    const observe = (effort: Effort): void => {
      this.linearIterations = effort.iterations;
      const decades = Math.log(effort.residual) / Math.log(tolerance);
      this.record(effort, Math.max(0, Math.min(1, decades)));
    };
    this.solving.time(() => this.model.solveSteady(observe));
    this.sample();
    this.write(true);
  }

  private sample(): void {
    const { model, probes } = this;
    if (probes.names.length === 0) return;
    this.samples = probes.sample(model.slopes());
    this.outlet?.writer.addProbes(this.time, this.samples);
  }

  private record(effort: Effort, fraction: number): void {
    const { outlet, steps, time, linearIterations } = this;
    if (!outlet) return;
    outlet.writer.addResidual(steps, time, effort);
    if (fraction < 1 && performance.now() < this.reportedAt + REPORT_INTERVAL_MS) return;
    this.reportedAt = performance.now();
    outlet.writer.flush();
    const { residual } = effort;
    outlet.report({ type: 'progress', fraction, steps, time, linearIterations, residual });
  }

  private write(last: boolean): void {
    const { outlet, time } = this;
    this.writing.time(() => {
      const values = this.gather.collect(this.model.field.owned);
      if (!outlet || !values) return;
      this.result = outlet.writer.addState(time, [values], last);
      outlet.report({ type: 'written', file: this.result, time });
    });
  }
}

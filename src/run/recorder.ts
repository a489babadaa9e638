import type { Case } from '../case/schema.js';
import type { Effort } from '../linear/solver.js';
import type { Gather } from '../parallel/gather.js';
import { patchNames, totalsByName } from '../physics/patches.js';
import type { History, ResultWriter } from './result-writer.js';
import type { SetUp } from './set-up.js';
import type { Progress, ProgressEvent } from './types.js';

const REPORT_INTERVAL_MS = 100;

/** Reads the solution and, on rank 0, writes it down. Methods are collective. */
export class Recorder {
  readonly headers = new Map<History, string[]>();
  /** Rank 0's, once the run has started. */
  writer?: ResultWriter;
  private reportedAt = -Infinity;

  constructor(
    private readonly setUp: SetUp,
    { output }: Case,
    private readonly gather: Gather,
    private readonly report: (event: ProgressEvent) => void,
  ) {
    const { headers } = this;
    const { name, mesh } = setUp.model.equation.field;
    const { probeNames, linePoints } = setUp.gauges;
    headers.set('residuals', ['step', 'time', 'linearIterations', 'residual']);
    if (probeNames.length > 0)
      headers.set('probes', ['time', ...probeNames.map((probe) => `${probe}.${name}`)]);
    if (output.heatFlow) headers.set('heatFlow', ['time', ...patchNames(mesh)]);
    if (linePoints.length > 0)
      headers.set('lines', ['time', 'line', 'distance', 'x', 'y', 'z', name]);
  }

  probeValues(): Float64Array {
    const { gauges, model } = this.setUp;
    return gauges.probeNames.length > 0
      ? gauges.probes.sample(model.diffusion.slopes())
      : new Float64Array();
  }

  /** Into the whole body, through each patch and group of patches [W]. */
  heatFlows(): Map<string, number> {
    const { diffusion, equation } = this.setUp.model;
    const { mesh } = equation.field;
    return totalsByName(
      mesh,
      diffusion.patchInflows().map((flow) => flow * mesh.multiplicity),
    );
  }

  /** What is kept at every step. */
  addHistories(time: number): void {
    const probes = this.probeValues();
    const flows = this.headers.has('heatFlow') ? this.heatFlows().values() : [];
    this.writer?.addRow('probes', [time, ...probes]);
    this.writer?.addRow('heatFlow', [time, ...flows]);
  }

  addProgress({ iterations, residual }: Effort, progress: Omit<Progress, 'residual'>): void {
    const { writer } = this;
    if (!writer) return;
    writer.addRow('residuals', [progress.steps, progress.time, iterations, residual]);
    if (progress.fraction < 1 && performance.now() < this.reportedAt + REPORT_INTERVAL_MS) return;
    this.reportedAt = performance.now();
    writer.flush();
    this.report({ type: 'progress', ...progress, residual });
  }

  /** What is kept at output times. */
  addState(time: number, last: boolean): void {
    const { writer } = this;
    const { gauges, model } = this.setUp;
    if (gauges.linePoints.length > 0) {
      const samples = gauges.lines.sample(model.diffusion.slopes());
      gauges.linePoints.forEach(({ line, distance, place }, k) => {
        if (gauges.lines.isInside(k))
          writer?.addRow('lines', [time, line, distance, ...place, samples[k]]);
      });
    }
    const values = this.gather.collect(model.equation.field.owned);
    if (writer && values)
      this.report({ type: 'written', file: writer.addState(time, [values], last), time });
  }
}

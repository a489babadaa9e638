import type { Case } from '../case/schema.js';
import type { Sampler } from '../fv/sampler.js';
import type { Gather } from '../parallel/gather.js';
import {
  LOG_NAMES,
  type FieldName,
  type Log,
  type OutputField,
  type Residuals,
} from '../physics/model.js';
import { AXES } from '../support/axes.js';
import type { History, ResultWriter } from './result-writer.js';
import type { SetUp } from './set-up.js';
import type { Progress, ProgressEvent } from './types.js';

const REPORT_INTERVAL_MS = 100;

const columnsOf = ({ name, isVector }: FieldName): string[] =>
  isVector ? AXES.map((axis) => `${name}.${axis}`) : [name];

/** Reads the solution and, on rank 0, writes it down. Methods are collective. */
export class Recorder {
  readonly headers = new Map<History, string[]>();
  /** Rank 0's, once the run has started. */
  writer?: ResultWriter;
  private readonly logs = new Map<History, Log>();
  private reportedAt = -Infinity;

  constructor(
    private readonly setUp: SetUp,
    { output }: Case,
    private readonly gather: Gather,
    private readonly report: (event: ProgressEvent) => void,
  ) {
    const { headers } = this;
    const { fields, logs, residualNames = [] } = setUp.model;
    const { probeNames, linePoints } = setUp.gauges;
    const columns = fields.flatMap(columnsOf);
    headers.set('residuals', ['step', 'time', 'linearIterations', 'residual', ...residualNames]);
    if (probeNames.length > 0) {
      const named = probeNames.flatMap((probe) => columns.map((column) => `${probe}.${column}`));
      headers.set('probes', ['time', ...named]);
    }
    for (const name of LOG_NAMES) {
      const log = output[name] && logs[name];
      if (!log) continue;
      this.logs.set(name, log);
      headers.set(name, ['time', ...log.header]);
    }
    if (linePoints.length > 0)
      headers.set('lines', ['time', 'line', 'distance', ...AXES, ...columns]);
  }

  /** By probe, then by field. */
  probeValues(): Record<string, Record<string, number | number[]>> {
    const { gauges, model } = this.setUp;
    const readings = this.read(gauges.probes).map((values, k) => {
      const byField = model.fields.map(({ name, isVector }) => [
        name,
        isVector ? values.splice(0, 3) : values.shift(),
      ]);
      return [gauges.probeNames[k], Object.fromEntries(byField)];
    });
    return Object.fromEntries(readings);
  }

  /** What is kept at every step. */
  addHistories(time: number): void {
    const probes = this.read(this.setUp.gauges.probes).flat();
    this.writer?.addRow('probes', [time, ...probes]);
    for (const [name, log] of this.logs) {
      const row = [time, ...log.row()];
      this.writer?.addRow(name, row);
    }
  }

  addProgress(
    { iterations, residual, parts = [] }: Residuals,
    progress: Omit<Progress, 'residual'>,
  ): void {
    const { writer } = this;
    if (!writer) return;
    writer.addRow('residuals', [progress.steps, progress.time, iterations, residual, ...parts]);
    if (progress.fraction < 1 && performance.now() < this.reportedAt + REPORT_INTERVAL_MS) return;
    this.reportedAt = performance.now();
    writer.flush();
    this.report({ type: 'progress', ...progress, residual });
  }

  /** What is kept at output times. */
  addState(time: number, last: boolean): void {
    const { writer } = this;
    const { gauges, model } = this.setUp;
    this.read(gauges.lines).forEach((values, k) => {
      const { line, distance, place } = gauges.linePoints[k];
      if (gauges.lines.isInside(k))
        writer?.addRow('lines', [time, line, distance, ...place, ...values]);
    });
    const arrays = model.fields.map((field) => this.collect(field));
    if (!writer) return;
    this.report({
      type: 'written',
      file: writer.addState(time, arrays as Float64Array[], last),
      time,
    });
  }

  /** For each point, every column's value. */
  private read(sampler: Sampler): number[][] {
    if (sampler.count === 0) return [];
    const columns = this.setUp.model.fields.flatMap((field) =>
      columnsOf(field).map(
        (_, k) => field.components[k] && sampler.sample(field.components[k].slopes()),
      ),
    );
    return Array.from({ length: sampler.count }, (_, k) =>
      columns.map((column) => column?.[k] ?? 0),
    );
  }

  /** On rank 0, in the mesh's order, with a cell's components together. */
  private collect({ isVector, components }: OutputField): Float64Array | undefined {
    const { gather } = this;
    if (!isVector) {
      // The next field would be gathered into the same array.
      const values = gather.collect(components[0].owned());
      return this.setUp.model.fields.length > 1 ? values?.slice() : values;
    }
    let array: Float64Array | undefined;
    components.forEach((component, k) => {
      const values = gather.collect(component.owned());
      if (!values) return;
      array ??= new Float64Array(3 * values.length);
      for (let cell = 0; cell < values.length; cell++) array[3 * cell + k] = values[cell];
    });
    return array;
  }
}

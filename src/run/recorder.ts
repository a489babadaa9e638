import type { Case } from '../case/schema.js';
import { distinctHeadings } from '../formats/csv.js';
import type { PvdEntry } from '../formats/pvd.js';
import { allocate } from '../kernels/arena.js';
import type { Gather, Slab } from '../parallel/gather.js';
import {
  LOG_NAMES,
  type Log,
  type Residuals,
  type OutputField,
  columnsOf,
} from '../physics/model.js';
import { zoneNumbers } from '../physics/zones.js';
import { AXES } from '../support/axes.js';
import type { PointSet } from './gauges.js';
import type { History, HistoryWriter } from './history-writer.js';
import type { SetUp } from './set-up.js';
import { averageOverShells, SHELLS } from './shells.js';
import type { StateWriter } from './state-writer.js';
import type { Progress, ProgressEvent } from './types.js';

const REPORT_INTERVAL_MS = 100;

const isAbsent = ({ startsAt = -1 }: OutputField, time: number): boolean => time <= startsAt;

/** Reads the solution and writes it down. Methods are collective. */
export class Recorder {
  readonly headers = new Map<History, string[]>();
  /** Rank 0's, once the run has started. */
  writer?: HistoryWriter;
  private readonly logs = new Map<History, Log>();
  private reportedAt = -Infinity;

  constructor(
    readonly setUp: SetUp,
    private readonly settings: Case,
    private readonly gather: Gather,
    /** Left out if nothing is written. */
    readonly states: StateWriter | undefined,
    private readonly report: (event: ProgressEvent) => void,
  ) {
    const { headers } = this;
    const { output } = settings;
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
    if (output.zones) {
      const log = setUp.gauges.zones.log(setUp.model);
      this.logs.set('zones', log);
      headers.set('zones', ['time', ...log.header]);
    }
    if (linePoints.length > 0 || output.shells)
      headers.set('lines', ['time', 'line', 'distance', ...AXES, ...columns]);
    headers.forEach((header, history) => headers.set(history, distinctHeadings(header)));
  }

  get written(): readonly PvdEntry[] {
    return this.states?.written ?? [];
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
    if (!this.states) return;
    const probes = this.read(this.setUp.gauges.probes, time).flat();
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
    const { writer, states, settings } = this;
    const { gauges, model, mesh } = this.setUp;
    if (!states) return;
    this.read(gauges.lines, time).forEach((values, k) => {
      const { line, distance, place } = gauges.linePoints[k];
      if (gauges.lines.isInside(k))
        writer?.addRow('lines', [time, line, distance, ...place, ...values]);
    });
    if (settings.output.shells) {
      const columns = model.fields.flatMap((field) =>
        columnsOf(field).map((_, k) => field.components[k]?.owned()),
      );
      for (const [radius, ...means] of averageOverShells(mesh, settings.output.shells, columns))
        writer?.addRow('lines', [time, SHELLS, radius, radius, 0, 0, ...means]);
    }
    const slabOf = (k: number): Slab => {
      if (k === model.fields.length)
        return this.gather.collect(
          [zoneNumbers(mesh, new Float64Array(mesh.cellCount))],
          1,
          allocate,
        );
      const { components, isVector } = model.fields[k];
      return this.gather.collect(
        components.map((part) => part.owned()),
        isVector ? 3 : 1,
        allocate,
      );
    };
    const file = states.write(
      time,
      slabOf,
      last,
      model.fields.filter((field) => isAbsent(field, time)).map(({ name }) => name),
    );
    this.report({ type: 'written', file, time });
  }

  /** For each point, every column's value. */
  private read(points: PointSet, time = Infinity): number[][] {
    if (points.count === 0) return [];
    const columns = this.setUp.model.fields.flatMap((field) =>
      columnsOf(field).map((_, k) =>
        isAbsent(field, time)
          ? new Float64Array(points.count).fill(NaN)
          : field.components[k] && points.sample(field.components[k]),
      ),
    );
    return Array.from({ length: points.count }, (_, k) =>
      columns.map((column) => column?.[k] ?? 0),
    );
  }
}

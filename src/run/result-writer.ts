import { join } from 'node:path';
import { CsvWriter } from '../formats/csv.js';
import { writePvd, type PvdEntry } from '../formats/pvd.js';
import { writeVtu, type VtuTemplate } from '../formats/vtu.js';
import type { Effort } from '../linear/solver.js';
import { FILES } from './result-folder.js';

/** The files of a run, as rank 0 writes them. */
export class ResultWriter {
  private readonly states: PvdEntry[] = [];
  private readonly residuals: CsvWriter;
  private readonly probes?: CsvWriter;

  constructor(
    private readonly folder: string,
    private readonly template: VtuTemplate,
    probeColumns: readonly string[],
  ) {
    const columns = ['step', 'time', 'linearIterations', 'residual'];
    this.residuals = new CsvWriter(join(folder, FILES.residuals), columns);
    if (probeColumns.length > 0) {
      this.probes = new CsvWriter(join(folder, FILES.probes), ['time', ...probeColumns]);
    }
  }

  addResidual(step: number, time: number, { iterations, residual }: Effort): void {
    this.residuals.row([step, time, iterations, residual]);
  }

  addProbes(time: number, values: Float64Array): void {
    this.probes?.row([time, ...values]);
  }

  /** Returns the file's name. */
  addState(time: number, values: readonly Float64Array[], last: boolean): string {
    const file = FILES.state(this.states.length);
    writeVtu(this.template, join(this.folder, file), values, { time, last });
    this.states.push({ time, file });
    writePvd(join(this.folder, FILES.index), this.states);
    return file;
  }

  flush(): void {
    this.residuals.flush();
    this.probes?.flush();
  }

  close(): void {
    this.residuals.close();
    this.probes?.close();
  }
}

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { HaloflowError } from '../../src/support/errors.js';
import { runTimed, type TimedRun } from '../support/measure.js';
import { formatDictionary, formatValue, type Dictionary } from './dictionary.js';
import { environment } from './installation.js';

export interface FoamSeconds {
  /** The wall time of the solver's process. */
  solver: number;
  /** The solver's own account of its steps, without starting up or writing. */
  timeLoop: number;
  /** Meshing, decomposing, solving and reconstructing. */
  whole: number;
}

interface Preparation {
  /** The axis along which the ranks lie. */
  readonly along?: 'x' | 'y';
  /** The commands that make the mesh. */
  readonly meshers?: readonly string[][];
}

/** An OpenFOAM case folder. */
export class FoamCase {
  private readonly directory: string;

  constructor(directory: string) {
    this.directory = directory;
  }

  write(name: string, contents: Dictionary, foamClass = 'dictionary'): void {
    const path = join(this.directory, name);
    const FoamFile = { version: '2.0', format: 'ascii', class: foamClass, object: basename(name) };
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `${formatDictionary({ FoamFile, ...contents })}\n`);
  }

  writeControls(end: number, step: number, stepsPerWrite: number): void {
    this.write('system/controlDict', {
      startFrom: 'startTime',
      startTime: 0,
      stopAt: 'endTime',
      endTime: end,
      deltaT: step,
      writeControl: 'timeStep',
      writeInterval: stepsPerWrite,
      writeFormat: 'binary',
      runTimeModifiable: 'false',
    });
  }

  /** Goes from no mesh to `fields` merged at each written time, as a user would. */
  solve(
    application: string,
    ranks: number,
    fields: readonly string[],
    { along = 'x', meshers = [['blockMesh']] }: Preparation = {},
  ): FoamSeconds {
    const meshing = meshers.map((command) => this.run(...command));
    if (ranks === 1) return account(this.runSolver(application, ranks), meshing);

    this.write('system/decomposeParDict', {
      numberOfSubdomains: ranks,
      method: 'simple',
      simpleCoeffs: { n: along === 'x' ? [ranks, 1, 1] : [1, ranks, 1], delta: 0.001 },
    });
    const decomposing = this.run('decomposePar');
    const solving = this.runSolver(application, ranks);
    const merging = this.run('reconstructPar', '-fields', formatValue(fields));
    return account(solving, [...meshing, decomposing, merging]);
  }

  /** The solver alone, on a case that is meshed and decomposed. */
  runSolver(application: string, ranks: number): TimedRun {
    if (ranks === 1) return this.run(application);
    return this.run('mpirun', '-np', String(ranks), application, '-parallel');
  }

  /** A scalar or vector field's cell values. */
  readField(name: string, time = this.latestTime()): Float64Array {
    const path = join(this.directory, time, name);
    const bytes = readFileSync(path);

    const listStart = /internalField\s+nonuniform\s+List<(scalar|vector)>\s+(\d+)\s*\(/;
    const header = listStart.exec(bytes.toString('latin1', 0, 4096));
    if (!header) throw new HaloflowError(`${path} holds no list of cell values.`);
    const [matched, kind, cellCount] = header;
    const values = new Float64Array(Number(cellCount) * (kind === 'vector' ? 3 : 1));
    bytes.copy(new Uint8Array(values.buffer), 0, header.index + matched.length);
    return values;
  }

  /** Cell centroids and volumes, as OpenFOAM computes them. */
  readGeometry(): { centres: Float64Array; volumes: Float64Array } {
    this.run('postProcess', '-latestTime', '-funcs', '(writeCellCentres writeCellVolumes)');
    return { centres: this.readField('C'), volumes: this.readField('V') };
  }

  latestTime(): string {
    const times = readdirSync(this.directory).filter((entry) => Number.isFinite(Number(entry)));
    return times.sort((a, b) => Number(b) - Number(a))[0];
  }

  /** Any of OpenFOAM's programs. */
  run(...command: string[]): TimedRun {
    return runTimed(command, { cwd: this.directory, env: environment });
  }
}

function account(solving: TimedRun, otherStages: readonly TimedRun[]): FoamSeconds {
  return {
    solver: solving.seconds,
    timeLoop: timeLoopSeconds(solving.output),
    whole: otherStages.reduce((total, stage) => total + stage.seconds, solving.seconds),
  };
}

/**
 * The log stamps the end of each step. The first step's time includes starting up and the last
 * one's includes writing, so those two count as the mean of the others.
 */
export function timeLoopSeconds(log: string): number {
  const stamps = [...log.matchAll(/^ExecutionTime = (\S+) s/gm)].map((match) => Number(match[1]));
  const steps = stamps.length;
  return ((stamps[steps - 2] - stamps[0]) / (steps - 2)) * steps;
}

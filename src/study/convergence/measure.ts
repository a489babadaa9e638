// Runs a convergence study.
import { basename } from 'node:path';
import { exactFields } from '../../case/properties.js';
import type { Case } from '../../case/schema.js';
import { compileQuantity } from '../../expression/quantity.js';
import type { AnySummary } from '../../run/types.js';
import { formatNumber } from '../../support/format.js';
import { errorNormsOf, noiseLevels, quantitiesOf } from '../quantities.js';
import type { StudyHeading, StudyOptions, Subject } from '../subject.js';
import { planLevels, refineTime, stepPower, type LevelOptions } from './levels.js';
import { extrapolate, type Estimate, type Triple } from './richardson.js';

export interface ConvergenceOptions extends StudyOptions, LevelOptions {
  readonly threads?: number;
  /** Keep the case's time step on every mesh. */
  readonly keepStep?: boolean;
}

export interface MeshRun extends Pick<AnySummary, 'cells' | 'steps' | 'linearIterations'> {
  readonly file?: string;
  /** The cell size over the finest mesh's. */
  readonly size: number;
  readonly seconds: number;
}

/** The estimate is from the three finest meshes. */
export interface Convergence extends Estimate {
  readonly name: string;
  readonly values: readonly number[];
  readonly exact?: number;
}

export interface ErrorDecay {
  readonly name: string;
  readonly values: readonly number[];
  /** From each mesh to the next; null where an error is no more than noise. */
  readonly orders: readonly (number | null)[];
}

/** The contents of `convergence.json`. Its lists go from the coarsest mesh to the finest. */
export interface ConvergenceStudy extends StudyHeading {
  readonly solverTolerance: number;
  readonly notes: readonly string[];
  readonly meshes: readonly MeshRun[];
  readonly quantities: readonly Convergence[];
  readonly errors: readonly ErrorDecay[];
}

/** A step's tolerance is a share of one step's change, so it need not be as small. */
const TOLERANCE = { steady: 1e-10, transient: 1e-7 };
/** The solver's error, in tolerances, must stay a small part of any difference that is used. */
const NOISE_MARGIN = 100;
/** Celik et al. (2008) advise no less. */
const SMALLEST_RATIO = 1.3;

function toleranceFor({ settings, heading, tolerance }: Subject): number {
  if (heading.set.some((change) => /^\s*solver\.tolerance\s*=/.test(change))) return tolerance;
  return Math.min(tolerance, TOLERANCE[settings.time ? 'transient' : 'steady']);
}

function noteOnTime({ time }: Case, keepStep?: boolean): string[] {
  if (!time) return [];
  if (keepStep)
    return ['The time step is the same on every mesh, so no interval covers its error.'];
  const law = stepPower(time) === 1 ? 'the cell size' : 'the square of the cell size';
  const step =
    'adaptive' in time && time.adaptive
      ? 'The tolerance of adaptive steps is set so that they go'
      : 'The time step goes';
  return [
    `${step} as ${law}, so the results cover the error in time too. --keep-step prevents that.`,
  ];
}

/** The exact fields at each probe, by the name of their quantity. */
function exactValues(settings: Case, time: number): Map<string, number> {
  const values = new Map<string, number>();
  for (const [column, exact] of Object.entries(exactFields(settings))) {
    if (typeof exact === 'object') continue;
    const { at } = compileQuantity(exact);
    for (const [name, [x, y = 0, z = 0]] of Object.entries(settings.probes))
      values.set(`probes.${name}.${column}`, at(x, y, z, time));
  }
  return values;
}

const finestThree = (values: readonly number[]): Triple => {
  const [fine, medium, coarse] = values.toReversed();
  return [fine, medium, coarse];
};

function analyse(
  { settings }: Subject,
  runs: readonly AnySummary[],
  sizes: readonly number[],
  tolerance: number,
): Pick<ConvergenceStudy, 'quantities' | 'errors'> {
  const finest = runs[runs.length - 1];
  const results = runs.map((summary) => quantitiesOf(summary));
  const noise = noiseLevels(results.flat(), (NOISE_MARGIN * tolerance) / (runs[0].steps || 1));
  const tables = results.map((list) => new Map(list.map(({ name, value }) => [name, value])));
  const exact = exactValues(settings, finest.time);
  // Mesh files need not all have the same patches.
  const common = results[0].filter(({ name }) => tables.every((table) => table.has(name)));
  const quantities = common.map(({ name, kind }) => {
    const values = tables.map((table) => table.get(name) as number);
    const estimate = extrapolate(finestThree(values), finestThree(sizes), noise.get(kind));
    return { name, values, ...estimate, exact: exact.get(name) };
  });

  const norms = runs.map(errorNormsOf);
  const errors = [...norms[0].keys()].sort().map((name) => {
    const values = norms.map((table) => table.get(name) as number);
    const floor = noise.get(name.split('.')[1]) ?? noise.get('temperature') ?? 0;
    const orders = values.slice(1).map((value, k) => {
      if (Math.min(value, values[k]) <= floor) return null;
      return Math.log(values[k] / value) / Math.log(sizes[k] / sizes[k + 1]);
    });
    return { name, values, orders };
  });
  return { quantities, errors };
}

export async function studyConvergence(
  subject: Subject,
  options: ConvergenceOptions,
): Promise<ConvergenceStudy> {
  const { time } = subject.settings;
  const { levels, notes } = await planLevels(subject, options);
  const solverTolerance = toleranceFor(subject);

  const runs: AnySummary[] = [];
  for (const { changes, size } of levels) {
    const steps = time && !options.keepStep ? refineTime(time, size) : [];
    const set = [...changes, ...steps, 'output.every=null', `solver.tolerance=${solverTolerance}`];
    const label = `mesh ${runs.length + 1} of ${levels.length}`;
    runs.push(await subject.run(label, set, options.threads));
  }

  const sizes = levels.map(({ size }) => size / levels[levels.length - 1].size);
  const ratio = Math.min(...sizes.slice(1).map((size, k) => sizes[k] / size));
  const close = `Two meshes differ in cell size by a factor of only ${formatNumber(ratio, 3)}. Under ${SMALLEST_RATIO}, the order is easily disturbed.`;
  return {
    ...subject.heading,
    solverTolerance,
    notes: [
      ...noteOnTime(subject.settings, options.keepStep),
      ...notes,
      ...(ratio < SMALLEST_RATIO - 1e-9 ? [close] : []),
    ],
    meshes: runs.map(({ cells, steps, linearIterations, seconds }, k) => {
      const file = levels[k].file && basename(levels[k].file);
      return { file, cells, size: sizes[k], steps, linearIterations, seconds: seconds.total };
    }),
    ...analyse(subject, runs, sizes, solverTolerance),
  };
}

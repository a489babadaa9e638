// The meshes of a convergence study, and the time step that goes with each.
import { resolve } from 'node:path';
import { loadCase } from '../../case/load.js';
import type { GeometrySettings } from '../../case/mesh-schema.js';
import { countCells } from '../../mesh/generators/generate.js';
import type { TimeSettings } from '../../physics/settings.js';
import { ADAPTIVE_TOLERANCE } from '../../physics/solver-options.js';
import { planResources } from '../../run/resources.js';
import { InputError } from '../../support/errors.js';
import { formatCount } from '../../support/format.js';
import { cellCountsOf, dimensionsOf, resize, resizeCount, type GeneratedMesh } from '../resize.js';
import type { Subject } from '../subject.js';

export interface LevelOptions {
  readonly levels?: number;
  readonly ratio?: number;
  /** How many of the levels are coarser than the case's own mesh. */
  readonly coarser?: number;
  readonly meshes?: readonly string[];
}

export interface Level {
  /** The overrides that give the case this mesh. */
  readonly changes: readonly string[];
  readonly cells: number;
  /** The cell size, over that of the mesh to which the case's time step belongs. */
  readonly size: number;
  readonly file?: string;
}

export interface Ladder {
  /** From coarse to fine. */
  readonly levels: readonly Level[];
  readonly notes: readonly string[];
}

const MOST_LEVELS = 12;

const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));

/**
 * A factor near `wanted` that keeps all counts in proportion, and even ones even: a probe at the
 * middle of a mesh has one error on a face, and another at the centre of a cell.
 */
function similarFactor(counts: readonly number[], wanted: number): number {
  if (Number.isInteger(wanted)) return wanted;
  const unit = counts.reduce(commonDivisor);
  const exact = unit * wanted;
  const candidates = [unit + 2 * Math.round((exact - unit) / 2), Math.round(exact)];
  const isNear = (count: number): boolean => count !== unit && Math.abs(count / exact - 1) < 0.21;
  return (candidates.find(isNear) ?? exact) / unit;
}

function checkLevels(length: number, ratio: number, coarser: number): void {
  if (length < 3 || length > MOST_LEVELS) {
    throw new InputError(`--levels must be from 3 to ${MOST_LEVELS}, not ${length}.`);
  }
  if (!(ratio >= 1.1 && ratio <= 10)) throw new InputError('--ratio must be from 1.1 to 10.');
  if (coarser >= length) throw new InputError(`--coarser must be below the ${length} levels.`);
}

function generatedLadder(subject: Subject, mesh: GeneratedMesh, options: LevelOptions): Ladder {
  const counts = cellCountsOf(mesh);
  const { levels: length = 3, ratio = 2 } = options;
  const { coarser = counts.every((count) => count >= 2 * ratio) ? 1 : 0 } = options;
  checkLevels(length, ratio, coarser);
  const factors = Array.from({ length }, (_, k) => similarFactor(counts, ratio ** (k - coarser)));
  const levels = factors.map((factor) => {
    const changes = resize(mesh, factor);
    const { settings } = loadCase(subject.file, [...subject.heading.set, ...changes]);
    const cells = countCells(settings.mesh as GeneratedMesh);
    try {
      planResources(settings, cells);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${error.message} Lower --levels or --ratio, or raise --coarser.`);
    }
    return { changes, cells, size: (countCells(mesh) / cells) ** (1 / dimensionsOf(mesh)) };
  });
  const isUneven = factors.some((factor) => {
    const growths = counts.map((count) => resizeCount(count, factor) / count);
    return Math.max(...growths) > 1.05 * Math.min(...growths);
  });
  const uneven =
    'Rounding has put the cell counts out of proportion, which blurs the order. ' +
    'A whole --ratio with --coarser 0 keeps them in proportion.';
  return { levels, notes: isUneven ? [uneven] : [] };
}

/** Tetrahedra grow eightfold as their size halves, so the usual ratio is smaller. */
async function geometryLadder(
  subject: Subject,
  { size, refine = [] }: GeometrySettings,
  options: LevelOptions,
): Promise<Ladder> {
  const { levels: length = 3, ratio = 1.5, coarser = 1 } = options;
  checkLevels(length, ratio, coarser);
  if (!size)
    throw new InputError(`${subject.file}: A geometry is refined by its mesh.size. Add that key.`);
  const meshes = [];
  for (let k = 0; k < length; k++) {
    const factor = ratio ** (coarser - k);
    const changes = [
      `mesh.size=${size * factor}`,
      ...refine.map((place, l) => `mesh.refine.${l}.size=${place.size * factor}`),
    ];
    meshes.push({ changes, ...(await subject.survey(changes)) });
  }
  const own = meshes[coarser].cells;
  return {
    levels: meshes.map(({ changes, cells, dimensions }) => ({
      changes,
      cells,
      size: (own / cells) ** (1 / dimensions),
    })),
    notes: [],
  };
}

async function fileLadder(subject: Subject, files: readonly string[]): Promise<Ladder> {
  if (files.length < 3) throw new InputError('--meshes needs three meshes or more.');
  const generators = ['sphere', 'box', 'blocks'].filter((key) => key in subject.settings.mesh);
  const meshes = [];
  for (const file of files) {
    const removals = generators.map((key) => `mesh.${key}=null`);
    const changes = [...removals, `mesh.file=${JSON.stringify(resolve(file))}`];
    meshes.push({ file, changes, ...(await subject.survey(changes)) });
  }
  const [coarsest] = meshes.sort((a, b) => a.cells - b.cells);
  const levels = meshes.map(({ file, changes, cells, dimensions }) => {
    if (dimensions !== coarsest.dimensions) {
      const problem = `${file} is ${dimensions}D, and ${coarsest.file} is ${coarsest.dimensions}D.`;
      throw new InputError(`${problem} Give meshes of one body.`);
    }
    return { file, changes, cells, size: (coarsest.cells / cells) ** (1 / dimensions) };
  });
  return { levels, notes: [] };
}

export async function planLevels(subject: Subject, options: LevelOptions): Promise<Ladder> {
  const { mesh } = subject.settings;
  const { meshes, levels, ratio, coarser } = options;
  if (meshes && (levels ?? ratio ?? coarser) !== undefined) {
    throw new InputError('--meshes names every level. Leave out --levels, --ratio and --coarser.');
  }
  let ladder: Ladder;
  if (meshes) ladder = await fileLadder(subject, meshes);
  else if ('geometry' in mesh) ladder = await geometryLadder(subject, mesh, options);
  else if (!('file' in mesh)) ladder = generatedLadder(subject, mesh, options);
  else {
    throw new InputError(
      `${subject.file}: A mesh file cannot be refined. Name three or more with --meshes.`,
    );
  }
  const twin = ladder.levels.find(({ cells }, k, all) => cells === all[k + 1]?.cells);
  if (!twin) return ladder;
  const remedy = meshes ? 'Give meshes of different sizes.' : 'Raise --ratio, or lower --coarser.';
  throw new InputError(`Two of the meshes have ${formatCount(twin.cells)} cells. ${remedy}`);
}

/** The keys of time stepping that any physics may have. */
type AnyTime = Partial<TimeSettings> & { readonly courant?: number };

/** The power of the cell size that keeps a step stable, and its error of second order. */
export function stepPower({ scheme, theta }: AnyTime): number {
  return scheme === 'bdf2' ||
    scheme === 'boundedBdf2' ||
    scheme === 'crankNicolson' ||
    theta === 0.5
    ? 1
    : 2;
}

/** The overrides that suit the time step to cells of this relative size. */
export function refineTime(time: AnyTime, size: number): string[] {
  const factor = size ** stepPower(time);
  const steps = [time.step ?? []].flat().map((step) => step * factor);
  const { tolerance = ADAPTIVE_TOLERANCE, maxStep } = time;
  const changes = {
    step: Array.isArray(time.step) ? steps : steps[0],
    maxStep: maxStep && maxStep * factor,
    courant: time.courant && (time.courant * factor) / size,
    // One step's error is an order higher than the whole run's.
    tolerance: time.adaptive
      ? Math.max(1e-10, Math.min(0.5, tolerance * factor * size ** 2))
      : undefined,
  };
  return Object.entries(changes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `time.${key}=${JSON.stringify(value)}`);
}

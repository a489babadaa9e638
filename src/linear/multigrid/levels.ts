// The structure of a hierarchy, and its coefficients in the precision of the finest ones.
import { allocate, release } from '../../kernels/arena.js';
import { clear, kernels, precisionOf, type Vector } from '../../kernels/kernels.js';
import {
  leadingOf,
  newCoefficients,
  type Coefficients,
  type Shape,
  type Sparsity,
} from '../sparsity.js';
import { aggregate } from './aggregation.js';
import { coarsenSparsity, type Aggregates } from './coarse-pairs.js';
import { Gathering } from './gathering.js';
import type { Level } from './level.js';
import { findScalings, type Scalings } from './rediscretisation.js';

/** How a level leads to the next. The last one leads nowhere. */
export type Descent =
  | {
      readonly aggregates: Aggregates;
      readonly slots: Int32Array;
      readonly shrinkage: number;
      /** The rows of the next level, over all ranks. */
      readonly coarseTotal: number;
      readonly scalings?: Scalings;
    }
  | { readonly gathering: Gathering };

export interface Hierarchy {
  readonly levels: Level[];
  readonly descents: Descent[];
}

/** The unknowns that are solved directly. */
const DIRECT_SIZE = 100;
/** With fewer rows than this for each rank, aggregates that stay within ranks can hardly form. */
const FEWEST_ROWS_A_RANK = 4;
/** With fewer unknowns than this, waiting costs more than rank 0 alone would. */
const FEWEST_SHARED_UNKNOWNS = 1000;

const dimensionsOf = ({ blockSize, dimensions = blockSize - 1 }: Shape): number => dimensions;

const isAlone = ({ comm, haloCount }: Sparsity): boolean => comm.size === 1 && haloCount === 0;

/** Whether a level is solved by LU, and so is the last. */
export const isDirect = (sparsity: Sparsity, blockSize: number): boolean =>
  isAlone(sparsity) && sparsity.rows * blockSize <= DIRECT_SIZE;

/** Collective. Ranks other than 0 hold no level past a gathering. */
export function buildHierarchy(
  sparsity: Sparsity,
  coefficients: Coefficients<Vector>,
  shape: Shape,
): Hierarchy {
  const mass = allocate(Float64Array, sparsity.rows);
  const { diagonal } = coefficients;
  precisionOf(diagonal).kernels.findMasses(
    mass,
    diagonal,
    sparsity.rows,
    shape.blockSize,
    leadingOf(shape),
  );
  const hierarchy: Hierarchy = { levels: [], descents: [] };
  for (let level: Level | undefined = { sparsity, coefficients, mass }; level;) {
    hierarchy.levels.push(level);
    const step = descend(level, shape, hierarchy.levels.length === 1);
    if (step) hierarchy.descents.push(step.descent);
    level = step?.next;
  }
  return hierarchy;
}

/** Hands back the mailboxes of all its halos but the finest. Collective. */
export function closeHierarchy({ levels, descents }: Hierarchy): void {
  descents.forEach((descent, k) => {
    if (!('gathering' in descent)) return levels[k + 1].sparsity.halo.close();
    descent.gathering.inward.close();
    descent.gathering.outward.close();
  });
}

/** Brings the coarse coefficients into line with the finest ones. Collective. */
export function sumHierarchy({ levels, descents }: Hierarchy, shape: Shape): void {
  descents.forEach((descent, k) => {
    if ('gathering' in descent) descent.gathering.collect(levels[k].coefficients);
    else galerkin(levels[k + 1], levels[k], descent, shape);
  });
}

function descend(
  level: Level,
  shape: Shape,
  isFinest: boolean,
): { descent: Descent; next?: Level } | undefined {
  const { comm, rows } = level.sparsity;
  const total = comm.sum(rows);
  const gather = (): { descent: Descent; next?: Level } => {
    const gathering = new Gathering(level, shape);
    return { descent: { gathering }, next: gathering.whole };
  };
  const isSmall = total * shape.blockSize <= DIRECT_SIZE;
  const isThin =
    comm.size > 1 &&
    !isFinest &&
    total <= Math.max(FEWEST_SHARED_UNKNOWNS / shape.blockSize, FEWEST_ROWS_A_RANK * comm.size);
  if (isDirect(level.sparsity, shape.blockSize)) return undefined;
  if (isSmall || isThin) return gather();

  const aggregates = findAggregates(level, shape, total, isFinest);
  const coarseTotal = comm.sum(aggregates.count);
  if (coarseTotal === 0) return undefined;
  // The couplings that are left may all cross cuts.
  if (coarseTotal > 0.8 * total)
    return isAlone(level.sparsity) || total > 1e5 ? undefined : gather();

  const { sparsity, slots } = coarsenSparsity(level.sparsity, aggregates);
  const scalings = shape.isSaddle
    ? findScalings(level, sparsity, { aggregates, slots }, shape.blockSize)
    : undefined;
  const descent = { aggregates, slots, scalings, coarseTotal, shrinkage: total / coarseTotal };
  const next = {
    sparsity,
    coefficients: newCoefficients<Vector>(
      sparsity,
      shape,
      precisionOf(level.coefficients.diagonal).Vector,
    ),
    mass: allocate(Float64Array, aggregates.count),
  };
  kernels.addRows(next.mass, level.mass, aggregates.of, rows, 1);
  galerkin(next, level, descent, shape);
  return { descent, next };
}

/** Loosens the quality bound until the level shrinks enough for a cycle to be cheap. */
function findAggregates(level: Level, shape: Shape, total: number, isFinest: boolean): Aggregates {
  const { sparsity, coefficients } = level;
  // Aggregates of four converge faster, and those of eight cost less on levels visited many times.
  // One fluid in two dimensions needs the smaller ones throughout. A mixture's blocks cost too much.
  const isPlaneFluid = shape.isSaddle && dimensionsOf(shape) <= 2 && shape.blockSize <= 3;
  const passes = isFinest || isPlaneFluid ? 2 : 3;
  for (let leniency = 1; ; leniency *= 4) {
    const aggregates = aggregate(sparsity, coefficients, {
      shape,
      passes,
      leniency,
    });
    if (sparsity.comm.sum(aggregates.count) < total / 2 || leniency > 10) return aggregates;
    release(aggregates.of);
  }
}

/** Pᵀ A P for a piecewise constant P: each coarse entry is a sum of fine ones. */
function galerkin(
  { sparsity, coefficients: coarse }: Level,
  level: Level,
  descent: { aggregates: Aggregates; slots: Int32Array; scalings?: Scalings },
  shape: Shape,
): void {
  const area = shape.blockSize ** 2;
  const { kernels } = precisionOf(coarse.diagonal);
  const {
    slots,
    aggregates: { of },
  } = descent;
  const { rows, first } = level.sparsity;
  const { diagonal, upper, lower, walls } = level.coefficients;
  for (const part of new Set([coarse.diagonal, coarse.upper, coarse.lower])) clear(part);
  kernels.addRows(coarse.diagonal, diagonal, of, rows, area);
  kernels.addPairs(
    coarse.diagonal,
    coarse.upper,
    coarse.lower,
    upper,
    lower,
    slots,
    of,
    first,
    first.length,
    area,
  );
  const { scalings } = descent;
  if (!scalings || !coarse.walls || !walls) return;
  clear(coarse.walls);
  kernels.addRows(coarse.walls, walls, of, rows, 1);
  kernels.rediscretise(
    coarse.diagonal,
    coarse.upper,
    coarse.lower,
    coarse.walls,
    scalings.pairs,
    scalings.walls,
    dimensionsOf(shape),
    sparsity.first,
    sparsity.second,
    sparsity.first.length,
    sparsity.rows,
    shape.blockSize,
  );
}

// The structure of a hierarchy, and its coefficients in double precision.
import { allocate, release } from '../../kernels/arena.js';
import { newCoefficients, type Coefficients, type Shape, type Sparsity } from '../sparsity.js';
import { aggregate, sumOver, type StrengthGraph } from './aggregation.js';
import { coarsenSparsity, INSIDE, type Aggregates } from './coarse-pairs.js';
import { Gathering } from './gathering.js';

export interface Level {
  readonly sparsity: Sparsity;
  readonly coefficients: Coefficients;
  /** The finest level's diagonal entries that each row stands for. */
  readonly mass: Float64Array;
}

/** How a level leads to the next. The last one leads nowhere. */
export type Descent =
  | { readonly aggregates: Aggregates; readonly slots: Int32Array; readonly shrinkage: number }
  | { readonly gathering: Gathering };

export interface Hierarchy {
  readonly levels: Level[];
  readonly descents: Descent[];
}

/** The unknowns that are solved directly. */
export const DIRECT_SIZE = Number(process.env.HF_DS ?? 100);
/** With fewer rows than this for each rank, waiting costs more than rank 0 alone would. */
const FEWEST_ROWS_A_RANK = Number(process.env.HF_FR ?? 50);
const FEWEST_SHARED_ROWS = 1000;
/** A row whose diagonal is this many times its couplings needs only the smoother. */
const DOMINANT = 5;
/** A row with less than this share of its mass is a floating body, whose level is arbitrary. */
export const NEGLIGIBLE = 1e-14;

/** Collective. Ranks other than 0 hold no level past a gathering. */
export function buildHierarchy(sparsity: Sparsity, coefficients: Coefficients, shape: Shape): Hierarchy {
  const mass = allocate(Float64Array, sparsity.rows);
  for (let i = 0; i < mass.length; i++) mass[i] = Math.abs(trace(coefficients.diagonal, i, shape.blockSize));
  const hierarchy: Hierarchy = { levels: [], descents: [] };
  for (let level: Level | undefined = { sparsity, coefficients, mass }; level; ) {
    hierarchy.levels.push(level);
    const step = descend(level, shape, hierarchy.levels.length === 1);
    if (step) hierarchy.descents.push(step.descent);
    level = step?.next;
  }
  return hierarchy;
}

/** Brings the coarse coefficients into line with the finest ones. Collective. */
export function sumHierarchy({ levels, descents }: Hierarchy, shape: Shape): void {
  descents.forEach((descent, k) => {
    if ('gathering' in descent) descent.gathering.collect(levels[k].coefficients);
    else galerkin(levels[k + 1].coefficients, levels[k], descent, shape.blockSize ** 2);
  });
}

function descend(level: Level, shape: Shape, isFinest: boolean): { descent: Descent; next?: Level } | undefined {
  const { comm, rows } = level.sparsity;
  const total = comm.sum(rows);
  const gather = (): { descent: Descent; next?: Level } => {
    const gathering = new Gathering(level, shape);
    return { descent: { gathering }, next: gathering.whole };
  };
  const isAlone = comm.size === 1 && level.sparsity.haloCount === 0;
  const isSmall = total * shape.blockSize <= DIRECT_SIZE;
  const isThin = comm.size > 1 && !isFinest && total <= Math.max(FEWEST_SHARED_ROWS, FEWEST_ROWS_A_RANK * comm.size);
  if (isSmall && isAlone) return undefined;
  if (isSmall || isThin) return gather();

  const aggregates = findAggregates(level, shape, total, isFinest);
  const coarseTotal = comm.sum(aggregates.count);
  if (coarseTotal === 0) return undefined;
  // The couplings that are left may all cross cuts.
  if (coarseTotal > 0.8 * total) return isAlone || total > 1e5 ? undefined : gather();

  const { sparsity, slots } = coarsenSparsity(level.sparsity, aggregates);
  const descent = { aggregates, slots, shrinkage: total / coarseTotal };
  const next = { sparsity, coefficients: newCoefficients(sparsity, shape), mass: sumOver(aggregates, level.mass) };
  galerkin(next.coefficients, level, descent, shape.blockSize ** 2);
  return { descent, next };
}

/** Loosens the quality bound until the level shrinks enough for a cycle to be cheap. */
function findAggregates(level: Level, shape: Shape, total: number, isFinest: boolean): Aggregates {
  const { graph, isLeftOut } = strengthOf(level, shape.blockSize);
  const passes = isFinest ? Number(process.env.HF_P1 ?? 2) : Number(process.env.HF_P2 ?? 2);
  for (let leniency = 1; ; leniency *= 4) {
    const aggregates = aggregate(graph, isLeftOut, passes, leniency);
    if (level.sparsity.comm.sum(aggregates.count) < total / 2 || leniency > 10) {
      release(graph.strength, graph.mass);
      return aggregates;
    }
    release(aggregates.of);
  }
}

function trace(blocks: Float64Array, k: number, size: number): number {
  let sum = 0;
  for (let c = 0; c < size; c++) sum += blocks[k * size * size + c * (size + 1)];
  return sum;
}

/** From the symmetric part of the matrix. A block counts as its trace. */
function strengthOf(level: Level, size: number): { graph: StrengthGraph; isLeftOut: Uint8Array } {
  const { rows, first, second } = level.sparsity;
  const { diagonal, upper, lower } = level.coefficients;
  const mass = allocate(Float64Array, rows);
  for (let i = 0; i < rows; i++) mass[i] = trace(diagonal, i, size);
  const strength = allocate(Float64Array, first.length);
  const coupled = allocate(Float64Array, rows);
  for (let k = 0; k < first.length; k++) {
    const coupling = 0.5 * (trace(upper, k, size) + trace(lower, k, size));
    strength[k] = mass[first[k]] < 0 ? coupling : -coupling;
    coupled[first[k]] += Math.abs(coupling);
    if (second[k] < rows) coupled[second[k]] += Math.abs(coupling);
  }
  const isLeftOut = new Uint8Array(rows);
  for (let i = 0; i < rows; i++) {
    mass[i] = Math.abs(mass[i]);
    if (mass[i] >= DOMINANT * coupled[i]) isLeftOut[i] = 1;
  }
  release(coupled);
  return { graph: { rows, first, second, strength, mass }, isLeftOut };
}

/** Pᵀ A P for a piecewise constant P: each coarse entry is a sum of fine ones. */
function galerkin(coarse: Coefficients, level: Level, descent: { aggregates: Aggregates; slots: Int32Array }, area: number): void {
  const { aggregates, slots } = descent;
  const { first } = level.sparsity;
  const { upper, lower } = level.coefficients;
  const sums = sumOver(aggregates, level.coefficients.diagonal, area);
  coarse.diagonal.set(sums);
  release(sums);
  coarse.upper.fill(0);
  coarse.lower.fill(0);
  for (let k = 0; k < slots.length; k++) {
    const slot = slots[k];
    for (let c = 0, at = area * k; c < area; c++, at++) {
      if (slot === INSIDE) coarse.diagonal[area * aggregates.of[first[k]] + c] += upper[at] + lower[at];
      if (slot < 0) continue;
      coarse.upper[area * (slot >> 1) + c] += slot & 1 ? lower[at] : upper[at];
      if (upper !== lower) coarse.lower[area * (slot >> 1) + c] += slot & 1 ? upper[at] : lower[at];
    }
  }
}

// Repeated pairwise aggregation under a quality bound.
import { allocate, release } from '../../kernels/arena.js';
import { kernels, precisionOf, type Vector } from '../../kernels/kernels.js';
import { leadingOf, type Coefficients, type Shape, type Sparsity } from '../sparsity.js';
import { coarsenPairs, type Aggregates } from './coarse-pairs.js';

/** A rank's own block, as couplings that are positive where they pull two rows together. */
interface StrengthGraph extends Pick<Sparsity, 'rows' | 'first' | 'second'> {
  readonly strength: Float64Array;
  /** The diagonal entries that each row stands for. */
  readonly mass: Float64Array;
  /** The sum of the sizes of each row's couplings. Without it, no row is left out. */
  readonly coupled?: Float64Array;
}

/** A pair's quality is the harmonic mean of its masses over its coupling. It bounds convergence. */
const WORST_QUALITY = 10;
/** A row whose diagonal is this many times its couplings needs only the smoother. */
const DOMINANT = 5;
/** A slice takes aggregates this many apart. Nearer ones touch, and farther ones need more padding. */
const STRIDE = 4;

/**
 * Joins rows in pairs, `passes` times over, by the symmetric part of the matrix. A block counts as
 * its trace, or as its pressure entry. `leniency` multiplies the quality bound.
 */
export function aggregate(
  { rows, first, second }: Sparsity,
  { diagonal, upper, lower }: Coefficients<Vector>,
  { shape, passes, leniency }: { shape: Shape; passes: number; leniency: number },
): Aggregates {
  const [strength, mass, coupled] = [first.length, rows, rows].map((length) =>
    allocate(Float64Array, length),
  );
  precisionOf(diagonal).kernels.findStrengths(
    strength,
    mass,
    coupled,
    diagonal,
    upper,
    lower,
    first,
    second,
    first.length,
    rows,
    shape.blockSize,
    leadingOf(shape),
  );
  const aggregates = joinRows(
    { rows, first, second, strength, mass, coupled },
    passes,
    1 / (WORST_QUALITY * leniency),
  );
  release(strength, mass, coupled);
  kernels.interleave(aggregates.of, rows, aggregates.count, STRIDE);
  return aggregates;
}

function joinRows(graph: StrengthGraph, passes: number, leastMerit: number): Aggregates {
  const { rows, first, second, strength, mass, coupled } = graph;
  const of = allocate(Int32Array, rows);
  const count = kernels.matchPairs(
    of,
    leastMerit,
    strength,
    mass,
    coupled,
    DOMINANT,
    first,
    second,
    first.length,
    rows,
  );
  if (passes === 1) return { of, count };

  const { slots, ...pairs } = coarsenPairs(graph, { of, count });
  const coarse = {
    ...pairs,
    rows: count,
    strength: allocate(Float64Array, pairs.first.length),
    mass: allocate(Float64Array, count),
  };
  kernels.addRows(coarse.mass, mass, of, rows, 1);
  kernels.addPairs(
    undefined,
    coarse.strength,
    coarse.strength,
    strength,
    strength,
    slots,
    of,
    first,
    first.length,
    1,
  );
  release(slots);
  const joined = joinRows(coarse, passes - 1, leastMerit);
  kernels.joinAggregates(of, joined.of, rows);
  release(coarse.first, coarse.second, coarse.strength, coarse.mass, joined.of);
  return { of, count: joined.count };
}

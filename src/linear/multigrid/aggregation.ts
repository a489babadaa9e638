// Pairwise aggregation under a quality bound, after Napov and Notay's AGMG.
import { allocate, release } from '../../kernels/arena.js';
import { coarsenPairs, NO_AGGREGATE, type Aggregates } from './coarse-pairs.js';

/** A rank's own block, as couplings that are positive where they pull two rows together. */
export interface StrengthGraph {
  readonly rows: number;
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly strength: Float64Array;
  /** The diagonal entries that each row stands for. */
  readonly mass: Float64Array;
}

/** Bounds what a pair may add to the condition number of the two-level method. */
const WORST_QUALITY = Number(process.env.HF_Q ?? 10);
/** Rows this many apart are made neighbours in memory. Close ones touch, which slows the sweeps. */
const STRIDE = 32;
const LANES = 4;

/**
 * Joins rows in pairs, `passes` times over. Rows marked in `isLeftOut` join nothing. `leniency`
 * multiplies the quality bound.
 */
export function aggregate(graph: StrengthGraph, isLeftOut: Uint8Array, passes: number, leniency: number): Aggregates {
  const result = matchPairs(graph, WORST_QUALITY * leniency, isLeftOut);
  const { of } = result;
  let { count } = result;
  let [finer, latest] = [graph, result];
  for (let pass = 1; pass < passes; pass++) {
    const coarser = collapse(finer, latest);
    if (finer !== graph) release(finer.first, finer.second, finer.strength, finer.mass, latest.of);
    finer = coarser;
    latest = matchPairs(finer, WORST_QUALITY * leniency);
    count = latest.count;
    for (let i = 0; i < of.length; i++) if (of[i] !== NO_AGGREGATE) of[i] = latest.of[of[i]];
  }
  if (finer !== graph) release(finer.first, finer.second, finer.strength, finer.mass, latest.of);

  const interleaved = count - (count % (STRIDE * LANES));
  for (let i = 0; i < of.length; i++) {
    if (of[i] === NO_AGGREGATE || of[i] >= interleaved) continue;
    const place = of[i] % (STRIDE * LANES);
    of[i] += (place % STRIDE) * LANES + Math.floor(place / STRIDE) - place;
  }
  return { of, count };
}

/** Each row in turn takes the free later neighbour that makes the best pair, if that will do. */
function matchPairs({ rows, first, second, strength, mass }: StrengthGraph, bound: number, isLeftOut?: Uint8Array): Aggregates {
  const of = allocate(Int32Array, rows);
  const isTaken = isLeftOut?.slice() ?? new Uint8Array(rows);
  let count = 0;
  for (let i = 0, k = 0; i < rows; i++) {
    let partner = -1;
    let best = 1 / bound;
    for (; k < first.length && first[k] === i; k++) {
      const j = second[k];
      if (j >= rows || isTaken[i] || isTaken[j]) continue;
      // A near tie goes to the first, which keeps aggregates regular on a regular mesh.
      const merit = strength[k] * (1 / mass[i] + 1 / mass[j]);
      if (merit <= 1.01 * best) continue;
      best = merit;
      partner = j;
    }
    if (isLeftOut?.[i]) of[i] = NO_AGGREGATE;
    if (isTaken[i]) continue;
    if (partner >= 0) {
      isTaken[partner] = 1;
      of[partner] = count;
    }
    of[i] = count++;
  }
  return { of, count };
}

function collapse(graph: StrengthGraph, aggregates: Aggregates): StrengthGraph {
  const { first, second, slots } = coarsenPairs(graph, aggregates);
  const strength = allocate(Float64Array, first.length);
  for (let k = 0; k < slots.length; k++) if (slots[k] >= 0) strength[slots[k] >> 1] += graph.strength[k];
  release(slots);
  return { rows: aggregates.count, first, second, strength, mass: sumOver(aggregates, graph.mass) };
}

/** Adds `width` numbers a row into as many for each aggregate. */
export function sumOver({ of, count }: Aggregates, values: Float64Array, width = 1): Float64Array {
  const sums = allocate(Float64Array, width * count);
  for (let i = 0; i < of.length; i++) {
    if (of[i] === NO_AGGREGATE) continue;
    for (let k = 0; k < width; k++) sums[width * of[i] + k] += values[width * i + k];
  }
  return sums;
}

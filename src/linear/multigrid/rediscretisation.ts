// Sums of a flow's fine entries make a coarse level too viscous, by the ratio of the distances
// between cell centres, and its pressure would overshoot. In stretched cells that ratio differs by
// direction. It is read here from the pressure's couplings, which know only the cells' shapes.
import { allocate, release } from '../../kernels/arena.js';
import { precisionOf, type Vector } from '../../kernels/kernels.js';
import type { Coefficients, Sparsity } from '../sparsity.js';
import type { Aggregates } from './coarse-pairs.js';

/** A coupling of this share of those inside an aggregate lies along the aggregate's length. */
const STRONG = 1 / 3;

export interface Scalings {
  /** For each coarse pair, the factors on its viscous coupling and on its pressure's. */
  readonly pairs: Float64Array;
  /** For each coarse row, the factor on its friction on walls. */
  readonly walls: Float64Array;
}

/** `slots` leads each fine pair to its coarse one. Collective. */
export function findScalings(
  fine: { readonly sparsity: Sparsity; readonly coefficients: Coefficients<Vector> },
  coarse: Sparsity,
  { aggregates, slots }: { aggregates: Aggregates; slots: Int32Array },
  blockSize: number,
): Scalings {
  const { first, second, rows } = fine.sparsity;
  const { upper } = fine.coefficients;
  const { kernels } = precisionOf(upper);
  const { of, count } = aggregates;
  const shapes = allocate(Float64Array, 4 * (count + coarse.haloCount));
  const pairs = allocate(Float64Array, 2 * coarse.first.length);
  const walls = allocate(Float64Array, count);
  kernels.measureAggregates(
    shapes,
    pairs,
    upper,
    slots,
    of,
    count,
    first,
    second,
    first.length,
    rows,
    blockSize,
  );
  coarse.halo.begin(shapes, 4);
  coarse.halo.end(shapes.subarray(4 * count), 4);
  kernels.findScalings(
    pairs,
    walls,
    shapes,
    STRONG,
    coarse.first,
    coarse.second,
    coarse.first.length,
    count,
  );
  release(shapes);
  return { pairs, walls };
}

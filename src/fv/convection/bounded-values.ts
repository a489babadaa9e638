import { inArena, release } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import type { Bounds } from '../bounds.js';
import type { FaceFlux } from '../fields/face-flux.js';
import type { Gradients } from '../gradients/cell-gradients.js';
import { skewedCellsOf } from '../gradients/smoothed-gradient.js';
import { interpolationOn } from '../interpolation.js';
import { FARTHEST, STEEPEST } from './flux-limiting.js';

/** Cells within this many faces of a skewed one count as skewed, which leaves no islands. */
const RINGS = 2;

/**
 * On skewed cells the ratio that a flux limiter goes by is mostly noise, and the limiter would never
 * settle, so `BoundedValues` takes its place. This gives those cells, unless they are all or none.
 * Collective.
 */
export function cellsNearSkew(mesh: Subdomain): { isAll: boolean; cells?: Float64Array } {
  const skewed = skewedCellsOf(mesh);
  if (!skewed) return { isAll: false };
  const { inner, comm, cellCount } = mesh;
  const [cells, ranges] = [inArena(Float64Array, skewed), mesh.newCellArray(2)];
  for (let ring = 0; ring < RINGS; ring++) {
    kernels.findRanges(ranges, cells, inner.ownerStart, inner.neighbour, cellCount);
    for (let P = 0; P < cellCount; P++) cells[P] = ranges[2 * P + 1];
    mesh.exchange(cells);
  }
  release(ranges);
  if (comm.max(Number(cells.includes(0)))) return { isAll: false, cells };
  release(cells);
  return { isAll: true };
}

/**
 * φ_face = φ_C + ∇φ_C·r, cut only where C is so near one of the field's physical bounds that the
 * flux could take a cell out of them. The bounds hardly move while the field is solved for, and the
 * cut depends on C alone, so this converges about as fast as the linear scheme. Collective.
 */
export class BoundedValues {
  /** It serves the faces whose upwind cell is `chosen`, or else all. */
  constructor(
    private readonly flux: FaceFlux,
    private readonly bounds: Bounds,
    private readonly chosen?: Float64Array,
  ) {}

  /** Those of inner faces. */
  findValues(out: Float64Array, gradients: Gradients): void {
    const { mesh, values } = this.flux;
    const { shares, skews } = interpolationOn(mesh);
    const limits = [...this.bounds.range(), STEEPEST, FARTHEST, this.chosen] as const;
    const faces = [mesh.inner.ownerStart, mesh.inner.neighbour, mesh.cellCount] as const;
    kernels.findBoundedValues(
      out,
      gradients,
      ...limits,
      values,
      shares,
      skews,
      mesh.centres,
      ...faces,
    );
  }

  /** The part of `rise` that an outlet's face may add to its cell's value. */
  outletRise(value: number, rise: number): number {
    const [low, high] = this.bounds.range();
    const [behind, ahead] = rise > 0 ? [value - low, high - value] : [high - value, value - low];
    const room = Math.max(0, Math.min(STEEPEST * behind, ahead));
    return Math.sign(rise) * Math.min(Math.abs(rise), room);
  }
}

import { allocate } from '../../kernels/arena.js';
import { clear, copy, kernels } from '../../kernels/kernels.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import type { ScalarField } from '../fields/scalar-field.js';
import { interpolationOn } from '../interpolation.js';
import { exchangeGradients, GRADIENT_WIDTH, type Gradients } from './cell-gradients.js';
import type { GradientLimiter } from './limiters.js';
import { findNeighbourRanges } from './neighbour-ranges.js';

/** Each face of each owned cell: the cell, the item across the face, and the way to its centre. */
type Sides = [cells: Int32Array, across: Int32Array, offsets: Float64Array, count: number];

/** A face that has been cut to its bound may pass it by rounding, which must not cost the rest. */
const DIRECTIONAL_SLACK = 1e-9;

/** A field's gradients after a limiter. The result does not depend on the order of cells or faces. */
export class LimitedGradient {
  private readonly gradients: Gradients;
  private readonly ranges: Float64Array;
  private readonly work: Float64Array;
  /** Of owned cells, the halo, and then the boundary. */
  private readonly values: Float64Array;
  private readonly sides: Sides;
  /** (K Δx)³ for each cell. */
  private readonly thresholds: Float64Array;

  /** Collective. */
  constructor(
    private readonly field: ScalarField,
    private readonly limiter: GradientLimiter,
  ) {
    const { mesh } = field;
    const { volumes, dimensions } = mesh;
    [this.gradients, this.work] = [0, 1].map(() => mesh.newCellArray(GRADIENT_WIDTH));
    this.ranges = mesh.newCellArray(2);
    this.values = allocate(Float64Array, field.values.length + mesh.boundary.count);
    this.sides = sidesOf(mesh);
    const whole = mesh.totalVolume();
    const { threshold = 0 } = limiter;
    this.thresholds = volumes.map(
      (volume) => threshold ** 3 * (volume / whole) ** (3 / dimensions),
    );
  }

  /** For owned and halo cells. `beyond` holds the values on the boundary. Collective. */
  limit(unlimited: Gradients, beyond: Float64Array): Gradients {
    const { gradients, field, limiter } = this;
    copy(gradients, unlimited);
    if (limiter.range === 'face') this.limitByFace(beyond);
    this.limitByCell(beyond);
    exchangeGradients(field.mesh, gradients);
    return gradients;
  }

  private limitByFace(beyond: Float64Array): void {
    const { gradients, field, values, work, limiter } = this;
    field.refreshHalo();
    copy(values, field.values);
    values.set(beyond, field.values.length);
    work.fill(1);
    kernels.findLeastRooms(work, gradients, values, limiter.slack ?? 0, ...this.sides);
    for (let cell = 0; cell < field.mesh.cellCount; cell++)
      this.scale(cell, limiter.share(work[cell], 1, 1, 0));
  }

  private limitByCell(beyond: Float64Array): void {
    const { gradients, field, ranges, work, sides, thresholds } = this;
    const { share, isDirectional, threshold, slack = 0 } = this.limiter;
    const { cellCount, dimensions } = field.mesh;
    findNeighbourRanges(ranges, field, beyond);
    // The worst face goes first, once for each direction. Scaling takes what offence is left.
    for (let round = 0; isDirectional && round < dimensions; round++) {
      clear(work);
      kernels.cutWorstSides(gradients, work, ranges, slack, cellCount, ...sides);
    }
    clear(work);
    kernels.findReaches(work, gradients, ...sides);

    const scaleSquared = threshold ? this.fieldRange() ** 2 : 0;
    const widening = slack + (isDirectional ? DIRECTIONAL_SLACK : 0);
    for (let cell = 0; cell < cellCount; cell++) {
      const spread = ranges[2 * cell + 1] - ranges[2 * cell];
      const epsilonSquared = scaleSquared * thresholds[cell];
      let least = 1;
      for (let end = 2 * cell; end < 2 * cell + 2; end++) {
        const room = Math.abs(ranges[end] - field.values[cell]) + widening * spread;
        const extrapolated = Math.abs(work[end]);
        if (extrapolated > 0)
          least = Math.min(least, share(room, extrapolated, spread, epsilonSquared));
      }
      this.scale(cell, least);
    }
  }

  private fieldRange(): number {
    const { ranges } = this;
    const { comm, cellCount } = this.field.mesh;
    let low = Infinity;
    let high = -Infinity;
    for (let cell = 0; cell < cellCount; cell++) {
      low = Math.min(low, ranges[2 * cell]);
      high = Math.max(high, ranges[2 * cell + 1]);
    }
    return comm.max(high) - comm.min(low);
  }

  private scale(cell: number, share: number): void {
    for (let axis = 0; axis < 3; axis++) this.gradients[GRADIENT_WIDTH * cell + axis] *= share;
  }
}

const known = new WeakMap<Subdomain, Sides>();

function sidesOf(mesh: Subdomain): Sides {
  const sides = known.get(mesh) ?? listSides(mesh);
  known.set(mesh, sides);
  return sides;
}

function listSides(mesh: Subdomain): Sides {
  const { inner, boundary, centres, cellCount, haloCount } = mesh;
  const { shares, skews } = interpolationOn(mesh);
  const most = 2 * inner.count + boundary.count;
  const [cells, across] = [0, 1].map(() => allocate(Int32Array, most));
  const offsets = allocate(Float64Array, 3 * most);
  let count = 0;
  const add = (cell: number, other: number, faceCentre: (axis: number) => number): void => {
    for (let axis = 0; axis < 3; axis++)
      offsets[3 * count + axis] = faceCentre(axis) - centres[3 * cell + axis];
    cells[count] = cell;
    across[count++] = other;
  };
  for (let f = 0; f < inner.count; f++) {
    const P = inner.owner[f];
    const N = inner.neighbour[f];
    const faceCentre = (axis: number): number =>
      centres[3 * P + axis] +
      shares[f] * (centres[3 * N + axis] - centres[3 * P + axis]) +
      (skews?.[3 * f + axis] ?? 0);
    add(P, N, faceCentre);
    if (N < cellCount) add(N, P, faceCentre);
  }
  for (let f = 0; f < boundary.count; f++)
    add(boundary.owner[f], cellCount + haloCount + f, (axis) => boundary.centres[3 * f + axis]);
  return [cells, across, offsets, count];
}

import { allocate, inArena, release } from '../../kernels/arena.js';
import { copy, kernels } from '../../kernels/kernels.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { interpolationOn } from '../interpolation.js';
import type { Jump } from './gradient.js';
import { exchangeGradients, GRADIENT_WIDTH, type Gradients } from './cell-gradients.js';

/** For hexahedra and polyhedra, smoothing sets in between these skews, as shares of the longest span. */
const SKEW = { least: 0.03, full: 0.1 };
/**
 * The weight of a cell beside the boundary, for unit volume. Its gradient reaches across a boundary
 * layer that may be far thinner than the cell, and convecting with that would thicken the layer.
 */
const BESIDE_BOUNDARY = 1e-3;

interface Smoothing {
  /** How far each owned and halo cell's gradient goes towards the mean, from 0 to 1. */
  readonly strengths: Float64Array;
  /** For each inner face, the neighbour's weight in the owner's gradient, and then the reverse. */
  readonly weights: Float64Array;
}

const known = new WeakMap<Subdomain, Smoothing | undefined>();

/** Left out if no cell is skewed. Collective the first time. */
function smoothingOn(mesh: Subdomain): Smoothing | undefined {
  if (!known.has(mesh)) known.set(mesh, measure(mesh));
  return known.get(mesh);
}

/** Above 0 in each owned and halo cell whose gradient is smoothed. Collective the first time. */
export const skewedCellsOf = (mesh: Subdomain): Float64Array | undefined =>
  smoothingOn(mesh)?.strengths;

function measure(mesh: Subdomain): Smoothing | undefined {
  const { skews } = interpolationOn(mesh);
  if (!skews) return undefined;
  const { inner, boundary, centres, cellCount, comm, dimensions } = mesh;
  const faces = [inner.owner, inner.neighbour, inner.count, cellCount] as const;
  const [strengths, volumes, scratch] = [1, 1, 2].map((width) => mesh.newCellArray(width));
  // Until the kernel has run, the strengths count each cell's faces.
  for (const P of boundary.owner) strengths[P]++;
  kernels.findSkewedCells(
    strengths,
    scratch,
    SKEW.least,
    SKEW.full,
    2 * dimensions,
    skews,
    centres,
    ...faces,
  );
  let smoothing: Smoothing | undefined;
  if (comm.sum(kernels.sum(strengths, cellCount)) > 0) {
    volumes.set(mesh.volumes);
    for (const P of boundary.owner) volumes[P] = BESIDE_BOUNDARY * mesh.volumes[P];
    for (const values of [strengths, volumes]) mesh.exchange(values);
    smoothing = { strengths, weights: allocate(Float64Array, 2 * inner.count) };
    kernels.findSmoothingWeights(smoothing.weights, scratch, strengths, volumes, ...faces);
  } else release(strengths);
  release(volumes, scratch);
  return smoothing;
}

/**
 * The mean by volume of the gradients of a skewed cell and its neighbours, which is still exact for
 * a linear field. The few neighbours of a tetrahedron give a gradient that amplifies noise, and
 * convection that extrapolates with it is unstable.
 */
export class SmoothedGradient {
  readonly gradients: Gradients;

  private constructor(
    private readonly mesh: Subdomain,
    private readonly weights: Float64Array,
    private readonly passes: number,
  ) {
    this.gradients = mesh.newCellArray(GRADIENT_WIDTH);
  }

  /** Nothing is averaged across `jumps`. A mesh with no skewed cell needs none. Collective. */
  static on(mesh: Subdomain, jumps: readonly Jump[], passes = 1): SmoothedGradient | undefined {
    const shared = smoothingOn(mesh)?.weights;
    if (!shared) return undefined;
    const weights = jumps.length > 0 ? inArena(Float64Array, shared) : shared;
    for (const { face } of jumps) weights.fill(0, 2 * face, 2 * face + 2);
    return new SmoothedGradient(mesh, weights, passes);
  }

  /** `compact` needs a fresh halo, and the result has one. Collective. */
  compute(compact: Gradients): void {
    const { mesh, gradients, weights } = this;
    const { ownerStart, neighbour } = mesh.inner;
    const smooth = (out: Gradients, rough: Gradients): void => {
      copy(out, rough);
      kernels.smoothGradient(out, rough, weights, ownerStart, neighbour, mesh.cellCount);
      exchangeGradients(mesh, out);
    };
    if (this.passes === 1) return smooth(gradients, compact);
    const arrays = [gradients, mesh.newCellArray(GRADIENT_WIDTH)];
    for (let left = this.passes, rough = compact; left > 0; left--) {
      smooth(arrays[(left - 1) % 2], rough);
      rough = arrays[(left - 1) % 2];
    }
    release(arrays[1]);
  }
}

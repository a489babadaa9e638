import { allocate, release } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Coefficients } from '../../linear/sparsity.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { findUpwindValues } from '../convection/linear-values.js';
import type { FaceFlux } from '../fields/face-flux.js';
import { inCells, onInnerFaces } from '../fields/formulas.js';
import { interpolationOn } from '../interpolation.js';

/** How continuity answers to the pressure through the density [m³/(s Pa)]. */
export interface Compressibility {
  /** The volume that each cell stores. */
  readonly storage: Float64Array;
  /** What each face carries more, for the pressure upwind. It is negligible well below the speed of sound. */
  readonly carried?: FaceFlux;
}

/** Adds it to a matrix, which must be unsymmetric if anything is carried. */
export function addCompressibility(
  { diagonal, upper, lower }: Coefficients,
  { storage, carried }: Compressibility,
  mesh: Subdomain,
): void {
  inCells(mesh)`${diagonal} += ${storage} + ${carried?.netOutflows() ?? 0}`;
  if (!carried) return;
  const { owner, neighbour, count } = mesh.inner;
  const upwind = [carried.values, interpolationOn(mesh).shares, 0, 0] as const;
  kernels.addConvectionCouplings(
    diagonal,
    upper,
    lower,
    1,
    undefined,
    ...upwind,
    owner,
    neighbour,
    count,
    mesh.cellCount,
  );
}

/** Takes what a `change` of pressure stores from the `sources`, and adds what it carries to the `flux`. */
export function compress(
  sources: Float64Array,
  flux: FaceFlux,
  { storage, carried }: Compressibility,
  change: Float64Array,
): void {
  const { mesh } = flux;
  inCells(mesh)`${sources} -= ${storage} * ${change}`;
  if (!carried) return;
  const upwind = allocate(Float64Array, mesh.inner.count);
  findUpwindValues(upwind, change, carried);
  onInnerFaces(mesh)`${flux.values} += ${carried.values} * ${upwind}`;
  mesh.boundary.owner.forEach((P, f) => (flux.boundary[f] += carried.boundary[f] * change[P]));
  release(upwind);
}

import { allocate, release } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Coefficients } from '../../linear/sparsity.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { difference, dot } from '../../mesh/vectors.js';
import type { ScalarField } from '../field.js';
import { LeastSquaresGradient } from '../least-squares.js';
import type { Property } from '../property.js';
import { SLOPE_WIDTH, type Slopes } from '../slopes.js';
import { DiffusiveBoundary } from './diffusive-boundary.js';
import { Stale, type Term } from './term.js';

/** A mesh whose faces all tilt by less than this, in radians, is orthogonal but for rounding. */
const ORTHOGONAL = 1e-10;

/**
 * ∇·(Γ∇φ). With d from centre to centre and n the face's normal, the flux into the owner is
 *
 *     conductance (φ_N − φ_P − offset·∇φ),   conductance = Γ|S| / d·n,   offset = d − (d·n) n.
 *
 * This is the over-relaxed non-orthogonal correction (Sezai 2015). Γ is the harmonic mean.
 */
export class Laplacian implements Term {
  readonly boundary: DiffusiveBoundary;
  private readonly mesh: Subdomain;
  /** For each face, −½ conductance × offset and the conductance; or, if orthogonal, that alone. */
  private weights: Float64Array;
  private width = SLOPE_WIDTH;
  private leastSquares?: LeastSquaresGradient;
  private gradientVersion = -1;
  private time?: number;

  constructor(
    private readonly diffusivity: Property,
    private readonly field: ScalarField,
  ) {
    this.mesh = field.mesh;
    this.boundary = new DiffusiveBoundary(field);
    this.weights = allocate(Float64Array, 0);
  }

  update(time: number): Stale {
    if (time === this.time) return Stale.nothing;
    const isNew = this.time === undefined || this.diffusivity.variesInTime;
    this.time = time;
    if (isNew) this.assemble(time);
    const stale = this.boundary.update(time, isNew);
    if (stale === Stale.matrix) this.leastSquares?.prepare();
    if (stale) this.gradientVersion = -1;
    return stale;
  }

  /** Of owned cells, and consistent with the boundary conditions. Collective. */
  slopes(): Slopes {
    if (!this.leastSquares) {
      this.leastSquares = new LeastSquaresGradient(this.mesh, this.boundary);
      this.leastSquares.prepare();
    }
    if (this.gradientVersion !== this.field.version) {
      this.boundary.findDifferences();
      this.leastSquares.compute(this.field);
      this.gradientVersion = this.field.version;
    }
    return this.leastSquares.slopes;
  }

  addTo(out: Float64Array, sign: number): void {
    const { mesh, field, boundary, weights } = this;
    const { ownerStart, neighbour } = mesh.inner;
    const { cellCount } = mesh;
    if (this.width === 1) {
      field.refreshHalo(() => boundary.addInflow(out, sign));
      kernels.addTwoPointFluxes(out, sign, field.values, weights, ownerStart, neighbour, cellCount);
    } else {
      const slopes = this.slopes();
      mesh.exchange(slopes, SLOPE_WIDTH, () => boundary.addInflow(out, sign, slopes));
      kernels.addCorrectedFluxes(out, sign, slopes, weights, ownerStart, neighbour, cellCount);
    }
  }

  linearise({ diagonal, offDiagonal }: Coefficients, sign: number): void {
    const { weights, width } = this;
    const { inner, cellCount } = this.mesh;
    for (let f = 0; f < inner.count; f++) {
      const coupling = sign * weights[width * (f + 1) - 1];
      offDiagonal[f] += coupling;
      diagonal[inner.owner[f]] -= coupling;
      if (inner.neighbour[f] < cellCount) diagonal[inner.neighbour[f]] -= coupling;
    }
    this.boundary.linearise(diagonal, sign);
  }

  private assemble(time: number): void {
    const { mesh } = this;
    const diffusivities = mesh.newCellArray();
    this.diffusivity.fill(diffusivities, mesh.centres, time, 0, diffusivities.length);
    release(this.weights);
    const weights = allocate(Float64Array, SLOPE_WIDTH * mesh.inner.count);
    const tilts = [weighFaces(weights, mesh, diffusivities), this.boundary.assemble(diffusivities)];
    release(diffusivities);

    this.width = mesh.comm.max(Math.max(...tilts)) > ORTHOGONAL ** 2 ? SLOPE_WIDTH : 1;
    this.weights = this.width === 1 ? conductancesAlone(weights) : weights;
  }
}

/** Returns the largest squared sine of any face's non-orthogonality. */
function weighFaces(weights: Float64Array, mesh: Subdomain, diffusivities: Float64Array): number {
  const { inner, innerGeometry, centres } = mesh;
  const { areas } = innerGeometry;
  const d = new Float64Array(3);
  const toFace = new Float64Array(3);
  let tilt = 0;
  for (let f = 0; f < inner.count; f++) {
    const P = inner.owner[f];
    const N = inner.neighbour[f];
    difference(d, centres, N, centres, P);
    difference(toFace, innerGeometry.centres, f, centres, P);
    const across = dot(d, 0, areas, f);
    const normalPart = across / dot(areas, f, areas, f);
    const ownerShare = Math.min(1, Math.max(0, dot(toFace, 0, areas, f) / across));
    const resistivity = ownerShare / diffusivities[P] + (1 - ownerShare) / diffusivities[N];
    const conductance = 1 / (normalPart * resistivity);

    let offsetSquared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const offset = d[axis] - normalPart * areas[3 * f + axis];
      weights[SLOPE_WIDTH * f + axis] = -0.5 * conductance * offset;
      offsetSquared += offset * offset;
    }
    weights[SLOPE_WIDTH * f + 3] = conductance;
    tilt = Math.max(tilt, offsetSquared / dot(d, 0, d, 0));
  }
  return tilt;
}

function conductancesAlone(weights: Float64Array): Float64Array {
  const conductances = allocate(Float64Array, weights.length / SLOPE_WIDTH);
  for (let f = 0; f < conductances.length; f++) conductances[f] = weights[SLOPE_WIDTH * f + 3];
  release(weights);
  return conductances;
}

import { allocate, release } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Coefficients } from '../../linear/sparsity.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { difference, dot } from '../../mesh/vectors.js';
import type { ScalarField } from '../field.js';
import { LeastSquaresGradient } from '../least-squares.js';
import type { Property } from '../property.js';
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
  private readonly conductance: Float64Array;
  /** Left out on an orthogonal mesh, whose fluxes then need no gradient. */
  private offset?: Float64Array;
  private leastSquares?: LeastSquaresGradient;
  private gradientVersion = -1;
  private time?: number;

  constructor(
    private readonly diffusivity: Property,
    private readonly field: ScalarField,
  ) {
    this.mesh = field.mesh;
    this.boundary = new DiffusiveBoundary(field);
    this.conductance = allocate(Float64Array, this.mesh.inner.count);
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

  /** ∇φ in owned cells, consistent with the boundary conditions. Collective. */
  gradient(): Float64Array {
    if (!this.leastSquares) {
      this.leastSquares = new LeastSquaresGradient(this.mesh, this.boundary);
      this.leastSquares.prepare();
    }
    if (this.gradientVersion !== this.field.version) {
      this.boundary.findDifferences();
      this.leastSquares.compute(this.field);
      this.gradientVersion = this.field.version;
    }
    return this.leastSquares.values;
  }

  addTo(out: Float64Array, sign: number): void {
    const { mesh, field, conductance, offset } = this;
    const { ownerStart, neighbour } = mesh.inner;
    const gradient = offset && this.gradient();
    const addBoundary = (): void => this.boundary.addInflow(out, sign, gradient);
    if (gradient) mesh.exchange(gradient, 3, addBoundary);
    else field.refreshHalo(addBoundary);
    kernels.addDiffusion(
      out,
      sign,
      field.values,
      conductance,
      gradient,
      offset,
      ownerStart,
      neighbour,
      mesh.cellCount,
    );
  }

  linearise({ diagonal, offDiagonal }: Coefficients, sign: number): void {
    const { conductance } = this;
    const { inner, cellCount } = this.mesh;
    for (let f = 0; f < inner.count; f++) {
      const coupling = sign * conductance[f];
      offDiagonal[f] += coupling;
      diagonal[inner.owner[f]] -= coupling;
      if (inner.neighbour[f] < cellCount) diagonal[inner.neighbour[f]] -= coupling;
    }
    this.boundary.linearise(diagonal, sign);
  }

  private assemble(time: number): void {
    const { mesh, conductance } = this;
    const { inner, innerGeometry, centres } = mesh;
    const { areas } = innerGeometry;
    const diffusivities = mesh.newCellArray();
    this.diffusivity.fill(diffusivities, centres, time, 0, diffusivities.length);
    const offset = this.offset ?? allocate(Float64Array, 3 * inner.count);
    const d = new Float64Array(3);
    const toFace = new Float64Array(3);
    let tilt = this.boundary.assemble(diffusivities);

    for (let f = 0; f < inner.count; f++) {
      const P = inner.owner[f];
      const N = inner.neighbour[f];
      difference(d, centres, N, centres, P);
      difference(toFace, innerGeometry.centres, f, centres, P);
      const areaSquared = dot(areas, f, areas, f);
      const across = dot(d, 0, areas, f);
      const ownerShare = Math.min(1, Math.max(0, dot(toFace, 0, areas, f) / across));
      const resistivity = ownerShare / diffusivities[P] + (1 - ownerShare) / diffusivities[N];
      conductance[f] = areaSquared / (across * resistivity);
      const normalPart = across / areaSquared;
      for (let axis = 0; axis < 3; axis++) {
        offset[3 * f + axis] = d[axis] - normalPart * areas[3 * f + axis];
      }
      tilt = Math.max(tilt, dot(offset, f, offset, f) / dot(d, 0, d, 0));
    }
    release(diffusivities);

    this.offset = mesh.comm.max(tilt) > ORTHOGONAL ** 2 ? offset : undefined;
    if (!this.offset) release(offset);
  }
}

import { difference, dot } from '../../mesh/vectors.js';
import type { BoundaryRelations } from '../boundary-conditions.js';
import type { ScalarField } from '../field.js';
import type { BoundaryRows } from '../least-squares.js';
import { valueAt, type Slopes } from '../slopes.js';
import { Stale } from './term.js';

/**
 * The Laplacian's boundary faces. Between a cell's centre and its face, φ_face = φ_P + R q +
 * offset·∇φ, where R is the half cell's resistance. With the condition a φ_face + b q = c,
 *
 *     q = (c − a φ_P − a offset·∇φ) / (a R + b).
 *
 * The same two relations, with q = Γ n·∇φ, give the face's row in the cell's gradient.
 */
export class DiffusiveBoundary implements BoundaryRows {
  readonly directions: Float64Array;
  readonly differences: Float64Array;
  readonly relations: BoundaryRelations;
  /** What entered through each face when the term was last evaluated. */
  readonly inflow: Float64Array;
  private readonly offset: Float64Array;
  private readonly resistance: Float64Array;
  /** Γ n */
  private readonly conormal: Float64Array;
  private readonly area: Float64Array;

  constructor(private readonly field: ScalarField) {
    const { count, areas } = field.mesh.boundary;
    const scalars = (): Float64Array => new Float64Array(count);
    const vectors = (): Float64Array => new Float64Array(3 * count);
    this.directions = vectors();
    this.differences = scalars();
    this.relations = { a: scalars(), b: scalars(), c: scalars() };
    this.inflow = scalars();
    this.offset = vectors();
    this.resistance = scalars();
    this.conormal = vectors();
    this.area = scalars().map((_, f) => Math.sqrt(dot(areas, f, areas, f)));
  }

  /** Takes each cell's Γ. Returns the largest squared sine of any face's non-orthogonality. */
  assemble(diffusivities: Float64Array): number {
    const { boundary, centres } = this.field.mesh;
    const { offset } = this;
    const d = new Float64Array(3);
    let tilt = 0;
    for (let f = 0; f < boundary.count; f++) {
      const P = boundary.owner[f];
      difference(d, boundary.centres, f, centres, P);
      const depth = dot(d, 0, boundary.areas, f) / this.area[f];
      this.resistance[f] = depth / diffusivities[P];
      for (let axis = 0; axis < 3; axis++) {
        const normal = boundary.areas[3 * f + axis] / this.area[f];
        this.conormal[3 * f + axis] = diffusivities[P] * normal;
        offset[3 * f + axis] = d[axis] - depth * normal;
      }
      tilt = Math.max(tilt, dot(offset, f, offset, f) / dot(d, 0, d, 0));
    }
    return tilt;
  }

  /** Brings the conditions to `time`. `isNew` says that `assemble` has just run. */
  update(time: number, isNew: boolean): Stale {
    const { boundary } = this.field.mesh;
    let stale: Stale = Stale.nothing;
    for (const [index, condition] of this.field.conditions.entries()) {
      const change = isNew ? Stale.matrix : Stale[condition.variesInTime];
      if (change) condition.fill(this.relations, boundary.centres, boundary.patches[index], time);
      if (change > stale) stale = change;
    }
    if (stale === Stale.matrix) this.findDirections();
    return stale;
  }

  findDifferences(): void {
    const { a, c } = this.relations;
    const { values, mesh } = this.field;
    const { count, owner } = mesh.boundary;
    for (let f = 0; f < count; f++) this.differences[f] = c[f] - a[f] * values[owner[f]];
  }

  addInflow(out: Float64Array, sign: number, slopes?: Slopes): void {
    const { a, c } = this.relations;
    const { values, mesh } = this.field;
    const { count, owner } = mesh.boundary;
    for (let f = 0; f < count; f++) {
      const P = owner[f];
      const beneathFace = slopes ? valueAt(slopes, P, this.offset, f) : values[P];
      this.inflow[f] = (this.area[f] * (c[f] - a[f] * beneathFace)) / this.denominator(f);
      out[P] += sign * this.inflow[f];
    }
  }

  linearise(diagonal: Float64Array, sign: number): void {
    const { count, owner } = this.field.mesh.boundary;
    for (let f = 0; f < count; f++) {
      diagonal[owner[f]] -= (sign * this.area[f] * this.relations.a[f]) / this.denominator(f);
    }
  }

  private denominator(f: number): number {
    return this.relations.a[f] * this.resistance[f] + this.relations.b[f];
  }

  private findDirections(): void {
    const { directions, conormal, offset } = this;
    const { a } = this.relations;
    for (let f = 0; f < a.length; f++) {
      for (let k = 3 * f; k < 3 * f + 3; k++) {
        directions[k] = this.denominator(f) * conormal[k] + a[f] * offset[k];
      }
    }
  }
}

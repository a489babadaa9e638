import { allocate } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { BoundaryRelations } from '../boundary-conditions.js';
import { allowedChange, type Range } from '../bounds.js';
import type { ScalarField } from '../fields/scalar-field.js';
import { changeAlong, type AnyGradients } from '../gradients/cell-gradients.js';
import type { BoundaryRows } from '../gradients/gradient.js';
import type { Property, Sites } from '../property.js';
import { Quadrature } from '../quadrature.js';
import { Stale } from '../terms/term.js';
import { Watch } from '../watch.js';
import type { BoundaryHalfCells } from './boundary-half-cells.js';

/**
 * Diffusion through boundary faces. The half cell has φ_face = φ_P + R q + offset·∇φ, and the
 * condition has a φ_face + b q = c, so
 *
 *     q = (c − a φ_P − a offset·∇φ) / (a R + b).
 *
 * The same two relations, with q = n·Γ∇φ, give the face's row in the cell's gradient.
 */
export class BoundaryDiffusion implements BoundaryRows {
  readonly directions: Float64Array;
  readonly relations: BoundaryRelations;
  /** That which a held face's offset may not take its cell out of. */
  range?: Range;
  private readonly offset: Float64Array;
  private readonly resistance: Float64Array;
  private readonly conormal: Float64Array;
  private readonly area: Float64Array;
  /** area / (a R + b) */
  private readonly weights: Float64Array;
  private readonly watches: Watch[];
  private readonly quadratures: (Quadrature | undefined)[];

  constructor(
    private readonly field: ScalarField,
    halfCells: BoundaryHalfCells,
  ) {
    const { count } = field.mesh.boundary;
    const scalars = (): Float64Array => allocate(Float64Array, count);
    this.directions = allocate(Float64Array, 3 * count);
    this.relations = { a: scalars(), b: scalars(), c: scalars() };
    [this.offset, this.resistance] = [halfCells.offset, halfCells.resistance];
    [this.conormal, this.area] = [halfCells.conormal, halfCells.area];
    this.weights = scalars();
    this.watches = field.conditions.map((condition) => new Watch(field, condition));
    this.quadratures = field.conditions.map(({ given = [] }, k) => Quadrature.of(field, given, k));
  }

  /** Brings the conditions to `time`. `isNew` says that the half cells have changed. */
  update(time: number, isNew: boolean): Stale {
    const { mesh, conditions, values, isTrial } = this.field;
    const { patches, owner, centres } = mesh.boundary;
    const sites = { points: centres, time, isTrial };
    let stale: Stale = isNew ? Stale.matrix : Stale.nothing;
    conditions.forEach((condition, k) => {
      const readsHalfCells = condition.variesWithField || !condition.keepsMatrix;
      if (!this.watches[k].isStale(time) && !(isNew && readsHalfCells)) return;
      for (let f = patches[k].start; f < patches[k].end; f++) {
        condition.relate(this.relations, sites, f, values[owner[f]], this.resistance[f]);
      }
      if (this.quadratures[k]) this.integrateRelations(k, sites);
      stale = condition.keepsMatrix && stale !== Stale.matrix ? Stale.values : Stale.matrix;
    });
    if (stale === Stale.matrix) this.followRelations();
    return stale;
  }

  /** Call once the half cells are assembled. Gives each half cell the mean of Γ at its centre and at its face. */
  averageOverHalfCells(diffusivity: Property, time: number): void {
    const { field, resistance, conormal, relations } = this;
    const sites = { ...field.cellSites(time), isOptional: true };
    this.update(time, true);
    field.mesh.boundary.owner.forEach((P, f) => {
      if (!(relations.a[f] > 0)) return;
      const onFace = diffusivity.at(sites, P, this.valueOn(f));
      const ratio = 0.5 * (1 + onFace / diffusivity.at(sites, P, field.values[P])) || 1;
      resistance[f] /= ratio;
      for (let k = 3 * f; k < 3 * f + 3; k++) conormal[k] *= ratio;
    });
  }

  valueOn(f: number, gradients?: AnyGradients): number {
    const beneath = this.beneath(f, gradients);
    return beneath + (this.resistance[f] * this.excess(f, beneath)) / this.denominator(f);
  }

  conductance(f: number): number {
    return this.area[f] / this.resistance[f];
  }

  /** 1 − ∂φ_face/∂φ_P */
  grip(f: number): number {
    return (this.relations.a[f] * this.resistance[f]) / this.denominator(f);
  }

  /** What enters through face f. Needs `gradients` if any face has an offset. */
  inflow(f: number, gradients?: AnyGradients): number {
    return this.weights[f] * this.excess(f, this.beneath(f, gradients));
  }

  addInflow(out: Float64Array, sign: number, gradients?: AnyGradients): void {
    const { offset, weights, field } = this;
    const { a, c } = this.relations;
    const { count, owner } = field.mesh.boundary;
    if (this.range) {
      for (let f = 0; f < count; f++) out[owner[f]] += sign * this.inflow(f, gradients);
      return;
    }
    kernels.addBoundaryInflows(
      out,
      sign,
      field.values,
      gradients,
      gradients instanceof Float32Array ? 1 : 0,
      offset,
      weights,
      a,
      c,
      owner,
      count,
    );
  }

  linearise(diagonal: Float64Array, sign: number): void {
    const { count, owner } = this.field.mesh.boundary;
    for (let f = 0; f < count; f++)
      diagonal[owner[f]] -= sign * this.weights[f] * this.relations.a[f];
  }

  /** φ_P + offset·∇φ */
  private beneath(f: number, gradients?: AnyGradients): number {
    const P = this.field.mesh.boundary.owner[f];
    const { range, field, relations } = this;
    if (!gradients) return field.values[P];
    const rise = changeAlong(gradients, P, this.offset, f);
    const isLimited = range && relations.a[f] > 0;
    return field.values[P] + (isLimited ? -allowedChange(-rise, field.values[P], range) : rise);
  }

  private excess(f: number, beneath: number): number {
    return this.relations.c[f] - this.relations.a[f] * beneath;
  }

  private denominator(f: number): number {
    return this.relations.a[f] * this.resistance[f] + this.relations.b[f];
  }

  /** Where a patch's values vary sharply, a face takes the mean of its points' relations. Collective. */
  private integrateRelations(patch: number, sites: Sites): void {
    const { field, relations, resistance } = this;
    const { a, c } = relations;
    const quadrature = this.quadratures[patch] as Quadrature;
    for (const f of quadrature.refine(sites.time)) {
      const sums = [0, 0];
      quadrature.forEachPoint(f, sites, (point, weight) => {
        field.conditions[patch].relate(
          relations,
          point,
          f,
          field.values[field.mesh.boundary.owner[f]],
          resistance[f],
        );
        sums[0] += weight * a[f];
        sums[1] += weight * c[f];
      });
      [a[f], c[f]] = sums;
    }
  }

  private followRelations(): void {
    const { directions, conormal, offset } = this;
    const { a } = this.relations;
    for (let f = 0; f < a.length; f++) {
      this.weights[f] = this.area[f] / this.denominator(f);
      for (let k = 3 * f; k < 3 * f + 3; k++) {
        directions[k] = this.denominator(f) * conormal[k] + a[f] * offset[k];
      }
    }
  }
}

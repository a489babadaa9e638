import type { Coefficients } from '../../linear/sparsity.js';
import type { BoundaryRelations } from '../boundary-conditions.js';
import type { Bounds } from '../bounds.js';
import type { ScalarField } from '../fields/scalar-field.js';
import {
  exchangeGradients,
  type Gradients,
  type AnyGradients,
} from '../gradients/cell-gradients.js';
import type { Gradient } from '../gradients/gradient.js';
import { SingleLeastSquares } from '../gradients/single-least-squares.js';
import { SmoothedGradient } from '../gradients/smoothed-gradient.js';
import { gradientSchemes, type GradientName } from '../gradients/table.js';
import { dependenceOf, isConstant, type Dependence } from '../property.js';
import type { Reading } from '../sampler.js';
import { Stale, type Term } from '../terms/term.js';
import { BoundaryDiffusion } from './boundary-faces.js';
import { Conductances } from './conductances.js';
import { takesArithmeticMean, type Medium } from './diffusivity.js';
import type { InnerDiffusion, CorrectionName } from './inner-faces.js';

export interface DiffusionSchemes {
  readonly gradient: GradientName;
  readonly correction: CorrectionName;
}

/**
 * The passes that smooth the gradient of skewed cells in a turbulent flow. At its cell Reynolds numbers,
 * one pass leaves short waves that grow in shear layers.
 */
const TURBULENT_SMOOTHING = 4;

/** ∇·(Γ∇φ). On an orthogonal mesh its fluxes need no gradient, and none is kept unless asked for. */
export class Laplacian implements Term {
  readonly dependence: Dependence;
  readonly keepsMatrix: boolean;
  /** Whether the geometry of inner faces is needed after the first update. */
  readonly needsGeometry: boolean;
  /** That of its last update [s]. */
  time = 0;
  /** Rises whenever its matrix changes. */
  version = 0;
  private readonly conductances: Conductances;
  /** The versions of the conductances at the last update. */
  private known = { medium: 0, walls: 0 };
  private readonly inner: InnerDiffusion;
  private readonly boundary: BoundaryDiffusion;
  private gradient?: Gradient;
  /** Takes its place while the term is in single precision. */
  private single?: SingleLeastSquares;
  /** Whether probes read the gradients, which are then worth keeping. */
  private isRead = false;
  private isPrepared = false;
  private gradientVersion = -1;
  private isHaloFresh = false;
  private smoothing?: { gradient?: SmoothedGradient };
  private isSmoothed = false;
  private bounds?: Pick<Bounds, 'range'>;

  constructor(
    private readonly medium: Medium,
    private readonly field: ScalarField,
    private readonly schemes: DiffusionSchemes,
    /** Whether its solver can bear the noise of a correction in single precision, about 1e-7 of it. */
    maySingle = false,
    /** That of another component of the same vector. */
    sibling?: Laplacian,
  ) {
    const own = dependenceOf([
      ...medium.diffusivity,
      ...(medium.contactDependence ? [medium.contactDependence] : []),
    ]);
    this.dependence = dependenceOf([own, ...field.conditions]);
    this.keepsMatrix =
      isConstant(own) && field.conditions.every((condition) => condition.keepsMatrix);
    this.needsGeometry = !isConstant(own) || schemes.gradient === 'greenGauss';
    this.conductances =
      sibling?.conductances ??
      new Conductances(
        medium,
        field,
        schemes.correction,
        takesArithmeticMean(medium) ? this.dependence : own,
        maySingle && this.keepsMatrix && !this.needsGeometry,
      );
    this.inner = this.conductances.inner;
    this.boundary = new BoundaryDiffusion(field, this.conductances.halfCells);
  }

  get isCorrected(): boolean {
    return this.inner.isCorrected;
  }

  get isLimited(): boolean {
    return this.bounds !== undefined && this.isCorrected;
  }

  /** Limits the non-orthogonal part of the fluxes, so that it takes no cell out of `bounds`. */
  keepWithin(bounds: Pick<Bounds, 'range'>): void {
    this.widen();
    this.bounds = bounds;
  }

  /** The non-orthogonal correction is, where it is constant and well conditioned. That halves its bytes. */
  get isSingle(): boolean {
    return this.inner.isSingle;
  }

  widen(): void {
    if (!this.isSingle) return;
    this.single?.release();
    this.inner.widen();
    [this.single, this.gradientVersion] = [undefined, -1];
  }

  update(time: number): Stale {
    const { conductances, known, medium, boundary } = this;
    const { versions } = conductances;
    conductances.update(time);
    const hasNewWalls = versions.walls !== known.walls;
    const isNew = hasNewWalls || versions.medium !== known.medium;
    const keepsGradient = medium.eddies?.keepsGradient && !hasNewWalls && time === this.time;
    this.time = time;
    if (isNew) this.known = { ...versions };
    if (isNew && takesArithmeticMean(medium))
      boundary.averageOverHalfCells(medium.diffusivity[0], time);
    const stale = boundary.update(time, isNew);
    if (stale === Stale.matrix) this.version++;
    if (stale === Stale.matrix && !keepsGradient) this.isPrepared = false;
    if (stale && !keepsGradient) this.gradientVersion = -1;
    return stale;
  }

  /** Of owned cells, and consistent with boundaries and interfaces. Collective. */
  gradients(): Gradients {
    const { field } = this;
    this.widen();
    const gradient = (this.gradient ??= gradientSchemes[this.schemes.gradient](
      field,
      this.boundary,
    ));
    if (!this.isPrepared) gradient.prepare(this.inner.jumps);
    if (this.gradientVersion !== field.version) {
      gradient.compute();
      this.isHaloFresh = this.isSmoothed = false;
    }
    this.isPrepared = true;
    this.gradientVersion = field.version;
    return gradient.gradients;
  }

  /** Those of halo cells too. `meanwhile` is work that needs only the owned ones. Collective. */
  sharedGradients(meanwhile?: (gradients: Gradients) => void, isForced = false): Gradients {
    const gradients = this.gradients();
    if (this.isHaloFresh && !isForced) meanwhile?.(gradients);
    else exchangeGradients(this.field.mesh, gradients, () => meanwhile?.(gradients));
    this.isHaloFresh = true;
    return gradients;
  }

  /** Those that convection uses, in owned and halo cells. Collective. */
  smoothedGradients(isForced = false): Gradients {
    const compact = this.sharedGradients();
    const passes = this.medium.eddies ? TURBULENT_SMOOTHING : 1;
    this.smoothing ??= { gradient: SmoothedGradient.on(this.field.mesh, this.inner.jumps, passes) };
    const { gradient } = this.smoothing;
    if (!this.isSmoothed || isForced) gradient?.compute(compact);
    this.isSmoothed = true;
    return gradient?.gradients ?? compact;
  }

  /** The field on a boundary face. Needs `gradients` if the term is corrected. */
  boundaryValue(f: number, gradients?: AnyGradients): number {
    return this.boundary.valueOn(f, gradients);
  }

  /** The field as probes and lines read it. Collective. */
  reading(): Reading {
    const { field, boundary, time } = this;
    this.isRead = true;
    const gradients = this.singleGradients() ?? this.gradients();
    return {
      gradients,
      values: this.single && field.values,
      onBoundary: (f) => boundary.valueOn(f, gradients),
      held: (patch, points, f) =>
        field.conditions[patch].held?.at({ points, time, isOptional: true }, f, NaN) ?? NaN,
    };
  }

  /** How firmly the condition holds that value: 1 if it is fixed, and 0 if it follows the cell. */
  boundaryGrip(f: number): number {
    return this.boundary.grip(f);
  }

  /** The condition on each boundary face. */
  get relations(): BoundaryRelations {
    return this.boundary.relations;
  }

  /** The two-point flux for a unit difference, on inner faces and then across boundary half cells. */
  conductance(face: number): number {
    const { count } = this.field.mesh.inner;
    return face < count ? this.inner.conductance(face) : this.boundary.conductance(face - count);
  }

  /** What diffuses in through a boundary face. Needs `gradients` if the term is corrected. */
  boundaryInflow(f: number, gradients?: AnyGradients): number {
    return this.boundary.inflow(f, gradients);
  }

  addTo(out: Float64Array, sign: number): void {
    const { field, inner, boundary } = this;
    const single = this.singleGradients();
    if (single) {
      boundary.addInflow(out, sign, single);
      inner.addInSingle(out, sign, field.values, single);
      if (!this.isRead) this.single?.forget();
    } else if (inner.isCorrected) {
      const range = (boundary.range = this.bounds?.range());
      const gradients = this.sharedGradients((owned) => boundary.addInflow(out, sign, owned));
      inner.addCorrected(out, sign, gradients, range);
    } else {
      field.refreshHalo(() => boundary.addInflow(out, sign));
      inner.addTwoPoint(out, sign, field.values);
    }
  }

  linearise(matrix: Coefficients, sign: number): void {
    this.inner.linearise(matrix, sign);
    this.boundary.linearise(matrix.diagonal, sign);
  }

  /** What enters the owner of each of some inner faces. Collective. */
  innerInflows(faces: readonly number[]): number[] {
    const { field, inner } = this;
    field.refreshHalo();
    return inner.inflows(
      faces,
      field.values,
      inner.isCorrected ? (this.singleGradients() ?? this.sharedGradients()) : undefined,
    );
  }

  /** What enters the mesh through each patch. Collective. */
  patchInflows(): Float64Array {
    const gradients = this.boundaryGradients();
    return this.field.mesh.sumOverPatches((f) => this.boundary.inflow(f, gradients));
  }

  /** Those that values and fluxes on the boundary need, if any. Collective. */
  boundaryGradients(): AnyGradients | undefined {
    return this.inner.isCorrected ? (this.singleGradients() ?? this.gradients()) : undefined;
  }

  private singleGradients(): Float32Array | undefined {
    if (this.isSingle && !this.single) {
      this.single = new SingleLeastSquares(this.field, this.boundary, this.inner.jumps);
      if (this.field.mesh.comm.min(Number(this.single.isSound)) === 0) this.widen();
    }
    const gradients = this.single?.update(this.gradientVersion < 0);
    if (gradients) this.gradientVersion = this.field.version;
    return gradients;
  }
}

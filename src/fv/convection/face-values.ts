import { allocate, release } from '../../kernels/arena.js';
import { evaluate } from '../../kernels/formula.js';
import { kernels } from '../../kernels/kernels.js';
import { difference } from '../../mesh/vectors.js';
import type { Bounds } from '../bounds.js';
import type { Laplacian } from '../diffusion/laplacian.js';
import type { FaceFlux } from '../fields/face-flux.js';
import type { ScalarField } from '../fields/scalar-field.js';
import { changeAlong, type Gradients, GRADIENT_WIDTH } from '../gradients/cell-gradients.js';
import { LimitedGradient } from '../gradients/limited-gradient.js';
import { interpolationOn, type Interpolation } from '../interpolation.js';
import { BoundedValues, cellsNearSkew } from './bounded-values.js';
import { findExponentialWeights } from './exponential.js';
import { FluxLimiting } from './flux-limiting.js';
import { findUpwindValues, findSlopeValues, flatten } from './linear-values.js';
import { isLimited, usesUpwindSlope, type ConvectionScheme } from './schemes.js';

export interface FaceValueOptions {
  readonly scheme: ConvectionScheme;
  /** The field's own diffusion, which knows its gradient and its values on the boundary. */
  readonly diffusion: Laplacian;
  /** Those of a scalar whose scheme keeps to them. */
  readonly bounds?: Bounds;
  /** The share of its gradient that each owned and halo cell may extrapolate with, if not all. A flux limiter needs none. */
  readonly slopeShares?: Float64Array;
  /**
   * The other components of a vector, with their diffusions up to date. A flux limiter then takes
   * its vector form, which is one for all components (Liu and Hinrichsen 2014, equation 45).
   */
  readonly siblings?: readonly { readonly field: ScalarField; readonly diffusion: Laplacian }[];
}

/** What a flux carries through each face, by one scheme. */
export class FaceValues {
  /** The far side's weight on each face, which the scheme's `linear` part goes towards. */
  readonly weights: Float64Array;
  /** That of the boundary conditions. */
  time = 0;
  private readonly interpolation: Interpolation;
  private readonly limiting?: FluxLimiting;
  private readonly bounded?: BoundedValues;
  private readonly gradient?: LimitedGradient;
  /** The values on the boundary that limiters keep to. */
  private readonly beyond?: Float64Array;
  private readonly offset = new Float64Array(3);
  private gradients?: Gradients;
  private readonly flattened?: Gradients;

  constructor(
    private readonly flux: FaceFlux,
    private readonly field: ScalarField,
    private readonly options: FaceValueOptions,
  ) {
    const { scheme, siblings } = options;
    const { limiter, bounds, gradientLimiter, isExponential } = scheme;
    const { shares } = (this.interpolation = interpolationOn(field.mesh));
    this.weights = isExponential ? allocate(Float64Array, flux.values.length) : shares;
    if (options.slopeShares && !limiter) this.flattened = field.mesh.newCellArray(GRADIENT_WIDTH);
    if (!isLimited(scheme)) return;
    const { isAll, cells } =
      limiter && options.bounds && !bounds
        ? cellsNearSkew(field.mesh)
        : { isAll: !limiter, cells: undefined };
    if (options.bounds && (isAll || cells))
      this.bounded = new BoundedValues(flux, options.bounds, cells);
    if (limiter && !(isAll && this.bounded))
      this.limiting = new FluxLimiting(field, limiter, bounds, !!siblings?.length);
    if (this.limiting || gradientLimiter) this.beyond = new Float64Array(field.mesh.boundary.count);
    this.gradient = gradientLimiter && new LimitedGradient(field, gradientLimiter);
  }

  /** Call after each change to the flux or the diffusivity. */
  weigh(factor: number, cellFactors?: Float64Array): void {
    const { scheme, diffusion } = this.options;
    if (scheme.isExponential)
      findExponentialWeights(this.weights, this.flux, diffusion, factor, cellFactors);
  }

  /** Brings all that follows to the present field. Collective. */
  prepare(): void {
    const { field, beyond, gradient } = this;
    const { scheme, diffusion, slopeShares } = this.options;
    const isSkewed = this.interpolation.skews !== undefined || diffusion.isCorrected;
    const isInterpolated = scheme.linear !== 0 && !scheme.isExponential;
    const isNeeded = usesUpwindSlope(scheme) || (isSkewed && isInterpolated);
    this.gradients = isNeeded ? diffusion.smoothedGradients() : undefined;
    if (this.gradients && this.flattened && slopeShares)
      this.gradients = flatten(this.flattened, this.gradients, slopeShares);
    field.refreshHalo();
    this.options.bounds?.range();
    if (!beyond || !this.gradients) return;
    field.mesh.boundary.patches.forEach(({ start, end }, k) => {
      for (let f = start; f < end; f++)
        beyond[f] = this.entering(f, k) ?? diffusion.boundaryValue(f);
    });
    if (gradient) this.gradients = gradient.limit(this.gradients, beyond);
    this.limiting?.prepare(beyond);
  }

  /** Adds `factor` times what leaves each cell through inner faces. Collective. */
  addInnerOutflow(out: Float64Array, factor: number): void {
    const { field, gradients, limiting, bounded, weights } = this;
    const { inner, centres, cellCount } = field.mesh;
    const { shares, skews } = this.interpolation;
    const { linear, upwindSlope } = this.options.scheme;
    const { neighbour, ownerStart, count } = inner;
    const fluxes = this.flux.values;
    const faces = [ownerStart, neighbour, cellCount] as const;
    if (gradients && (limiting || bounded)) {
      const carried = allocate(Float64Array, count);
      this.findInner(carried);
      evaluate(count)`${carried} *= ${factor} * ${fluxes}`;
      kernels.addOutflows(out, carried, ...faces);
      release(carried);
    } else if (gradients && (upwindSlope !== 0 || skews)) {
      const geometry = [shares, skews, centres] as const;
      const parts = [linear, upwindSlope] as const;
      kernels.addSlopeConvection(out, factor, gradients, fluxes, ...geometry, ...parts, ...faces);
    } else
      kernels.addTwoPointConvection(out, factor, field.values, fluxes, weights, linear, ...faces);
  }

  /** Sets the value on each inner face. Collective. */
  findInner(out: Float64Array): void {
    const { field, flux, gradients, limiting, bounded, weights } = this;
    const { scheme, siblings = [] } = this.options;
    if (!gradients) return findUpwindValues(out, field.values, flux, scheme.linear, weights);
    if (!limiting && !bounded) return findSlopeValues(out, gradients, flux, scheme);
    const others = siblings.map(({ diffusion }) => diffusion.smoothedGradients());
    limiting?.findValues(out, flux.values, gradients, others);
    bounded?.findValues(out, gradients);
  }

  /** Through boundary face f of patch k. */
  carriedOut(f: number, k: number): number {
    const outflow = this.flux.boundary[f];
    return outflow && outflow * this.onBoundary(f, k);
  }

  /** The value that the flux carries through boundary face f of patch k. */
  onBoundary(f: number, k: number): number {
    const outflow = this.flux.boundary[f];
    const { field, offset, gradients, limiting } = this;
    const { boundary, centres, inner } = field.mesh;
    const { scheme, diffusion } = this.options;
    const entering = outflow < 0 ? (this.beyond?.[f] ?? this.entering(f, k)) : undefined;
    if (entering !== undefined) return entering;
    const P = boundary.owner[f];
    const inside = field.values[P];
    const onFace = diffusion.boundaryValue(f, gradients);
    const jump = onFace - inside;
    if (scheme.isExponential) return inside + this.weights[inner.count + f] * jump;
    if (outflow < 0) return onFace;
    difference(offset, boundary.centres, f, centres, P);
    const change = gradients ? changeAlong(gradients, P, offset, 0) : 0;
    if (limiting) return inside + limiting.outletRise(P, jump, change);
    if (this.bounded) return inside + this.bounded.outletRise(inside, change);
    return inside + scheme.linear * jump + scheme.upwindSlope * change;
  }

  private entering(f: number, k: number): number | undefined {
    if (!(this.flux.boundary[f] < 0)) return undefined;
    const { conditions, mesh } = this.field;
    return conditions[k].entering?.({ points: mesh.boundary.centres, time: this.time }, f);
  }
}

import { clear, kernels } from '../../kernels/kernels.js';
import { release } from '../../kernels/arena.js';
import type { Coefficients } from '../../linear/sparsity.js';
import type { FaceFlux } from '../fields/face-flux.js';
import type { ScalarField } from '../fields/scalar-field.js';
import type { Dependence } from '../property.js';
import { Stale, type Term } from '../terms/term.js';
import { FaceValues, type FaceValueOptions } from './face-values.js';
import { isLimited, keepsBounds } from './schemes.js';
import { restrictExplicitStep } from './stability.js';

export interface ConvectionOptions extends FaceValueOptions {
  /** Multiplies the flux, as ρc does in an energy equation. */
  readonly factor?: number;
  /** Multiplies the whole term in each owned and halo cell. */
  readonly cellFactors?: Float64Array;
  /** Takes φ ∇·F away, which keeps a uniform field uniform while the flux is out of balance. */
  readonly isAdvective?: boolean;
  /** Brings a flux that is a given function of time to `time`. */
  readonly updateFlux?: (time: number) => void;
}

/** ∇·(Fφ). The matrix holds what it safely can of the scheme, and the rest is deferred. */
export class Convection implements Term {
  readonly dependence: Dependence;
  readonly keepsMatrix: boolean;
  readonly isCorrected = true;
  readonly isUnsymmetric = true;
  readonly isLimited: boolean;
  /** Whether the matrix gets the diffusion that keeps its couplings negative. A short step needs none. */
  isMonotone = true;
  private readonly faceValues: FaceValues;
  private readonly factor: number;
  private readonly scratch?: Float64Array;
  private fluxVersion = -1;
  private siblingVersion = 0;
  private isWeighed = false;

  constructor(
    private readonly flux: FaceFlux,
    readonly field: ScalarField,
    private readonly options: ConvectionOptions,
  ) {
    this.dependence = { variesInTime: !flux.isFixed, variesWithField: false };
    this.keepsMatrix = flux.isFixed;
    this.isLimited = isLimited(options.scheme);
    this.faceValues = new FaceValues(flux, field, options);
    this.factor = options.factor ?? 1;
    if (options.cellFactors) this.scratch = field.mesh.newCellArray();
  }

  /** Whether it makes no value outside the field's physical bounds. */
  get keepsBounds(): boolean {
    const { scheme } = this.options;
    return (
      keepsBounds(scheme) ||
      scheme.isExponential === true ||
      (scheme.linear === 0 && scheme.upwindSlope === 0)
    );
  }

  update(time: number): Stale {
    const { scheme, diffusion, siblings = [], updateFlux } = this.options;
    updateFlux?.(time);
    this.faceValues.time = time;
    const siblingVersion = scheme.limiter
      ? siblings.reduce((sum, { field }) => sum + field.version, 0)
      : 0;
    let stale: Stale = siblingVersion === this.siblingVersion ? Stale.nothing : Stale.values;
    if (this.fluxVersion !== this.flux.version) stale = Stale.matrix;
    if (stale === Stale.matrix || !diffusion.keepsMatrix) this.isWeighed = false;
    this.fluxVersion = this.flux.version;
    this.siblingVersion = siblingVersion;
    return stale;
  }

  addTo(out: Float64Array, sign: number): void {
    const { scratch, options } = this;
    if (!scratch || !options.cellFactors) return this.addOutflow(out, sign * this.factor);
    clear(scratch);
    this.addOutflow(scratch, sign * this.factor);
    kernels.addProduct(out, 1, options.cellFactors, scratch, out.length);
  }

  /** Needs the diffusion to be in the matrix already. */
  linearise(matrix: Coefficients, sign: number): void {
    const { diagonal, upper, lower } = matrix;
    const { flux, field } = this;
    const { scheme, cellFactors, diffusion, isAdvective } = this.options;
    const { inner, boundary, cellCount } = field.mesh;
    this.weigh();
    const factor = sign * this.factor;
    const linear = Math.min(1, Math.max(0, scheme.linear + scheme.upwindSlope / 2));
    kernels.addConvectionCouplings(
      diagonal,
      upper,
      lower,
      factor,
      cellFactors,
      flux.values,
      this.faceValues.weights,
      linear,
      this.isMonotone ? 1 : 0,
      inner.owner,
      inner.neighbour,
      inner.count,
      cellCount,
    );
    boundary.patches.forEach(({ start, end }, k) => {
      for (let f = start; f < end; f++) {
        const outflow = flux.boundary[f];
        if (!(outflow < 0)) continue;
        const grip = field.conditions[k].entering ? 1 : diffusion.boundaryGrip(f);
        const P = boundary.owner[f];
        diagonal[P] -= factor * outflow * grip * (cellFactors?.[P] ?? 1);
      }
    });
    if (isAdvective) return;
    const outflows = flux.netOutflows();
    for (let P = 0; P < cellCount; P++) {
      diagonal[P] += Math.max(0, factor * outflows[P] * (cellFactors?.[P] ?? 1));
    }
  }

  restrictStep(rates: Float64Array, order: 1 | 2): void {
    restrictExplicitStep(rates, order, this.flux, this.factor, this.options);
  }

  /** What is carried into the mesh through each patch. Collective. */
  patchInflows(): Float64Array {
    const { faceValues, factor } = this;
    this.weigh();
    faceValues.prepare();
    return this.field.mesh.sumOverPatches((f, k) => -factor * faceValues.carriedOut(f, k));
  }

  /** Sets a face array to the values that the flux carries, or to the cell's where none crosses the boundary. Collective. */
  findFaceValues(out: Float64Array): void {
    const { faceValues, field, flux } = this;
    const { inner, boundary } = field.mesh;
    this.weigh();
    faceValues.prepare();
    faceValues.findInner(out);
    boundary.patches.forEach(({ start, end }, k) => {
      for (let f = start; f < end; f++)
        out[inner.count + f] = flux.boundary[f]
          ? faceValues.onBoundary(f, k)
          : field.values[boundary.owner[f]];
    });
  }

  /** The rate at which the inner faces raise ∫φ² dV, less what diffusion takes from it. Collective. */
  varianceMade(): number {
    const { field, flux, faceValues, factor } = this;
    const { mesh, values } = field;
    const { inner, cellCount } = mesh;
    const outflows = mesh.newCellArray();
    this.weigh();
    faceValues.prepare();
    faceValues.addInnerOutflow(outflows, 1);
    let made = -2 * kernels.dot(values, outflows, cellCount);
    release(outflows);
    for (let f = 0; f < inner.count; f++) {
      const [own, other] = [values[inner.owner[f]], values[inner.neighbour[f]]];
      const lost = (this.options.diffusion.conductance(f) * (other - own) ** 2) / factor;
      made += flux.values[f] * own ** 2 - lost;
      if (inner.neighbour[f] < cellCount) made -= flux.values[f] * other ** 2 + lost;
    }
    return mesh.comm.sum(made);
  }

  private addOutflow(out: Float64Array, factor: number): void {
    const { field, flux, faceValues } = this;
    const { boundary, cellCount } = field.mesh;
    this.weigh();
    faceValues.prepare();
    faceValues.addInnerOutflow(out, factor);
    const [outflows, owner] = [flux.boundary, boundary.owner];
    boundary.patches.forEach(({ start, end }, k) => {
      for (let f = start; f < end; f++)
        if (outflows[f] !== 0) out[owner[f]] += factor * faceValues.carriedOut(f, k);
    });
    if (this.options.isAdvective)
      kernels.addProduct(out, -factor, flux.netOutflows(), field.values, cellCount);
  }

  /** Not done in `update`, which may come before the diffusion's. */
  private weigh(): void {
    if (!this.isWeighed) this.faceValues.weigh(this.factor, this.options.cellFactors);
    this.isWeighed = true;
  }
}

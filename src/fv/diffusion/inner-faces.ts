import { allocate, release, inArena, borrow } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Coefficients } from '../../linear/sparsity.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { difference, dot } from '../../mesh/vectors.js';
import { allowedChange, ROOM_FOR_DIFFUSION, type Range } from '../bounds.js';
import {
  changeAlong,
  GRADIENT_WIDTH,
  type Gradients,
  type AnyGradients,
} from '../gradients/cell-gradients.js';
import type { Jump } from '../gradients/gradient.js';
import { MEANS, meanOf, type CellDiffusivity, type Medium } from './diffusivity.js';
import { HalfCell, unitNormal } from './half-cells.js';

const whole = (): number => 1;

/** The share of the conductance that acts on φ_N − φ_P, by the cosine of the non-orthogonality. */
export const corrections = {
  overRelaxed: whole,
  none: whole,
  orthogonal: (cosine: number) => cosine,
  minimum: (cosine: number) => cosine * cosine,
};
export type CorrectionName = keyof typeof corrections;

/** Diffusivities that differ by more than this share mark a jump, even inside one zone. */
const JUMP = 0.25;

type Weights = Float64Array | Float32Array;

interface Interface extends Jump {
  /** ½ conductance (offset_P + offset_N), for the part of ∇φ that the two sides do not share. */
  readonly split: Float64Array;
}

/**
 * Diffusion through inner faces. Two half cells in series give the flux into the owner,
 *
 *     conductance (φ_N − φ_P − offset·∇φ),   conductance = |S| / (R_P + R_contact + R_N),
 *
 * which is exact for a field that is linear in each material. In one isotropic material it is the
 * over-relaxed correction (Sezai 2015) with a harmonic mean of Γ, or see `meanOf`.
 */
export class InnerDiffusion {
  jumps: Interface[] = [];
  /** For each face, −½ conductance × offset and the conductance; or, uncorrected, that alone. */
  private weights: Weights = new Float64Array(0);
  private width = GRADIENT_WIDTH;
  private conductances?: Float64Array;
  private isAssembled = false;
  /** Found once, so that the fluxes stay smooth functions of the field. */
  private jumpFaces: number[] = [];

  constructor(
    private readonly mesh: Subdomain,
    private readonly medium: Medium,
    private readonly correction: CorrectionName,
  ) {}

  /** Returns the largest squared ratio of a face's offset to the distance between its cells. */
  assemble(diffusivity: CellDiffusivity, isSingle = false): number {
    const { inner, innerGeometry, centres } = this.mesh;
    // The array that stays is made only once, since a later call may come among scratch arrays.
    if (this.isSingle) release(this.weights);
    if (this.width === 1 || !this.isAssembled || this.isSingle)
      this.weights = borrow<Weights>(
        isSingle ? Float32Array : Float64Array,
        GRADIENT_WIDTH * inner.count,
      );
    [this.width, this.isAssembled] = [GRADIENT_WIDTH, true];
    this.jumps = [];
    const weigh = this.weigher(diffusivity);

    // The kernel does the usual case, and leaves only the jumps to the general form.
    const { scalars } = diffusivity;
    let tilt =
      scalars && corrections[this.correction] === whole
        ? kernels.isotropicWeights(
            this.weights,
            isSingle ? 1 : 0,
            scalars,
            MEANS.indexOf(meanOf(this.medium)),
            this.medium.eddies?.fractions,
            centres,
            innerGeometry.centres,
            innerGeometry.areas,
            inner.owner,
            inner.neighbour,
            inner.count,
          )
        : NaN;
    if (Number.isNaN(tilt)) {
      tilt = 0;
      for (let f = 0; f < inner.count; f++) tilt = Math.max(tilt, weigh(f, false));
    }
    for (const f of this.jumpFaces) weigh(f, true);
    return tilt;
  }

  /** Keeps only the conductances, for a mesh without offsets. */
  dropCorrection(): void {
    const weights = this.doubleWeights;
    const conductances = (this.conductances ??= allocate(
      Float64Array,
      weights.length / GRADIENT_WIDTH,
    ));
    kernels.addComponent(conductances.fill(0), 1, weights, 3, GRADIENT_WIDTH, conductances.length);
    release(weights);
    this.weights = conductances;
    this.width = 1;
  }

  get isCorrected(): boolean {
    return this.width > 1;
  }

  conductance(f: number): number {
    return this.weights[this.width * (f + 1) - 1];
  }

  /** What enters the owner of each of the `faces`, unlimited. All arrays have a fresh halo. */
  inflows(faces: readonly number[], values: Float64Array, gradients?: AnyGradients): number[] {
    const { owner, neighbour } = this.mesh.inner;
    const splits = new Map(this.jumps.map(({ face, split }) => [face, split]));
    return faces.map((f) => {
      const [P, N, split] = [owner[f], neighbour[f], splits.get(f)];
      let inflow = this.conductance(f) * (values[N] - values[P]);
      for (let axis = 0; gradients && axis < 3; axis++) {
        const [own, other] = [P, N].map((cell) => gradients[GRADIENT_WIDTH * cell + axis]);
        inflow +=
          this.weights[GRADIENT_WIDTH * f + axis] * (own + other) +
          (split?.[axis] ?? 0) * (other - own);
      }
      return inflow;
    });
  }

  addTwoPoint(out: Float64Array, sign: number, values: Float64Array): void {
    const { inner, cellCount } = this.mesh;
    kernels.addTwoPointFluxes(
      out,
      sign,
      values,
      this.doubleWeights,
      inner.ownerStart,
      inner.neighbour,
      cellCount,
    );
  }

  /** With a `range`, the non-orthogonal part takes no cell out of it. */
  addCorrected(out: Float64Array, sign: number, gradients: Gradients, range?: Range): void {
    const { inner, cellCount } = this.mesh;
    const faces = [this.doubleWeights, inner.ownerStart, inner.neighbour, cellCount] as const;
    if (!range) kernels.addCorrectedFluxes(out, sign, gradients, ...faces);
    else kernels.addBoundedFluxes(out, sign, gradients, ...range, ROOM_FOR_DIFFUSION, ...faces);
    this.addJumps(out, sign, gradients, range);
  }

  /** The same, once the weights are in single precision. */
  addInSingle(
    out: Float64Array,
    sign: number,
    values: Float64Array,
    gradients: Float32Array,
  ): void {
    const { inner, cellCount } = this.mesh;
    kernels.addSingleFluxes(
      out,
      sign,
      values,
      gradients,
      this.weights as Float32Array,
      inner.ownerStart,
      inner.neighbour,
      cellCount,
    );
    this.addJumps(out, sign, gradients);
  }

  get isSingle(): boolean {
    return this.weights instanceof Float32Array;
  }

  /** Goes back to double precision, with the rounded weights. */
  widen(): void {
    const rounded = this.weights;
    this.weights = inArena(Float64Array, rounded);
    release(rounded);
  }

  private get doubleWeights(): Float64Array {
    return this.weights as Float64Array;
  }

  private addJumps(out: Float64Array, sign: number, gradients: AnyGradients, range?: Range): void {
    const { inner } = this.mesh;
    for (const { face, split } of this.jumps) {
      const P = inner.owner[face];
      const N = inner.neighbour[face];
      let flux = changeAlong(gradients, N, split, 0) - changeAlong(gradients, P, split, 0);
      if (range) {
        const conductance = this.conductance(face);
        const rise = allowedChange(flux / conductance, gradients[GRADIENT_WIDTH * P + 3], range);
        flux = -conductance * allowedChange(-rise, gradients[GRADIENT_WIDTH * N + 3], range);
      }
      out[P] += sign * flux;
      out[N] -= sign * flux;
    }
  }

  linearise({ diagonal, upper }: Coefficients, sign: number): void {
    const { weights, width } = this;
    const { count, owner, neighbour } = this.mesh.inner;
    const { cellCount } = this.mesh;
    kernels.addCouplings(
      diagonal,
      upper,
      sign,
      weights,
      this.isSingle ? 1 : 0,
      width,
      owner,
      neighbour,
      count,
      cellCount,
    );
  }

  /** Call once, before `assemble`. */
  findJumps(diffusivity: CellDiffusivity): void {
    const { count, owner, neighbour } = this.mesh.inner;
    const { regions, contactResistance, eddies } = this.medium;
    if (this.medium.isFluid) return;
    if (this.medium.diffusivity.every((part) => part.constant !== undefined) && !contactResistance)
      return;
    for (let f = 0; f < count; f++) {
      const P = owner[f];
      const N = neighbour[f];
      if (
        contactResistance?.(f) ||
        regions?.[P] !== regions?.[N] ||
        (!eddies && diffusivity.contrast(P, N) > JUMP)
      )
        this.jumpFaces.push(f);
    }
  }

  /** Returns a function that sets one face's weights, and gives its |offset|²/|d|². */
  private weigher(diffusivity: CellDiffusivity): (f: number, isJump: boolean) => number {
    const { weights, jumps, medium } = this;
    const { inner, innerGeometry, centres } = this.mesh;
    const shareFor = corrections[this.correction];
    const { eddies } = medium;
    const averaged = meanOf(medium) === 'harmonic' ? undefined : diffusivity.scalars;
    const own = new HalfCell(innerGeometry, centres, 1);
    const other = new HalfCell(innerGeometry, centres, -1);
    const [normal, d, offset, across] = [0, 1, 2, 3].map(() => new Float64Array(3));

    return (f, isJump) => {
      const area = unitNormal(normal, innerGeometry, f);
      own.measure(f, normal, inner.owner[f], diffusivity);
      other.measure(f, normal, inner.neighbour[f], diffusivity);
      if (averaged && !isJump) {
        const [P, N] = [inner.owner[f], inner.neighbour[f]];
        const ofOwner = averaged[P] / (eddies?.fractions?.[P] ?? 1);
        const ofNeighbour = averaged[N] / (eddies?.fractions?.[N] ?? 1);
        const mean =
          meanOf(medium) === 'geometric'
            ? Math.sqrt(ofOwner * ofNeighbour)
            : 0.5 * (ofOwner + ofNeighbour);
        own.resistance *= ofOwner / mean;
        other.resistance *= ofNeighbour / mean;
      }
      const contact = medium.contactResistance?.(f, {
        own: own.resistance,
        other: other.resistance,
        time: diffusivity.time,
      });
      const resistance = own.resistance + (contact ?? 0) + other.resistance;
      const conductance = area / resistance;
      difference(d, centres, inner.neighbour[f], centres, inner.owner[f]);
      difference(offset, own.offset, 0, other.offset, 0);
      difference(across, d, 0, offset, 0);
      if (isJump) jumps.push(newInterface(f, own, other, offset, resistance, conductance));

      // With a share below 1, the rest of φ_N − φ_P is taken from the gradient, as d·∇φ.
      const share = isJump ? 1 : shareFor(cosine(d, across));
      for (let axis = 0; axis < 3; axis++) {
        weights[GRADIENT_WIDTH * f + axis] =
          -0.5 * conductance * (offset[axis] - (1 - share) * d[axis]);
      }
      weights[GRADIENT_WIDTH * f + 3] = share * conductance;
      return dot(offset, 0, offset, 0) / dot(d, 0, d, 0);
    };
  }
}

const cosine = (a: Float64Array, b: Float64Array): number =>
  dot(a, 0, b, 0) / Math.sqrt(dot(a, 0, a, 0) * dot(b, 0, b, 0));

function newInterface(
  face: number,
  own: HalfCell,
  other: HalfCell,
  offset: Float64Array,
  resistance: number,
  conductance: number,
): Interface {
  const direction = ({ conormal }: HalfCell): Float64Array =>
    offset.map((along, axis) => along + resistance * conormal[axis]);
  return {
    face,
    directions: [direction(own), direction(other)],
    split: own.offset.map((along, axis) => 0.5 * conductance * (along + other.offset[axis])),
  };
}

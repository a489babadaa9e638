import { addressOf, allocate } from '../kernels/arena.js';
import { evaluate } from '../kernels/formula.js';
import {
  clear,
  copy,
  kernels,
  precisionOf,
  type Precision,
  type Vector,
} from '../kernels/kernels.js';
import type { Communicator } from '../parallel/communicator.js';
import { LuFactors } from './direct/lu.js';

/** Keeps the fit from leaning on changes that differ by little more than their own noise. */
const regularisationIn = ({ epsilon }: Precision): number => Math.max(1e-8, epsilon);

/** One array of the unknowns. */
export interface Iterate {
  readonly owned: Float64Array;
  /** The size that its steps are measured against. Without it, they are no part of the measure. */
  readonly unit?: () => number;
  /** The most that a blend may move any entry from the plain result. It needs a `unit`. */
  readonly reach?: number;
}

/** Stores x at a size whose square cannot underflow. Returns its scale. */
function store(out: Vector, x: Float64Array): number {
  const scale = kernels.largestSize(x, x.length) || 1;
  precisionOf(out).kernels.packComponent(out, 0, 1, 1 / scale, x, x.length);
  return scale;
}

/** How an array changed between its last values. Changes need fewer digits than the values. */
class Changes {
  readonly scales: Float64Array;
  readonly vectors: readonly Vector[];
  private readonly last: Float64Array;
  private readonly addresses: Uint32Array;
  private readonly weights: Float64Array;

  constructor(
    length: number,
    depth: number,
    private readonly precision: Precision,
  ) {
    this.last = allocate(Float64Array, length);
    this.vectors = Array.from({ length: depth }, () => allocate<Vector>(precision.Vector, length));
    this.addresses = allocate(Uint32Array, depth);
    this.addresses.set(this.vectors.map(addressOf));
    this.scales = new Float64Array(depth);
    this.weights = allocate(Float64Array, depth);
  }

  /** The change goes into `slot`. The first values have none. */
  record(values: Float64Array, slot?: number): void {
    const { last } = this;
    if (slot === undefined) return copy(last, values);
    const scale = (this.scales[slot] = kernels.largestChange(values, last, last.length) || 1);
    this.precision.kernels.packChange(this.vectors[slot], 1 / scale, values, last, last.length);
  }

  /** This rank's part in the products of the first `size` changes with scale x. */
  dots(size: number, scale: number, x: Vector): Float64Array {
    this.precision.kernels.dotEach(
      this.weights,
      this.addresses,
      size,
      x,
      this.last.length,
      undefined,
    );
    return this.weights.slice(0, size).map((dot, k) => dot * scale * this.scales[k]);
  }

  /** out += Σ shares[k] change[k] */
  addTo(out: Float64Array, shares: Float64Array, scratch: Vector): void {
    const { weights, scales } = this;
    const scale = Math.max(...scales.subarray(0, shares.length));
    shares.forEach((share, k) => (weights[k] = (share * scales[k]) / scale));
    this.precision.kernels.mix(
      scratch,
      undefined,
      this.addresses,
      shares.length,
      weights,
      out.length,
    );
    this.precision.kernels.addComponent(out, scale, scratch, 0, 1, out.length);
  }
}

/** What the last iterations made of one array. */
interface Trail extends Iterate {
  readonly results: Changes;
  readonly measured?: { step: Float64Array; steps: Changes; gram: Float64Array };
}

/**
 * Anderson acceleration of a fixed-point iteration: it goes on from the blend of the latest results
 * whose steps would cancel best. Every method is collective.
 */
export class Anderson {
  private readonly trails: Trail[];
  private readonly scratch: Vector;
  private taken = 0;

  constructor(
    private readonly comm: Communicator,
    iterates: readonly Iterate[],
    private readonly depth: number,
    private readonly precision: Precision,
  ) {
    this.trails = iterates.map(({ owned, unit, reach }) => ({
      owned,
      unit,
      reach,
      results: new Changes(owned.length, depth, precision),
      measured: unit && {
        step: allocate(Float64Array, owned.length),
        steps: new Changes(owned.length, depth, precision),
        gram: new Float64Array(depth * depth),
      },
    }));
    this.scratch = allocate<Vector>(
      precision.Vector,
      Math.max(...iterates.map(({ owned }) => owned.length)),
    );
  }

  forget(): void {
    this.taken = 0;
  }

  /**
   * Lets `iterate` change the unknowns, and then improves on that. A blend would also settle on a
   * fixed point that the iteration itself moves away from. If `isForward`, none may turn the step back.
   */
  accelerate(iterate: () => void, isForward = false): void {
    const { trails, depth } = this;
    for (const { owned, measured } of trails) if (measured) copy(measured.step, owned);
    iterate();
    const size = Math.min(this.taken++, depth);
    const slot = size > 0 ? (this.taken - 2) % depth : undefined;
    for (const { owned, results, measured } of trails) {
      results.record(owned, slot);
      if (!measured) continue;
      kernels.combine(measured.step, 1, owned, -1, measured.step, owned.length);
      measured.steps.record(measured.step, slot);
    }
    if (slot === undefined) return;

    const { normal, along, square } = this.products(slot, size, isForward);
    const shares = normal.slice(size * size);
    for (let k = 0; k < size; k++) normal[k * (size + 1)] *= 1 + regularisationIn(this.precision);
    new LuFactors(normal, size).solve(shares);
    const advance = along.reduce((sum, dot, k) => sum + shares[k] * dot, square);
    if (isForward && !(advance > 0)) return;
    for (const { owned, results, measured, reach } of trails) {
      if (!reach || !measured) {
        results.addTo(owned, shares, this.scratch);
        continue;
      }
      const { step } = measured;
      clear(step);
      results.addTo(step, shares, this.scratch);
      evaluate(owned.length)`${owned} += min(max(${step}, ${-reach}), ${reach})`;
    }
  }

  /**
   * The normal equations of the fit, with their right-hand side as a last row. If `isForward`, also
   * the plain step's products with the changes of the results, and with itself.
   */
  private products(
    slot: number,
    size: number,
    isForward: boolean,
  ): { normal: Float64Array; along: Float64Array; square: number } {
    const { depth, scratch } = this;
    const sums = new Float64Array(size * (size + 2) + 1);
    const [normal, along] = [
      sums.subarray(0, size * (size + 1)),
      sums.subarray(size * (size + 1), -1),
    ];
    for (const { unit, measured, results } of this.trails) {
      if (!measured) continue;
      const { gram, steps, step } = measured;
      const weight = 1 / (unit?.() || Infinity) ** 2;
      steps.dots(size, steps.scales[slot], steps.vectors[slot]).forEach((dot, k) => {
        gram[slot * depth + k] = gram[k * depth + slot] = dot;
      });
      const scale = store(scratch, step);
      const reach = steps.dots(size, scale, scratch);
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) normal[i * size + j] += weight * gram[i * depth + j];
        normal[size * size + i] -= weight * reach[i];
      }
      if (!isForward) continue;
      results.dots(size, scale, scratch).forEach((dot, k) => (along[k] += weight * dot));
      sums[sums.length - 1] +=
        weight * scale ** 2 * this.precision.kernels.dot(scratch, scratch, step.length);
    }
    this.comm.sumEach(sums);
    return { normal, along, square: sums[sums.length - 1] };
  }
}

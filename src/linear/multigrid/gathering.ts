import { allocate } from '../../kernels/arena.js';
import { precisionOf, type Vector } from '../../kernels/kernels.js';
import {
  deliver,
  type Communicator,
  type Halo,
  type HaloLink,
  type NumberArray,
} from '../../parallel/communicator.js';
import { soloCommunicator } from '../../parallel/solo.js';
import { countFrom } from '../../support/count-from.js';
import { newCoefficients, type Coefficients, type Shape } from '../sparsity.js';
import type { Level } from './level.js';

/** Moves a small level to rank 0, where it has no cuts. Every method is collective. */
export class Gathering {
  /** Only rank 0 has it. */
  readonly whole?: Level;
  /** Each carries a vector one way, and nothing back. */
  readonly inward: Halo;
  readonly outward: Halo;
  private readonly comm: Communicator;
  /** The pairs that this rank contributes: those whose lower end it owns. */
  private readonly pairs: number[] = [];
  /** Pairs that join a row to its own periodic image. */
  private readonly loops: number[] = [];

  constructor(
    private readonly level: Level,
    private readonly shape: Shape,
  ) {
    const { comm, rows, halo, haloCount, first, second } = level.sparsity;
    this.comm = comm;
    const { before, total } = comm.prefixSum(rows);
    const numbers = new Int32Array(rows + haloCount);
    numbers.set(countFrom(before, rows));
    halo.begin(numbers);
    halo.end(numbers.subarray(rows));
    first.forEach((i, k) => {
      if (numbers[i] < numbers[second[k]]) this.pairs.push(k);
      if (numbers[i] === numbers[second[k]]) this.loops.push(k);
    });

    const shares = deliver(comm, new Map([[0, countFrom(before, rows)]]));
    const shareOf = (rank: number): Int32Array => shares.get(rank) as Int32Array;
    const none = new Int32Array();
    const isRoot = comm.rank === 0;
    const others = isRoot ? [...shares.keys()] : [0];
    this.inward = comm.connect(
      others.map((rank): HaloLink => ({
        rank,
        send: rank === 0 ? countFrom(0, rows) : none,
        receiveCount: isRoot ? shareOf(rank).length : 0,
      })),
    );
    this.outward = comm.connect(
      others.map((rank): HaloLink => ({
        rank,
        send: isRoot ? shareOf(rank) : none,
        receiveCount: rank === 0 ? rows : 0,
      })),
    );

    const count = comm.sum(this.pairs.length);
    if (isRoot) {
      const solo = soloCommunicator();
      const ends = { first: allocate(Int32Array, count), second: allocate(Int32Array, count) };
      const sparsity = {
        comm: solo,
        rows: total,
        haloCount: 0,
        links: [],
        halo: solo.connect([]),
        ...ends,
      };
      this.whole = {
        sparsity,
        coefficients: newCoefficients<Vector>(
          sparsity,
          shape,
          precisionOf(level.coefficients.diagonal).Vector,
        ),
        mass: allocate(Float64Array, sparsity.rows),
      };
    }
    this.join(
      this.whole?.sparsity.first,
      Int32Array.from(this.pairs, (k) => numbers[first[k]]),
    );
    this.join(
      this.whole?.sparsity.second,
      Int32Array.from(this.pairs, (k) => numbers[second[k]]),
    );
    this.join(this.whole?.mass, level.mass);
    this.collect(level.coefficients);
  }

  collect({ diagonal, upper, lower, walls }: Coefficients<Vector>): void {
    const area = this.shape.blockSize ** 2;
    const { first } = this.level.sparsity;
    const withLoops = diagonal.slice();
    for (const k of this.loops) {
      for (let c = 0; c < area; c++) withLoops[area * first[k] + c] += upper[area * k + c];
    }
    const picked = (entries: Vector): Float64Array => {
      const kept = new Float64Array(area * this.pairs.length);
      this.pairs.forEach((pair, k) => {
        for (let c = 0; c < area; c++) kept[area * k + c] = entries[area * pair + c];
      });
      return kept;
    };
    const target = this.whole?.coefficients;
    this.join(target?.diagonal, withLoops);
    this.join(target?.upper, picked(upper));
    if (lower !== upper) this.join(target?.lower, picked(lower));
    if (walls) this.join(target?.walls, walls);
  }

  /** Puts every rank's array end to end on rank 0. */
  private join(out: NumberArray | undefined, own: NumberArray): void {
    let filled = 0;
    for (const values of deliver(this.comm, new Map([[0, own]])).values()) {
      out?.set(values, filled);
      filled += values.length;
    }
  }
}

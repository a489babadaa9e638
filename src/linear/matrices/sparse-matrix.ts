import { allocate, release } from '../../kernels/arena.js';
import { copy, type Precision, type Vector } from '../../kernels/kernels.js';
import { accounts, Doing } from '../../support/accounts.js';
import type { SolverState } from '../../support/archive.js';
import { cutPairs, type Coefficients, type Shape, type Sparsity } from '../sparsity.js';
import { Matrix, type PivotRule, type Splitting } from './matrix.js';
import { Triangle } from './triangle.js';

/** The entries that couple to other ranks, and their mirror images, which those ranks hold. */
interface Cut {
  readonly pairs: Int32Array;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Vector;
  /** Unscaled: the entries, then the mirrors. */
  readonly originals: Float64Array;
}

/** A share above 1 makes up for the higher orders in H. */
const BRIDGE = { share: 1.3, dominance: 0.9 };

/** A splitting taken apart, for smoothers: a sweep with one triangle spares a product with it. */
export interface Sweeps {
  update(): void;
  /** z = weight (P + L)⁻¹ r */
  down(z: Vector, weight: number, r: Vector): void;
  /** z ← (P + U)⁻¹ P z */
  up(z: Vector): void;
  /** out = a (A − P − `swept`) x + b y, where out is not x. Collective. */
  applyRest(
    out: Vector,
    a: number,
    swept: 'lower' | 'upper',
    x: Vector,
    b: number,
    y: Vector,
  ): void;
  readonly pivots: Vector;
  readonly inversePivots: Vector;
  /** As the kernels of whole levels take them. Left out if rows have neighbours on other ranks. */
  readonly operands?: readonly [
    inversePivots: Vector,
    shortfall: Vector,
    lower: Uint8Array,
    upper: Uint8Array,
    slices: number,
  ];
}

/** The steps of Eisenstat's conjugate gradients, for M = (P + L) (P − s H)⁻¹ (P + U). All are collective. */
export interface SplitSteps {
  update(): void;
  /** y = (P + L)⁻¹ r. Returns r·M⁻¹ r. `scratch` is overwritten. */
  start(y: Vector, r: Vector, scratch: Vector): number;
  /** The next direction t, from y and the last p. Returns t·A t, and leaves (A − P − L) t in `rest`. */
  direct(t: Vector, rest: Vector, p: Vector, beta: number, y: Vector): number;
  /** x += α t, and takes y along. Returns the new r·M⁻¹ r. */
  descend(x: Vector, y: Vector, alpha: number, t: Vector, rest: Vector): number;
}

/** A matrix of block size 1, for the SIMD kernels. */
export class SparseMatrix extends Matrix {
  readonly diagonal: Vector;
  private readonly lower: Triangle;
  private readonly upper: Triangle;
  private readonly cut: Cut;
  private readonly haloValues: Vector;

  constructor(sparsity: Sparsity, shape: Shape, precision: Precision) {
    super(sparsity, shape, precision);
    const { rows, first, second } = sparsity;
    this.diagonal = this.newVector();
    this.lower = new Triangle(rows, second, first, precision);
    this.upper = new Triangle(rows, first, second, precision);
    this.haloValues = this.newVector(sparsity.haloCount);

    const pairs = cutPairs(sparsity);
    this.cut = {
      pairs,
      rows: allocate(Int32Array, pairs.length),
      columns: allocate(Int32Array, pairs.length),
      values: this.newVector(pairs.length),
      originals: allocate(Float64Array, 2 * pairs.length),
    };
    pairs.forEach((pair, k) => {
      this.cut.rows[k] = first[pair];
      this.cut.columns[k] = second[pair] - rows;
    });
  }

  /** What a product reads of the rank's own block. */
  get storedBytes(): number {
    return this.diagonal.byteLength + this.lower.storage.byteLength + this.upper.storage.byteLength;
  }

  /** The halo is in flight during the interior work. */
  apply(out: Vector, x: Vector): number {
    const { kernels, diagonal, lower: L, upper: U } = this;
    const outer = accounts.begin(Doing.product);
    this.sparsity.halo.begin(x);
    const interior = kernels.sparseProduct(out, x, diagonal, L.storage, U.storage, L.slices);
    const rest = this.addCut(out, 1, x);
    accounts.resume(outer);
    return interior + rest;
  }

  split(rule: PivotRule): Splitting {
    const { kernels, rows, lower: L, upper: U } = this;
    const inverse = this.newVector();
    const solveLower: Splitting['solveLower'] = (z, r) =>
      kernels.forwardSweep(z, 1, r, inverse, L.storage, L.slices);
    // P⁻¹ H, and the share of it that the sweeps take.
    const bridge = rule.bridgesCuts && this.newVector(this.cut.pairs.length);
    let share = 0;
    return {
      update: () => {
        this.invertPivots(inverse, rule);
        if (bridge) share = this.buildBridge(bridge, inverse);
      },
      solveDiagonal: (z, r) => kernels.multiplyAndDot(z, inverse, r, rows),
      solveLower,
      solveBoth: (z, r) => {
        solveLower(z, r);
        if (bridge && share > 0) {
          this.sparsity.halo.begin(z);
          this.addCut(z, -share, z, bridge);
        }
        return kernels.backwardSweep(z, r, inverse, U.storage, U.slices);
      },
    };
  }

  splitSteps(rule: PivotRule): SplitSteps {
    const { kernels, comm, diagonal, haloValues, cut, lower: L, upper: U } = this;
    const [inverse, bridge] = [this.newVector(), this.newVector(cut.pairs.length)];
    let share = 0;
    const acrossCuts = (own: number, scratch: Vector, weight: number, x: Vector): number => {
      if (weight !== 0) this.sparsity.halo.begin(x);
      return comm.sum(own + (weight && this.addCut(scratch, weight, x)));
    };
    return {
      update: () => {
        this.invertPivots(inverse, rule);
        share = this.buildBridge(bridge, inverse);
      },
      start: (y, r, scratch) =>
        acrossCuts(
          kernels.sweepResidual(y, undefined, r, 0, undefined, inverse, L.storage, L.slices),
          scratch,
          -share,
          y,
        ),
      direct(t, rest, p, beta, y) {
        // The halo still holds y.
        if (share > 0 && cut.rows.length > 0)
          kernels.addHaloProduct(
            p,
            -share / beta,
            y,
            haloValues,
            cut.rows,
            cut.columns,
            bridge,
            cut.rows.length,
          );
        return acrossCuts(
          kernels.sweepDirection(t, rest, p, beta, y, inverse, diagonal, U.storage, U.slices),
          rest,
          1,
          t,
        );
      },
      descend: (x, y, alpha, t, rest) =>
        acrossCuts(
          kernels.sweepResidual(y, x, rest, alpha, t, inverse, L.storage, L.slices),
          rest,
          -share,
          y,
        ),
    };
  }

  sweeps(rule: PivotRule): Sweeps {
    const { kernels, rows, lower: L, upper: U } = this;
    const [pivots, inversePivots, shortfall] = [0, 1, 2].map(() => this.newVector());
    return {
      pivots,
      inversePivots,
      operands:
        this.comm.size === 1 && this.sparsity.haloCount === 0
          ? [inversePivots, shortfall, L.storage, U.storage, L.slices]
          : undefined,
      update: () => {
        this.invertPivots(inversePivots, rule);
        kernels.reciprocals(pivots, 1, inversePivots, rows);
        kernels.combine(shortfall, 1, this.diagonal, -1, pivots, rows);
      },
      down: (z, weight, r) =>
        kernels.forwardSweep(z, weight, r, inversePivots, L.storage, L.slices),
      up: (z) => kernels.backwardSweep(z, z, inversePivots, U.storage, U.slices),
      applyRest: (out, a, swept, x, b, y) => {
        const { storage, slices } = swept === 'lower' ? U : L;
        const outer = accounts.begin(Doing.product);
        this.sparsity.halo.begin(x);
        kernels.triangleProduct(out, a, shortfall, storage, x, b, y, slices);
        this.addCut(out, a, x);
        accounts.resume(outer);
      },
    };
  }

  persist(solverState: SolverState): void {
    const { scales, diagonal, lower, upper, cut } = this;
    solverState.arrays(scales, diagonal, lower.values, upper.values, cut.values, cut.originals);
  }

  protected store({ diagonal, upper, lower }: Coefficients): void {
    const { haloValues, sparsity, scales } = this;
    sparsity.halo.begin(scales);
    this.kernels.scaleDiagonal(this.diagonal, diagonal, scales, this.rows);
    this.lower.assign(lower, scales);
    this.upper.assign(upper, scales);
    sparsity.halo.end(haloValues);
    const { pairs, rows, columns, values, originals } = this.cut;
    this.kernels.storeCut(
      values,
      originals,
      upper,
      lower,
      pairs,
      scales,
      haloValues,
      rows,
      columns,
      pairs.length,
    );
  }

  load({ diagonal, upper, lower }: Coefficients): void {
    const { cut, scales } = this;
    this.kernels.unscaleDiagonal(diagonal, this.diagonal, scales, this.rows);
    this.upper.read(upper, scales);
    if (lower !== upper) this.lower.read(lower, scales);
    cut.pairs.forEach((pair, k) => {
      upper[pair] = cut.originals[k];
      lower[pair] = cut.originals[cut.pairs.length + k];
    });
  }

  /** Ends an exchange of x, and adds weight H x. Returns what that adds to out·x. */
  private addCut(out: Vector, weight: number, x: Vector, values = this.cut.values): number {
    const { kernels, haloValues } = this;
    const { rows, columns } = this.cut;
    this.sparsity.halo.end(haloValues);
    if (rows.length === 0) return 0;
    return kernels.addHaloProduct(out, weight, x, haloValues, rows, columns, values, rows.length);
  }

  /** Returns the share of H that keeps P − H diagonally dominant, and so definite. 0 without a cut. */
  private buildBridge(bridge: Vector, inversePivots: Vector): number {
    const { rows, values } = this.cut;
    const own = this.kernels.scaleCutRows(bridge, inversePivots, values, rows, rows.length);
    const largest = this.comm.max(own);
    return largest > 0 ? Math.min(BRIDGE.share, BRIDGE.dominance / largest) : 0;
  }

  private invertPivots(pivots: Vector, rule: PivotRule): void {
    const { kernels, rows, diagonal, scales, cut, lower: L, upper: U } = this;
    const { kind, weight = 1, lumping = 0, guardsCuts } = rule;
    const { first, second } = this.sparsity;
    const isGuarded = guardsCuts && cut.rows.length > 0;
    if (kind === 'diagonal' && !isGuarded)
      return kernels.reciprocals(pivots, weight, diagonal, rows);
    copy(pivots, diagonal);
    for (let k = 0; isGuarded && k < cut.rows.length; k++) {
      const i = cut.rows[k];
      pivots[i] +=
        0.5 * weight * Math.sign(pivots[i]) * Math.abs(cut.originals[k]) * scales[i] ** 2;
    }
    if (kind === 'diagonal') return kernels.reciprocals(pivots, weight, pivots, rows);

    const next = this.shape.isSymmetric ? undefined : allocate(Int32Array, rows);
    const triangles = [U.values, U.start, L.values, L.start] as const;
    const pairs = [first, second, first.length, rows] as const;
    kernels.invertIncompletePivots(pivots, lumping, diagonal, scales, ...triangles, next, ...pairs);
    if (next) release(next);
  }
}

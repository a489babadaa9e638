import { collectingAllocations, release } from '../../kernels/arena.js';
import { DOUBLE, type Vector } from '../../kernels/kernels.js';
import { cutShare } from '../../linear/distribute.js';
import { createMatrix } from '../../linear/matrices/create.js';
import type { Matrix } from '../../linear/matrices/matrix.js';
import { createSolver } from '../../linear/methods.js';
import type { Limits, Solver } from '../../linear/solver.js';
import { releaseCoefficients } from '../../linear/sparsity.js';
import { forEachEntry } from '../../linear/whole-matrix.js';
import type { Communicator } from '../../parallel/communicator.js';
import { Gather } from '../../parallel/gather.js';
import { Stopwatch } from '../stopwatch.js';
import { conditionOf, isDense, isDirect, solveDirectly, type DirectName } from './direct.js';
import type { Plan } from './plans.js';
import type { PreparedSystem } from './prepare-program.js';
import { solveAndRefine, type Problem } from './refinement.js';
import type { LinearResult } from './types.js';

/** Products that cancel to this share of their sizes count as zero. */
const ORTHOGONAL = 1e-8;

export type Attempt = Pick<
  LinearResult,
  'x' | 'iterations' | 'residual' | 'seconds' | 'conditionNumber'
> & { readonly reason: Exclude<LinearResult['reason'], 'unsuitable'> };

/** One rank's share of a system, on which solvers are tried in turn. All of it is collective. */
export class RankSystem implements Problem {
  readonly A: Matrix;
  readonly b: Vector;
  private readonly gather: Gather;
  /** The largest size of any entry in each of this rank's rows. */
  private readonly rowSizes: Float64Array;
  private conditionNumber?: number;

  constructor(
    private readonly comm: Communicator,
    private readonly system: PreparedSystem,
  ) {
    const { division, facts } = system;
    const { blockSize } = division.matrix;
    const shape = { blockSize, isSymmetric: facts.isSymmetric && blockSize === 1 };
    const { sparsity, coefficients, places } = cutShare(comm, division, shape);
    this.A = createMatrix(sparsity, shape, DOUBLE);
    // The system is scaled already, and as a whole, so that residuals keep their true proportions.
    this.A.assign(coefficients, 1);
    releaseCoefficients(coefficients);
    this.b = this.A.newVector();
    for (let i = 0; i < places.length; i++) this.b[i] = system.b[places[i]];
    this.gather = new Gather(comm, places, facts.size, 1);
    const { diagonal, start, entries } = system.matrix;
    this.rowSizes = Float64Array.from(places, (row) =>
      entries
        .subarray(start[row], start[row + 1])
        .reduce((most, entry) => Math.max(most, Math.abs(entry)), Math.abs(diagonal[row])),
    );
  }

  attempt(plan: Plan, limits: Limits): Attempt {
    const [attempt, arrays] = collectingAllocations(() => this.run(plan, limits));
    release(...arrays);
    return attempt;
  }

  untried(): Omit<Attempt, 'reason'> {
    const x = new Float64Array(this.comm.rank === 0 ? this.system.facts.size : 0);
    return { x, iterations: 0, residual: 1, seconds: { setup: 0, solve: 0 } };
  }

  magnitude(x: Vector): number {
    const whole = this.collect(x);
    if (!whole) return this.comm.sum(0);
    const sums = new Float64Array(whole.length);
    forEachEntry(this.system.matrix, (i, j, value) => (sums[i] += Math.abs(value * whole[j])));
    return this.comm.sum(Math.sqrt(sums.reduce((total, sum) => total + sum * sum, 0)));
  }

  /** Whether the least-squares residual r is at right angles to every column, so that no x can lessen it. */
  isInconsistent(limits: Limits): boolean {
    const { matrix, b, unit } = this.system;
    const { x } = this.attempt({ method: 'normalCg', preconditioner: 'none' }, limits);
    if (this.comm.rank > 0) return this.comm.max(0) > 0;
    const [r, products, sizes] = [
      b.slice(),
      new Float64Array(b.length),
      new Float64Array(b.length),
    ];
    forEachEntry(matrix, (i, j, value) => (r[i] -= (value * x[j]) / unit));
    forEachEntry(matrix, (i, j, value) => {
      products[j] += value * r[i];
      sizes[j] += Math.abs(value * r[i]);
    });
    const sumOf = (values: Float64Array): number =>
      values.reduce((sum, value) => sum + Math.abs(value), 0);
    return this.comm.max(Number(sumOf(products) < ORTHOGONAL * sumOf(sizes))) > 0;
  }

  equilibratedNorm(v: Vector): number {
    return Math.sqrt(
      this.comm.sum(this.rowSizes.reduce((sum, size, i) => sum + (v[i] / size) ** 2, 0)),
    );
  }

  private run(plan: Plan, limits: Limits): Attempt {
    const { comm, system } = this;
    const [setup, solve] = [new Stopwatch(), new Stopwatch()];
    comm.barrier();
    const solver = setup.time(() => this.prepare(plan));
    const owned = this.A.newVector();
    const outcome = solve.time(() => solveAndRefine(owned, this, solver, limits));
    const x = this.collect(owned)?.map((value) => value * system.unit) ?? new Float64Array();

    let reason: Attempt['reason'] = outcome.reason;
    if (isDirect(plan.method) && reason === 'breakdown') reason = 'singular';
    const overflows = comm.max(Number(!x.every(Number.isFinite))) > 0;
    if (overflows && reason === 'converged') reason = 'not finite';
    const seconds = { setup: setup.seconds, solve: solve.seconds };
    const attempt = { ...outcome, x, reason, seconds };
    if (!isDense(plan.method) || comm.rank > 0) return attempt;
    this.conditionNumber ??= conditionOf(system.matrix);
    return { ...attempt, conditionNumber: this.conditionNumber };
  }

  private prepare(plan: Plan): Solver {
    const { method } = plan;
    if (isDirect(method)) return this.directSolver(method);
    const solver = createSolver(this.A, { ...plan, method });
    solver.update();
    this.comm.barrier();
    return solver.solve;
  }

  /** Rank 0 does all the work. */
  private directSolver(method: DirectName): Solver {
    return (x, b) => {
      const whole = this.collect(b);
      const solution = whole && solveDirectly(method, this.system.matrix, whole);
      const isSolved = this.comm.max(Number(solution !== undefined)) > 0;
      if (!isSolved) return { reason: 'breakdown', iterations: 0, residual: 1 };
      this.gather.distribute(x as Float64Array, solution ?? new Float64Array());
      return { reason: 'converged', iterations: 0, residual: 0 };
    };
  }

  private collect(owned: Vector): Float64Array | undefined {
    const { values } = this.gather.collect([owned as Float64Array]);
    return this.comm.rank === 0 ? values : undefined;
  }
}

import type { Bounds } from '../../fv/bounds.js';
import type { Convection } from '../../fv/convection/convection.js';
import type { Laplacian } from '../../fv/diffusion/laplacian.js';
import type { Equation } from '../../fv/equation.js';
import type { ScalarField } from '../../fv/fields/scalar-field.js';
import type { Property } from '../../fv/property.js';
import { TimeLevels } from '../../fv/fields/time-levels.js';
import { OvershootWatch } from '../../fv/time/overshoot.js';
import { allocate } from '../../kernels/arena.js';
import { DOUBLE, kernels } from '../../kernels/kernels.js';
import type { Iterate } from '../../linear/anderson.js';
import { Corrector } from '../../linear/corrector.js';
import type { Coefficients } from '../../linear/sparsity.js';
import { findLargest } from '../../mesh/find-cell.js';
import type { Archive, SolverState } from '../../support/archive.js';
import type { Balance } from './iteration.js';
import { AT_REST, relative, ROUNDING } from './scales.js';

export interface ScalarEquation {
  readonly equation: Equation;
  readonly diffusion: Laplacian;
  readonly convection?: Convection;
  readonly bounds?: Bounds;
  /** The capacity that the flow carries, for unit volume: ρc for heat. */
  readonly factor: number;
  /** A typical diffusivity, in the units of the equation. */
  readonly diffusivity: () => number;
}

/** What a scalar needs to know of the flow. */
export interface Carrier {
  readonly length: number;
  readonly time: () => number;
  readonly speed: () => number;
  /** That of the time step, and any false one that the iteration needs [1/s]. */
  readonly rates: () => { real: number; false: number };
}

/** The harmonic mean over the volume, which a good conductor cannot swamp. Collective. */
export function typicalValue(given: Property, field: ScalarField, time = 0): number {
  if (given.constant !== undefined) return given.constant;
  const { comm, volumes } = field.mesh;
  const sites = field.cellSites(time);
  const inverse = volumes.reduce(
    (sum, volume, cell) => sum + volume / given.at(sites, cell, field.values[cell]),
    0,
  );
  return field.mesh.totalVolume() / comm.sum(inverse);
}

/** A step's loose tolerance goes by what really passes, down to this share of what the flow could carry. */
const LEAST_EXCHANGE = 0.01;
const INNER = { tolerance: 0.05, maxIterations: 30 };

/** A scalar that a flow carries, and that is iterated along with it. */
export class CarriedScalar implements Balance {
  readonly names: readonly string[];
  readonly iterates: readonly Iterate[];
  readonly isFixedPoint = true;
  readonly trend?: TimeLevels;
  /** The spread of its values, boundaries included, when it was last measured. */
  range = 0;
  /** The sum of the sizes of its residuals then, and what that was judged against. */
  leftover = 0;
  typical = 0;
  /** Set when the coupled solver has made this iteration's correction. */
  isCorrected = false;
  /** 1 / step, while it takes a step of implicit Euler whatever the flow's scheme [1/s]. */
  eulerRate?: number;
  private readonly overshoot?: OvershootWatch;
  /** The largest range at the end of any step. */
  private topRange = 0;
  readonly residual: Float64Array;
  private readonly corrector: Corrector;
  private readonly volume: number;
  /** The sum of the faces' conductances and a typical diffusivity, as first measured. */
  private conductance?: number;
  private diffusivity?: number;

  constructor(
    readonly terms: ScalarEquation,
    private readonly carrier: Carrier,
    isTransient: boolean,
    /** The temperature that it exchanges heat with, which is measured first and shares its scale. */
    private readonly partner?: CarriedScalar,
  ) {
    const { field, shape } = terms.equation;
    const { mesh, name, owned } = field;
    this.names = [name];
    this.iterates = [{ owned, unit: () => Math.max(this.range, AT_REST * this.topRange) }];
    this.trend = isTransient ? new TimeLevels(name, owned, 'cells') : undefined;
    this.residual = allocate(Float64Array, mesh.cellCount);
    this.corrector = new Corrector(mesh.sparsity, shape, DOUBLE, {
      method: 'flexibleGmres',
      preconditioner: isTransient ? 'incompleteLu' : 'multigrid',
      restart: 10,
    });
    this.volume = mesh.totalVolume();
    if (!isTransient) return;
    terms.bounds?.admitField();
    if (terms.convection?.keepsBounds ?? true) this.overshoot = new OvershootWatch(field);
    // Jumps in the diffusivity are found once, and a resumed run must find the same.
    terms.equation.update(0);
  }

  measure(tolerance: number): number[] {
    const { residual, trend, volume } = this;
    const { equation, factor } = this.terms;
    const diffusivity = (this.diffusivity ??= this.terms.diffusivity());
    const { mesh, values } = equation.field;
    const { length: L, speed, rates } = this.carrier;
    const rate = this.eulerRate ?? rates().real;
    equation.update(this.carrier.time());
    const capacity = trend && equation.capacity;
    kernels.subtractStorage(
      residual,
      equation.residual(),
      values,
      rate,
      capacity,
      trend?.oldValue,
      mesh.cellCount,
    );
    const size = (this.leftover = mesh.comm.sum(kernels.sumOfSizes(residual, mesh.cellCount)));

    const { low, high } = this.extremes();
    this.range = high - low;
    const stored = capacity ? rate * mesh.comm.sum(kernels.sum(capacity, mesh.cellCount)) : 0;
    const carried = (factor * speed() * volume) / L;
    const range = Math.max(this.range, AT_REST * this.topRange);
    const possible = range * (carried + (diffusivity * volume) / L ** 2);
    const own = trend ? Math.min(possible, this.exchanged() + LEAST_EXCHANGE * possible) : possible;
    const typical = (this.typical = Math.max(own, this.partner?.typical ?? 0));
    const across = mesh.totalCells ** (1 / mesh.dimensions);
    const rounding =
      ROUNDING * Math.max(-low, high) * (4 * this.totalConductance() + stored + carried * across);
    return [relative(size, { typical, rounding }, tolerance)];
  }

  improve(): number {
    const { corrector, isCorrected } = this;
    this.isCorrected = false;
    if (isCorrected) return 0;
    const { field } = this.terms.equation;
    this.withMatrix((matrix) => corrector.setMatrix(matrix));
    const iterations = corrector.correct(field.values, this.residual, INNER);
    field.changed();
    return iterations;
  }

  /** Lends `use` the matrix of the real time step, and of any false one. */
  withMatrix(use: (matrix: Coefficients) => void): void {
    const { equation, factor } = this.terms;
    const { volumes, cellCount } = equation.field.mesh;
    const rates = this.carrier.rates();
    equation.withMatrix(this.eulerRate ?? rates.real, (matrix) => {
      const { diagonal } = matrix;
      kernels.combine(diagonal, 1, diagonal, rates.false * factor, volumes, cellCount);
      use(matrix);
    });
  }

  changed(): void {
    this.terms.equation.field.changed();
  }

  worstCell(): string | undefined {
    const { mesh } = this.terms.equation.field;
    return findLargest(mesh, (cell) => Math.abs(this.residual[cell]) / mesh.volumes[cell]);
  }

  /** Whether the step that has just been solved has taken it out of its bounds. */
  overshoots(isFirstOrder: boolean): boolean {
    const { overshoot, trend, eulerRate } = this;
    return (
      !!trend && !!overshoot?.overshoots(trend.oldValue, isFirstOrder || eulerRate !== undefined)
    );
  }

  useEuler(step: number): void {
    this.eulerRate = 1 / step;
    this.trend?.useEuler();
  }

  /** Ends a time step that stands. */
  commit(): void {
    this.overshoot?.commit();
    this.topRange = Math.max(this.topRange, this.range);
    this.terms.bounds?.commit();
  }

  persistState(archive: Archive): void {
    this.trend?.persist(archive);
    this.topRange = archive.value(`topRange.${this.names[0]}`, this.topRange);
    this.terms.bounds?.persist(archive);
    this.overshoot?.persist(archive);
  }

  /** Residuals are judged by the medium as it first was, which a resumed run no longer sees. */
  persist(solverState: SolverState): void {
    const { conductance, diffusivity } = this;
    const first = solverState.value(`firstMedium.${this.names[0]}`, { conductance, diffusivity });
    [this.conductance, this.diffusivity] = [first.conductance, first.diffusivity];
  }

  /** What is stored or given up in cells, made by sources, and conducted through patches. */
  private exchanged(): number {
    const { equation, diffusion } = this.terms;
    const { comm, cellCount } = equation.field.mesh;
    const inCells =
      kernels.sumOfSizes(equation.residual(), cellCount) + Math.abs(equation.totals()[1]);
    return diffusion
      .patchInflows()
      .reduce((sum, inflow) => sum + Math.abs(inflow), comm.sum(inCells));
  }

  private extremes(): { low: number; high: number } {
    const { equation, diffusion } = this.terms;
    const { mesh } = equation.field;
    let [low, high] = equation.field.extremes();
    for (let f = 0; f < mesh.boundary.count; f++) {
      low = Math.min(low, diffusion.boundaryValue(f));
      high = Math.max(high, diffusion.boundaryValue(f));
    }
    return { low: mesh.comm.min(low), high: mesh.comm.max(high) };
  }

  private totalConductance(): number {
    const { equation, diffusion } = this.terms;
    const { inner, boundary, comm } = equation.field.mesh;
    if (this.conductance !== undefined) return this.conductance;
    let sum = 0;
    for (let face = 0; face < inner.count + boundary.count; face++)
      sum += diffusion.conductance(face);
    return (this.conductance = comm.sum(sum));
  }
}

import type { Bounds } from '../../fv/bounds.js';
import type { Convection } from '../../fv/convection/convection.js';
import { InstabilityWatch } from '../../fv/convection/instability.js';
import type { Laplacian } from '../../fv/diffusion/laplacian.js';
import type { Equation } from '../../fv/equation.js';
import { inCells, sumOfCells, sumOver } from '../../fv/fields/formulas.js';
import type { ScalarField } from '../../fv/fields/scalar-field.js';
import type { TimeLevels } from '../../fv/fields/time-levels.js';
import type { Property } from '../../fv/property.js';
import type { Balance } from '../../fv/solve/iteration.js';
import { AT_REST, ROUNDING, relative } from '../../fv/solve/residual-scale.js';
import { OvershootWatch } from '../../fv/time/overshoot.js';
import type { Iterate } from '../../linear/anderson.js';
import { Corrector } from '../../linear/corrector.js';
import { DOUBLE } from '../../linear/precision.js';
import type { Coefficients } from '../../linear/sparsity.js';
import { findLargest } from '../../mesh/find-cell.js';
import type { MeshPart } from '../../mesh/part.js';
import type { Archive, SolverState } from '../../support/archive.js';
import type { Flow, Speeds } from './flow.js';

export interface ScalarEquation {
  readonly equation: Equation;
  readonly diffusion: Laplacian;
  readonly convection?: Convection;
  readonly bounds?: Bounds;
  /** The capacity that the flow carries, for unit volume: ρc for heat. */
  readonly factor: number;
  /** A typical diffusivity, in the units of the equation. */
  readonly diffusivity: () => number;
  /** The fraction of the phase that carries it, if that changes. Its steps are then implicit Euler. */
  readonly movingFraction?: Property;
  /** Set for an amount in unit mass, whose equation is divided by this [kg/m³]. */
  readonly density?: number;
}

/** A transport equation that can be added to any flow. */
export interface FlowEquation {
  /** That of its field. */
  readonly name: string;
  /** Collective. */
  create(flow: Flow): ScalarEquation;
}

export interface ScalarOptions {
  /** The cells that it lives on, if they are not the flow's. */
  readonly part?: MeshPart;
  /** Gives the rate of any false time step that the iteration needs [1/s]. */
  readonly falseRate?: () => number;
  /** The temperature that it exchanges heat with, which is measured first and shares its scale. */
  readonly partner?: TransportedScalar;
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
export class TransportedScalar implements Balance {
  readonly names: readonly string[];
  readonly iterates: readonly Iterate[];
  readonly isFixedPoint = true;
  readonly part: MeshPart;
  private readonly levels?: TimeLevels;
  /** The spread of its values, boundaries included, when it was last measured. */
  range = 0;
  /** The sum of the sizes of its residuals then, and what that was judged against. */
  leftover = 0;
  typical = 0;
  protected rounding = 0;
  /** Set when the coupled solver has made this iteration's correction. */
  isCorrected = false;
  /** 1 / step, while it takes a step of implicit Euler whatever the flow's scheme [1/s]. */
  private eulerRate?: number;
  private readonly overshoot?: OvershootWatch;
  private readonly instability?: InstabilityWatch;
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
    private readonly flow: Flow,
    private readonly speeds: Speeds,
    private readonly options: ScalarOptions = {},
  ) {
    const isTransient = flow.settings.time !== undefined;
    const part = (this.part = options.part ?? flow.part);
    const { field, shape } = terms.equation;
    const { mesh, name, owned } = field;
    this.names = [name];
    this.iterates = [{ owned, unit: () => Math.max(this.range, AT_REST * this.topRange) }];
    this.levels = isTransient
      ? flow.state?.add(name, owned, {
          role: 'integrated',
          part,
          owner: field,
          isSpecific: !options.part,
        })
      : undefined;
    this.residual = mesh.newOwnedArray();
    this.corrector = new Corrector(mesh.sparsity, shape, DOUBLE, {
      method: 'flexibleGmres',
      preconditioner: isTransient ? 'incompleteLu' : 'multigrid',
      restart: 10,
    });
    this.volume = mesh.totalVolume();
    if (!isTransient) return;
    terms.bounds?.admitField();
    if (terms.convection?.keepsBounds ?? true) this.overshoot = new OvershootWatch(field);
    if (terms.convection && !terms.bounds && !flow.state?.masses)
      this.instability = new InstabilityWatch([terms.convection]);
    // Jumps in the diffusivity are found once, and a resumed run must find the same.
    terms.equation.update(0);
  }

  get field(): ScalarField {
    return this.terms.equation.field;
  }

  /** That of its time derivative [1/s]. */
  private get rate(): number {
    return this.levels ? (this.eulerRate ?? this.flow.rate) : 0;
  }

  measure(tolerance: number): number[] {
    const { residual, levels, volume } = this;
    const { equation, factor } = this.terms;
    const diffusivity = (this.diffusivity ??= this.terms.diffusivity());
    const { mesh, values } = equation.field;
    const { length: L, time } = this.flow;
    const rate = this.rate;
    equation.update(time);
    const capacity = levels && equation.capacity;
    const size = (this.leftover = sumOfCells(
      mesh,
    )`${residual} = ${equation.residual()} - ${rate} * ${capacity ?? 0} * (${values} - ${levels?.oldValue ?? 0}); abs(${residual})`);

    const { low, high } = this.extremes();
    this.range = high - low;
    const stored = capacity ? rate * sumOfCells(mesh)`${capacity}` : 0;
    const carried = (factor * this.speeds.referenceSpeed * this.carryingVolume()) / L;
    const range = Math.max(this.range, AT_REST * this.topRange);
    const possible = range * (carried + (diffusivity * volume) / L ** 2);
    const own = levels
      ? Math.min(possible, this.exchanged() + LEAST_EXCHANGE * possible)
      : possible;
    const typical = (this.typical = Math.max(own, this.options.partner?.typical ?? 0));
    const across = mesh.totalCells ** (1 / mesh.dimensions);
    const rounding = (this.rounding =
      ROUNDING * Math.max(-low, high) * (4 * this.totalConductance() + stored + carried * across));
    return [relative(size, { typical, rounding }, tolerance)];
  }

  improve(): number {
    const { corrector, isCorrected } = this;
    this.isCorrected = false;
    if (isCorrected) return 0;
    const { field } = this;
    this.withMatrix((matrix) => corrector.setMatrix(matrix));
    const iterations = corrector.correct(field.values, this.residual, INNER);
    field.changed();
    return iterations;
  }

  /** Lends `use` the matrix of the real time step, and of any false one. */
  withMatrix(use: (matrix: Coefficients) => void): void {
    const { equation, factor } = this.terms;
    const { mesh } = equation.field;
    const falseRate = this.options.falseRate?.() ?? 0;
    equation.withMatrix(this.rate, (matrix) => {
      if (falseRate > 0)
        inCells(mesh)`${matrix.diagonal} += ${falseRate * factor} * ${mesh.volumes}`;
      use(matrix);
    });
  }

  changed(): void {
    this.field.changed();
  }

  worstCell(): string | undefined {
    const { mesh } = this.field;
    return findLargest(mesh, (cell) => Math.abs(this.residual[cell]) / mesh.volumes[cell]);
  }

  /** Whether the step that has just been solved has taken it out of its bounds. */
  overshoots(isFirstOrder: boolean): boolean {
    const { overshoot, levels, eulerRate } = this;
    return (
      !!levels && !!overshoot?.overshoots(levels.oldValue, isFirstOrder || eulerRate !== undefined)
    );
  }

  /** Where an unstable convection scheme has made it grow by the given time, if anywhere. */
  unstablePlace(time: number): string | undefined {
    return this.instability?.check(this.range, time);
  }

  /** Call once the state has its old values. */
  beginStep(size: number): void {
    this.eulerRate = undefined;
    if (this.terms.movingFraction) this.useEuler(size);
  }

  useEuler(step: number): void {
    this.eulerRate = 1 / step;
    this.levels?.useEuler();
  }

  /** Ends a time step that stands. */
  commit(): void {
    this.overshoot?.commit();
    this.topRange = Math.max(this.topRange, this.range);
    this.terms.bounds?.commit();
  }

  /** What a time step needs beyond the state. */
  persist(whole: Archive, solverState?: SolverState): void {
    const archive = this.part.through(whole);
    this.topRange = archive.value(`topRange.${this.names[0]}`, this.topRange);
    this.terms.bounds?.persist(archive);
    this.overshoot?.persist(archive);
    if (!solverState) return;
    // Residuals are judged by the medium as it first was, which a resumed run no longer sees.
    const { conductance, diffusivity } = this;
    const first = solverState.value(`firstMedium.${this.names[0]}`, { conductance, diffusivity });
    [this.conductance, this.diffusivity] = [first.conductance, first.diffusivity];
  }

  /** What is stored or given up in cells, made by sources, and conducted through patches. */
  private exchanged(): number {
    const { equation, diffusion } = this.terms;
    const { comm, cellCount } = equation.field.mesh;
    const own = sumOver(cellCount)`abs(${equation.residual()})` + Math.abs(equation.totals()[1]);
    return diffusion.patchInflows().reduce((sum, inflow) => sum + Math.abs(inflow), comm.sum(own));
  }

  /** The volume of the phase that carries it [m³]. */
  private carryingVolume(): number {
    const { mesh } = this.field;
    const fraction = this.terms.movingFraction?.cells;
    return fraction ? sumOfCells(mesh)`${fraction} * ${mesh.volumes}` : this.volume;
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

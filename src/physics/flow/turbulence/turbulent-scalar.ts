import type { Range } from '../../../fv/bounds.js';
import { schemeFor } from '../../../fv/convection/schemes.js';
import type { Medium } from '../../../fv/diffusion/diffusivity.js';
import type { Laplacian } from '../../../fv/diffusion/laplacian.js';
import type { Equation } from '../../../fv/equation.js';
import type { CellField } from '../../../fv/fields/derived-field.js';
import type { FaceFlux } from '../../../fv/fields/face-flux.js';
import { inCells, onInnerFaces, release, maxOfCells } from '../../../fv/fields/formulas.js';
import type { ScalarField } from '../../../fv/fields/scalar-field.js';
import type { TimeLevels } from '../../../fv/fields/time-levels.js';
import * as fvm from '../../../fv/fvm.js';
import { fieldProperty } from '../../../fv/property.js';
import { Corrector } from '../../../linear/corrector.js';
import { SINGLE } from '../../../linear/precision.js';
import type { Transport } from '../../models/turbulence/model.js';
import type { FlowDomain } from '../phase.js';

/** An iteration leaves each value between these multiples of what it was. */
const CHANGE = { least: 0.1, most: 4 };
/** A field is kept above this share of its level at the start. */
const FLOOR = 1e-12;
/** A steady case keeps its matrix for so many iterations, or until a value may have changed by this share. */
const KEEP = { uses: 8, change: 0.3 };
/** What a solve may leave of the residual, in a steady case and in a time step. */
const LINEAR = { steady: 0.3, step: 0.03, maxIterations: 10 };
/** The share of its own equation that a held cell keeps in the matrix. */
const LEAST_FREE = 1e-6;
const POSITIVE = { range: (): Range => [0, Number.MAX_VALUE] };

/** The phase that carries turbulence. */
export interface Carriage {
  /** α u·S [m³/s] */
  readonly flux: FaceFlux;
  /** α, in owned and halo cells, unless it is 1. */
  readonly fraction?: Float64Array;
  /** α V [m³] */
  readonly volumes: Float64Array;
}

/** One unknown of a turbulence model, which stays positive in every iteration. Methods are collective. */
export class TurbulentScalar {
  readonly field: ScalarField;
  readonly diffusion: Laplacian;
  /** What acceleration works on, since it may overshoot. */
  readonly logarithms: Float64Array;
  readonly levels?: TimeLevels;
  /** The net gain of each cell, when last measured. */
  readonly residual: Float64Array;
  readonly lossRate: Float64Array;
  /** A typical value, from the start of the run. */
  level = 0;
  private readonly gain: Float64Array;
  private readonly diffusivity: CellField & { version: number };
  private readonly equation: Equation;
  private readonly corrector: Corrector;
  /** The value that walls impose in each cell, and the share of its equation that this replaces. */
  private readonly held?: Record<'values' | 'shares', Float64Array>;
  /** The iterations that the matrix has served, and the sum of their largest relative changes. */
  private kept = { uses: 0, change: Infinity };
  private logarithmVersion = -1;

  constructor(
    field: ScalarField,
    private readonly transport: Transport,
    private readonly carriage: Carriage,
    { part: { mesh }, settings, state }: FlowDomain,
  ) {
    const { schemes } = settings;
    this.field = field;
    [this.logarithms, this.residual, this.gain, this.lossRate] = [0, 1, 2, 3].map(() =>
      mesh.newOwnedArray(),
    );
    this.held = transport.hold && { values: mesh.newOwnedArray(), shares: mesh.newOwnedArray() };
    this.levels = state?.add(field.name, field.values, { role: 'integrated', owner: field });
    this.diffusivity = { mesh, values: mesh.newCellArray().fill(1), version: 0 };
    const medium: Medium = {
      diffusivity: [fieldProperty(this.diffusivity)],
      key: ['turbulence'],
      isFluid: true,
      // Any other mean would hold back a front that spreads into calm fluid.
      eddies: { mean: 'arithmetic', fractions: carriage.fraction, keepsGradient: true },
    };
    const diffusion = (this.diffusion = fvm.laplacian(medium, field, schemes));
    diffusion.keepWithin(POSITIVE);
    const scheme = schemeFor(schemes.turbulenceConvection ?? 'upwind', schemes.gradientLimiter);
    const convection = fvm.div(carriage.flux, field, { scheme, diffusion, isAdvective: true });
    this.equation = fvm.steady(field).plus(convection).minus(diffusion).equals();
    this.corrector = new Corrector(mesh.sparsity, this.equation.shape, SINGLE, {
      method: 'flexibleGmres',
      // Errors stay local in a time step. In three dimensions multigrid would cost more than it saves.
      preconditioner: state || mesh.dimensions === 3 ? 'incompleteLu' : 'multigrid',
      restart: LINEAR.maxIterations,
    });
  }

  /** Call once the model has its coefficients. */
  findDiffusivity(): void {
    const { diffusivity, carriage } = this;
    this.transport.diffusivity(diffusivity.values);
    if (carriage.fraction) inCells(diffusivity.mesh)`${diffusivity.values} *= ${carriage.fraction}`;
    diffusivity.version++;
  }

  /** Finds the residual. `rate` is that of the time derivative [1/s]. */
  findResidual(rate: number): void {
    const { field, transport, residual, gain, lossRate, held, levels } = this;
    const { mesh, values: phi } = field;
    const V = this.carriage.volumes;
    const carried = this.equation.residual();
    transport.sources(gain, lossRate);
    inCells(
      mesh,
    )`${residual} = ${carried} + ${V} * (${gain} - ${lossRate} * ${phi} - ${rate} * (${phi} - ${levels?.oldValue ?? 0}))`;
    if (!held) return;
    const { values, shares } = held;
    inCells(
      mesh,
    )`${residual} += ${shares} * (${V} * ${lossRate} * (${values} - ${phi}) - ${residual})`;
  }

  /** Finds what the walls impose, and gives that to the cells that they hold entirely. */
  followWalls(): void {
    const { field, held } = this;
    if (!held) return;
    const { values, shares } = held;
    this.transport.hold?.(values, shares);
    inCells(field.mesh)`isWhole = min(max(0, 2 - (1 - ${shares}) / ${LEAST_FREE ** 2}), 1);
      ${field.values} = isWhole * max(${values}, ${FLOOR * this.level}) + (1 - isWhole) * ${field.values}`;
    field.changed();
  }

  /** From the last residual. `rate` is that of any real and false time steps. Returns the linear iterations. */
  improve(rate: number): number {
    const { field, residual, corrector, kept } = this;
    const { mesh, values: phi } = field;
    inCells(mesh)`${residual} = ${residual} / (${1 + LEAST_FREE} - ${this.held?.shares ?? 0})`;
    if (this.levels || !(kept.change < KEEP.change) || ++kept.uses === KEEP.uses)
      this.renewMatrix(rate);
    const change = mesh.newOwnedArray();
    const { steady, step, maxIterations } = LINEAR;
    const iterations = corrector.correct(change, residual, {
      tolerance: this.levels ? step : steady,
      maxIterations,
    });
    this.kept.change += maxOfCells(
      mesh,
    )`${change} = min(max(${change}, ${CHANGE.least - 1}), ${CHANGE.most - 1});
      ${phi} = max(${phi} * (1 + ${change}), ${FLOOR * this.level}); abs(${change})`;
    release(change);
    field.changed();
    return iterations;
  }

  private renewMatrix(rate: number): void {
    const { field, residual, gain, lossRate, corrector } = this;
    const { mesh, values: phi } = field;
    this.kept = { uses: 0, change: 0 };
    const { owner, neighbour } = mesh.inner;
    const [V, held] = [this.carriage.volumes, this.held?.shares ?? 0];
    const [own, other] = [owner, neighbour].map((indices) => ({ values: phi, indices }));
    // The unknown is the relative change. A loss that could take more than a cell has is implicit
    // (Patankar 1980), and a source that would more than double it is held back likewise.
    this.equation.withMatrix(0, (matrix) => {
      const { diagonal, upper, lower } = matrix;
      inCells(mesh)`free = 1 - ${held} + ${LEAST_FREE};
        ${diagonal} = max(${diagonal} + ${V} * (max(${lossRate}, ${gain} / ${phi}) / free + ${rate}), -${residual} / ${phi}) * ${phi}`;
      onInnerFaces(mesh)`${upper} *= ${other}; ${lower} *= ${own}`;
      corrector.setMatrix(matrix);
    });
  }

  /** Brings the logarithms into line with the field. */
  takeLogarithms(): void {
    const { field, logarithms } = this;
    if (this.logarithmVersion !== field.version)
      inCells(field.mesh)`${logarithms} = log(${field.values})`;
    this.logarithmVersion = field.version;
  }

  /** And the other way round. */
  followLogarithms(): void {
    const { field, logarithms } = this;
    inCells(field.mesh)`${field.values} = exp(${logarithms})`;
    field.changed();
    this.logarithmVersion = field.version;
  }
}

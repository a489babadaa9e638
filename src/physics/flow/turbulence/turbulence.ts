import { fluxCondition } from '../../../fv/boundary-conditions.js';
import { versionOf, type CellField, type DerivedField } from '../../../fv/fields/derived-field.js';
import {
  derivative,
  inCells,
  sumOfCells,
  sumOver,
  valueIn,
  type Operand,
} from '../../../fv/fields/formulas.js';
import { ScalarField } from '../../../fv/fields/scalar-field.js';
import { strainRate } from '../../../fv/flow/strain-rate.js';
import type { Viscosity } from '../../../fv/flow/viscous-stress.js';
import type { Sites } from '../../../fv/property.js';
import type { Balance } from '../../../fv/solve/iteration.js';
import { relative, ROUNDING } from '../../../fv/solve/residual-scale.js';
import type { Iterate } from '../../../linear/anderson.js';
import { findLargest } from '../../../mesh/find-cell.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import { findWallDistances } from '../../../mesh/wall-distance.js';
import { during, Doing } from '../../../support/accounts.js';
import type { Archive } from '../../../support/archive.js';
import { C_MU, type TurbulenceModel, type TurbulentField } from '../../models/turbulence/model.js';
import { turbulenceTable } from '../../models/turbulence/table.js';
import type { Phase, FlowDomain } from '../phase.js';
import type { Eddies } from './eddies.js';
import { Inflow } from './inflow.js';
import { TURBULENCE_FIELDS } from './schema.js';
import { startingLevels } from './start.js';
import { TurbulentScalar, type Carriage } from './turbulent-scalar.js';
import type { WallFunction } from './wall-function.js';

/** Acceleration counts a change of a logarithm by this as much as one of the velocity by its top speed, and moves none by more than its `reach`. */
const ACCELERATION = { unit: 10, reach: 0.7 };
/** Residuals are judged against this many times the losses, so they are about as large as that of momentum at equal error. */
const OF_LOSSES = 10;
/** Turbulence that dies away is judged as if it stayed at this share of its level at the start. */
const FADED = 1e-2;
/** An inflow counts as at least so fast that the whole flow has this Reynolds number. */
const CREEPING = 1e-3;
/** A step's first guess and old value keep this share of the last value. */
const LEAST_GUESS = 0.1;

export interface TurbulenceParts {
  readonly phase: Phase;
  readonly carriage: Carriage;
  readonly wall: WallFunction;
  /** The phase's own μ [Pa s]. */
  readonly viscosity: Viscosity;
  /** As `MeanFlow` has them. */
  readonly stratification?: CellField;
  readonly damping?: CellField;
  /** The share of the eddies' size that particles leave them. */
  readonly clearance?: CellField;
}

/** The equations of a turbulence model in a flow, and the eddy viscosity that follows. Methods are collective. */
export class Turbulence implements Balance {
  readonly names: readonly string[];
  readonly iterates: readonly Iterate[];
  readonly isFixedPoint = true;
  readonly model: TurbulenceModel;
  /** In the order of their names. */
  readonly scalars: readonly TurbulentScalar[];
  readonly wall: WallFunction;
  /** The flow's top speed [m/s], and the rate of any false time step [1/s]. */
  pace: { speed(): number; falseRate(): number } = { speed: () => 0, falseRate: () => 0 };
  private readonly inTurn: readonly TurbulentScalar[];
  private readonly inflow: Inflow;
  private readonly strainRate: DerivedField;
  private readonly nu: Float64Array | number;
  private readonly distances: Float64Array;
  private leastSpeed = 0;
  private inputVersion = NaN;

  constructor(
    private readonly flow: FlowDomain &
      Readonly<{ mesh: Subdomain; length: number; time: number; rate: number }>,
    readonly eddies: Eddies,
    private readonly parts: TurbulenceParts,
  ) {
    const { mesh, part } = flow;
    const { phase, carriage, viscosity, stratification, damping, wall } = parts;
    const { setting, walls } = eddies;
    const names = (this.names = TURBULENCE_FIELDS[setting.model]);
    this.wall = wall;
    this.distances = findWallDistances(part, walls.faces);
    this.inflow = new Inflow(eddies, phase, this.distances, names.length);
    this.strainRate = strainRate(phase.velocity);
    this.nu =
      typeof viscosity.shear === 'number' && phase.relativeDensity === 1
        ? viscosity.shear / phase.density
        : mesh.newOwnedArray();

    const fields = names.map((name, i) => {
      const brought = {
        ...fluxCondition([]),
        entering: (_: Sites, f: number) => this.inflow.values[i][f],
      };
      return new ScalarField(
        name,
        mesh,
        flow.patches.map(() => brought),
      );
    });
    const unknowns = fields.map(({ values }, i): TurbulentField => ({
      values,
      gradient: () => {
        const { diffusion } = this.scalars[i];
        diffusion.update(0);
        return [0, 1, 2].map((axis) =>
          axis < mesh.dimensions ? derivative(diffusion.gradients(), axis) : 0,
        );
      },
    }));
    const model = (this.model = turbulenceTable[setting.model]({
      mesh,
      faces: flow.faces,
      velocity: phase.velocity,
      setting,
      wall,
      fields: unknowns,
      nu: this.nu,
      nuT: eddies.viscosity,
      S: this.strainRate.values,
      d: this.distances,
      stratification: stratification?.values ?? 0,
      damping: damping?.values ?? 0,
    }));
    this.inTurn = model.equations.map(
      (transport) =>
        new TurbulentScalar(fields[unknowns.indexOf(transport.field)], transport, carriage, flow),
    );
    this.scalars = fields.flatMap((field) =>
      this.inTurn.filter((scalar) => scalar.field === field),
    );
    this.iterates = this.scalars.map(({ logarithms }) => ({
      owned: logarithms,
      unit: () => ACCELERATION.unit,
      reach: ACCELERATION.reach,
    }));
  }

  /** Sets the first fields. `driven` is the speed that forces can be expected to give a steady flow [m/s]. */
  start(speed: number, driven = 0): void {
    const { flow, model, scalars, nu, distances } = this;
    const { mesh, length } = flow;
    const meanOf = (values: Operand): number =>
      sumOfCells(mesh)`${values} * ${mesh.volumes}` / mesh.totalVolume();
    this.findViscosity();
    const viscousSpeed = meanOf(nu) / length;
    this.leastSpeed = CREEPING * viscousSpeed;
    const levelIn = startingLevels(flow, distances, {
      speed,
      driven,
      viscousSpeed,
      brought: this.inflow.mean(this.leastSpeed, nu),
    });
    for (let P = 0; P < mesh.cellCount; P++) {
      const { k, epsilon } = levelIn(P, valueIn(nu, P));
      model
        .valuesOf(k, epsilon, valueIn(nu, P))
        .forEach((value, i) => (scalars[i].field.values[P] = value));
    }
    for (const scalar of scalars) {
      scalar.field.changed();
      scalar.takeLogarithms();
      scalar.level = Math.exp(meanOf(scalar.logarithms));
    }
  }

  /** Brings the eddy viscosity into line with the fields, once the velocity is shared. Returns whether it has changed. */
  update(): boolean {
    const { eddies, wall, scalars, strainRate: S, model } = this;
    const { mesh, time } = this.flow;
    if (scalars[0].level === 0) return false;
    const inputs = [S, wall, ...scalars.map(({ field }) => field)];
    if (versionOf(inputs) === this.inputVersion) return false;
    this.findViscosity();
    for (const scalar of scalars) scalar.followWalls();
    this.inputVersion = versionOf(inputs);
    wall.walls.assign(S.values, (f) => wall.shearRate(f));
    model.findEddyViscosity();
    const { clearance } = this.parts;
    clearance?.update?.();
    if (clearance) inCells(mesh)`${eddies.viscosity} *= ${clearance.values}`;
    mesh.exchange(eddies.viscosity);
    // At a point of reattachment u_τ vanishes, but the eddies go on mixing.
    for (const f of wall.walls.faces) {
      const k = model.energy?.[mesh.boundary.owner[f]] ?? 0;
      const speed = Math.max(wall.frictionVelocities[f], Math.sqrt(Math.sqrt(C_MU) * k));
      eddies.onWalls.viscosity[f] = wall.viscosities[f];
      eddies.onWalls.yPlus[f] = (speed * wall.walls.depths[f]) / wall.viscosities[f];
    }
    [eddies.time, eddies.version] = [time, eddies.version + 1];
    return true;
  }

  /** Call once the state has its old values. */
  beginStep(): void {
    for (const { levels } of this.scalars) levels?.keepAbove(LEAST_GUESS);
  }

  /** Each residual counts as the change in k, or in ν̃, that has the same relative size. */
  measure(tolerance: number): number[] {
    const { flow, scalars, parts, model } = this;
    const { mesh, time, length, rate } = flow;
    return during(Doing.assembly, () => {
      this.inflow.update(time, this.leastSpeed, this.nu, model);
      parts.stratification?.update?.();
      parts.damping?.update?.();
      model.findCoefficients();
      for (const scalar of scalars) {
        scalar.takeLogarithms();
        scalar.findDiffusivity();
        scalar.findResidual(rate);
      }
      const [{ field, lossRate, level }] = scalars;
      const [V, k, sum] = [parts.carriage.volumes, field.values, sumOver(mesh.cellCount)];
      const sums = Float64Array.of(
        sum`${V} * (${k} + ${FADED * level}) * (${OF_LOSSES} * ${lossRate} + ${this.pace.speed() / length})`,
        sum`${V} * ${k}`,
        ...scalars.map(({ residual, field }) => sum`abs(${residual}) * ${k} / ${field.values}`),
      );
      mesh.comm.sumEach(sums);
      const [typical, content, ...sizes] = sums;
      return sizes.map((size) =>
        relative(size, { typical, rounding: ROUNDING * rate * content }, tolerance),
      );
    });
  }

  improve(): number {
    const { rate } = this.flow;
    const falseRate = this.pace.falseRate();
    return this.inTurn.reduce((iterations, scalar, i) => {
      // Each equation's sink takes the new values of those before it.
      if (i > 0) during(Doing.assembly, () => scalar.findResidual(rate));
      iterations += scalar.improve(rate + falseRate);
      scalar.takeLogarithms();
      return iterations;
    }, 0);
  }

  changed(): void {
    for (const scalar of this.scalars) scalar.followLogarithms();
  }

  worstCell(i: number): string | undefined {
    const { residual, field } = this.scalars[i];
    const { mesh } = field;
    const k = this.scalars[0].field.values;
    return findLargest(
      mesh,
      (P) => (Math.abs(residual[P]) * k[P]) / (field.values[P] * mesh.volumes[P]),
    );
  }

  /** All that a steady case needs. */
  persist(archive: Archive): void {
    for (const { field } of this.scalars) {
      this.flow.part.through(archive).cells(field.name, field.owned);
      if (archive.isRestoring) field.changed();
    }
  }

  private findViscosity(): void {
    const { viscosity, phase } = this.parts;
    viscosity.update?.();
    if (typeof this.nu !== 'number')
      inCells(
        phase.mesh,
      )`${this.nu} = ${viscosity.shear} / (${phase.density} * ${phase.relativeDensity})`;
  }
}

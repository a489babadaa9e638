import type { QuantitySetting } from '../../../expression/quantity.js';
import { inCells, sumOver } from '../../../fv/fields/formulas.js';
import { isTurned } from '../../../fv/fields/vector-field.js';
import type { Property } from '../../../fv/property.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import {
  inner,
  minus,
  norm,
  ORIGIN,
  plus,
  times,
  unit,
  vectorAt,
  type Vector,
} from '../../../mesh/vector-algebra.js';
import { gatherAll } from '../../../parallel/gather-all.js';
import type { Archive } from '../../../support/archive.js';
import { SettingError } from '../../../support/errors.js';
import { vectorProperty } from '../boundaries/patches.js';
import type { Phase } from '../phase.js';

/** A velocity may point out of the periodic directions by this share, as one typed to a few digits does. */
const ASKEW = 1e-3;
const KEY = ['meanVelocity'];

const projected = (vector: Vector, directions: readonly Vector[]): Vector =>
  directions.reduce((sum, along) => plus(sum, times(inner(vector, along), along)), ORIGIN);

/** Unit vectors at right angles, which span the shifts between periodic patches. Collective. */
function periodicDirections({ comm, images }: Subdomain): Vector[] {
  const own = new Set(
    images.filter((image) => !isTurned(image)).map(({ transform }) => transform.translation),
  );
  const shifts = gatherAll(comm, [...own].flat());
  const directions: Vector[] = [];
  for (let k = 0; k < shifts.length / 3; k++) {
    const shift = vectorAt(shifts, k);
    const rest = minus(shift, projected(shift, directions));
    if (norm(rest) > ASKEW * norm(shift)) directions.push(unit(rest));
  }
  return directions;
}

/**
 * The uniform force that gives a periodic flow its mean velocity. It is whatever balances all other
 * forces on the fluid, and a pull towards that velocity which vanishes once it is reached. It thus
 * depends on the fields alone, and suits every algorithm. Collective.
 */
export class MeanVelocity {
  /** [N/m³] */
  force: Vector = ORIGIN;
  readonly target: readonly Property[];
  private readonly directions: readonly Vector[];

  constructor(
    private readonly mesh: Subdomain,
    setting: readonly QuantitySetting[],
  ) {
    this.target = vectorProperty(mesh, setting, KEY);
    this.directions = periodicDirections(mesh);
    if (this.directions.length === 0)
      throw new SettingError(
        KEY,
        'This needs a mesh that repeats along a line. Join its ends with mesh.periodic.',
      );
    this.targetAt(0);
  }

  /** Adds the force to the residuals. `inertia` is ρ / step, and the least resistance is viscosity's [kg/(m³ s)]. */
  addTo(fluid: Phase, time: number, resistances: { inertia: number; least: number }): void {
    const { volumes, velocity } = fluid;
    const { residuals } = fluid.momentum.equation;
    const { mesh, directions } = this;
    const sum = sumOver(mesh.cellCount);
    const sums = new Float64Array(8);
    velocity.components.forEach(({ field }, axis) => {
      sums[axis] = sum`${residuals[axis]}`;
      sums[3 + axis] = sum`${field.owned} * ${mesh.volumes}`;
    });
    sums.set([sum`${volumes}`, sum`${mesh.volumes}`], 6);
    mesh.comm.sumEach(sums);

    const target = this.targetAt(time);
    const balancing = projected(times(-1 / sums[6], vectorAt(sums, 0)), directions);
    const mean = times(1 / sums[7], vectorAt(sums, 1));
    const drag = norm(balancing) / Math.max(norm(target), norm(mean)) || 0;
    const resistance = resistances.inertia || Math.max(resistances.least, drag);
    this.force = plus(balancing, times(resistance, projected(minus(target, mean), directions)));
    residuals.forEach(
      (residual, axis) => inCells(mesh)`${residual} += ${this.force[axis]} * ${volumes}`,
    );
  }

  persist(archive: Archive): void {
    this.force = archive.value('drivingForce', this.force);
  }

  private targetAt(time: number): Vector {
    const sites = { points: new Float64Array(3), time };
    const target = [0, 1, 2].map((axis) => this.target[axis]?.at(sites, 0, NaN) ?? 0);
    if (norm(minus(target, projected(target, this.directions))) <= ASKEW * norm(target))
      return target;
    throw new SettingError(
      KEY,
      'No force can keep up a mean flow across the walls. Give one along the direction in which the mesh repeats.',
    );
  }
}

import {
  maxOver,
  onFaces,
  onInnerFaces,
  withScratch,
  type Operand,
} from '../../../fv/fields/formulas.js';
import { interpolationOn } from '../../../fv/interpolation.js';
import { givenForce, type BodyForce } from '../body-forces.js';
import { vectorProperty } from '../boundaries/patches.js';
import { formulationOf } from './formulations/table.js';
import type { MixtureParts } from './parts.js';
import { Stratification } from './stratification.js';

/** A face this near the middle between its cells differs from it only by rounding. */
const EVEN = 1e-9;

/** The weight of each phase along the way across each face, ∫ ρ g·dx, with any other body force [Pa]. Methods are collective. */
export class Weights {
  /** One for each phase. */
  readonly atFaces: readonly Operand[];
  /** One for any two moving phases that differ in density. */
  readonly stratifications: readonly Stratification[];
  /** The neighbour's share of the way across each face, unless every face lies halfway. */
  private readonly wayShares?: Operand;
  /** Whether there is any such force. */
  readonly isActive: boolean;
  /** Each phase's own body force, with its values as of the `state` that it last had. */
  private readonly given: readonly (
    { force: BodyForce; values: Float64Array; state: number } | undefined
  )[];

  constructor(private readonly mixture: MixtureParts) {
    const { phases, moving, faces, settings } = mixture;
    const { mesh } = faces;
    this.given = phases.map(({ name, setting: { bodyForce } }) => {
      if (!bodyForce) return undefined;
      const force = givenForce(
        mesh,
        vectorProperty(mesh, bodyForce, ['phases', name, 'bodyForce']),
      );
      return { force, values: faces.newArray(), state: NaN };
    });
    this.isActive = settings.gravity !== undefined || this.given.some(Boolean);
    this.atFaces = phases.map(() => (this.isActive ? faces.newArray() : 0));
    const [shares] = faces.all;
    const unevenness = mesh.comm.max(maxOver(mesh.inner.count)`abs(${shares} - 0.5)`);
    // Between skewed cells the trapezoidal rule is better, since it is exact for a linear density.
    if (interpolationOn(mesh).skews) this.wayShares = 0.5;
    else if (unevenness > EVEN) {
      this.wayShares = faces.newArray();
      onInnerFaces(mesh)`${this.wayShares} = 1 - ${shares}`;
    }
    const { isBuoyant } = formulationOf(settings);
    this.stratifications = moving.flatMap((heavy) =>
      moving
        .filter((light) => settings.gravity && isBuoyant && light.density < heavy.density)
        .map((light) => new Stratification(mixture, heavy, light)),
    );
  }

  /** That of two phases, by their places. */
  between(phases: readonly number[]): Stratification | undefined {
    return this.stratifications.find(({ members }) => members.every((k) => phases.includes(k)));
  }

  /** Follows the fractions, gravity and the pressure of grains. `isFirst` says that it is a step's first iteration. */
  update(isFirst: boolean): void {
    const { mesh, faces, phases, gravity, time } = this.mixture;
    if (!this.isActive) return;
    for (const given of this.given) {
      if (!given || given.state === given.force.stateAt(time)) continue;
      given.force.addAtFaces(given.values.fill(0), time);
      given.state = given.force.stateAt(time);
    }
    withScratch(() => {
      const relief = this.findSidewaysRelief();
      const excess = this.findExcessAlongWay();
      const own = phases.map(() => faces.newArray());
      for (const stratification of this.stratifications)
        stratification.update(own, excess, isFirst);
      phases.forEach(
        ({ faceDensity, isGranular }, k) =>
          onFaces(
            mesh,
          )`${this.atFaces[k]} = ${faceDensity} * ${gravity.faceBodyForce} + ${own[k]} + ${excess} + ${isGranular ? relief : 0} + ${this.given[k]?.values ?? 0}`,
      );
    });
  }

  /** What takes the pressure that pushes only downwards off the faces between grains that lie level [Pa]. */
  private findSidewaysRelief(): Operand {
    const { mesh, faces, gravity, solids } = this.mixture;
    if (!solids?.contacts) return 0;
    const [relief, p, alpha] = [
      faces.newArray(),
      solids.contacts.downwardPressures,
      solids.regularisedFraction,
    ];
    mesh.exchange(alpha);
    onInnerFaces(
      mesh,
    )`${relief} = 2 * (1 - abs(${gravity.faceSigns})) * (${faces.atNeighbour(p)} - ${faces.atOwner(p)})
      / (${faces.atOwner(alpha)} + ${faces.atNeighbour(alpha)})`;
    return relief;
  }

  /** The mixture's mean density along the way, less that at the face. They differ between cells of unequal size. */
  private findExcessAlongWay(): Float64Array {
    const { mesh, faces, moving, gravity } = this.mixture;
    const excess = faces.newArray();
    const w = this.wayShares;
    if (w === undefined) return excess;
    for (const { regularisedFraction: alpha, faceFraction, density } of moving)
      onInnerFaces(mesh)`${excess} += ${density} * ${gravity.faceBodyForce}
        * ((1 - ${w}) * ${faces.atOwner(alpha)} + ${w} * ${faces.atNeighbour(alpha)} - ${faceFraction})`;
    return excess;
  }
}

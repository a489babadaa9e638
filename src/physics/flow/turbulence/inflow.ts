import { valueIn } from '../../../fv/fields/formulas.js';
import type { TurbulenceModel } from '../../models/turbulence/model.js';
import { slips } from '../boundaries/patches.js';
import type { Phase } from '../phase.js';
import type { Eddies } from './eddies.js';
import { DUCT, FREE_STREAM, levelOf, type LevelAt, type Level } from './levels.js';

/** The turbulence that enters through each boundary face, backflow included. Methods are collective. */
export class Inflow {
  /** For each of the model's unknowns, its value on each boundary face. */
  readonly values: readonly Float64Array[];
  private readonly levels: readonly (LevelAt | undefined)[];

  /** `distances` are those from the walls. */
  constructor(
    { walls, patches }: Eddies,
    private readonly phase: Phase,
    distances: Float64Array,
    unknowns: number,
  ) {
    const { boundary, comm } = phase.mesh;
    const besideWalls = new Set(Array.from(walls.faces, (f) => boundary.owner[f]));
    this.values = Array.from({ length: unknowns }, () => new Float64Array(boundary.count));
    this.levels = patches.map((patch, k) => {
      if (walls.isWall[k] || slips(patch)) return undefined;
      const { start, end } = boundary.patches[k];
      const cells = boundary.owner.subarray(start, end);
      const isDuct = comm.max(Number(cells.some((P) => besideWalls.has(P)))) > 0;
      const width = 2 * comm.max(cells.reduce((most, P) => Math.max(most, distances[P]), 0));
      const usual = isDuct ? { ...DUCT, lengthScale: DUCT.share * width } : FREE_STREAM;
      return levelOf(patch.turbulence, [...patch.key, 'turbulence'], usual);
    });
  }

  /** Follows the flow. `leastSpeed` keeps the turbulence of a creeping inflow above 0. */
  update(
    time: number,
    leastSpeed: number,
    nu: Float64Array | number,
    model: TurbulenceModel,
  ): void {
    this.forEachFace(time, leastSpeed, nu, (f, { k, epsilon }, viscosity) =>
      model.valuesOf(k, epsilon, viscosity).forEach((value, i) => (this.values[i][f] = value)),
    );
  }

  /** The level with the mean k and ν_t of all that enters, if anything does. */
  mean(leastSpeed: number, nu: Float64Array | number): Level | undefined {
    const { flux, mesh } = this.phase;
    const sums = new Float64Array(3);
    this.forEachFace(0, leastSpeed, nu, (f, { k, epsilon }) =>
      [1, k, (k * k) / epsilon].forEach((value, i) => (sums[i] -= flux.boundary[f] * value)),
    );
    mesh.comm.sumEach(sums);
    const k = sums[1] / sums[0];
    return sums[0] > 0 ? { k, epsilon: (k * k * sums[0]) / sums[2] } : undefined;
  }

  private forEachFace(
    time: number,
    leastSpeed: number,
    nu: Float64Array | number,
    visit: (f: number, level: Level, nu: number) => void,
  ): void {
    const { mesh, flux, velocity } = this.phase;
    const { patches, owner, centres } = mesh.boundary;
    const sites = { points: centres, time };
    this.levels.forEach((levelAt, k) => {
      for (let f = patches[k].start; levelAt && f < patches[k].end; f++) {
        if (!(flux.boundary[f] < 0)) continue;
        let squares = 0;
        for (const { diffusion } of velocity.components) squares += diffusion.boundaryValue(f) ** 2;
        const viscosity = valueIn(nu, owner[f]);
        visit(f, levelAt(sites, f, Math.max(leastSpeed, Math.sqrt(squares)), viscosity), viscosity);
      }
    });
  }
}

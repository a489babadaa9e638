import { Trend } from '../../fv/flow/trend.js';
import { allocate, withScratch } from '../../kernels/arena.js';
import { clear, kernels } from '../../kernels/kernels.js';
import { dot } from '../../mesh/vectors.js';
import { wayAcross } from './gravity.js';
import type { Mixture } from './mixture.js';
import type { Pair } from './pair.js';

/** Faces that all tilt by less than this, in radians, are orthogonal but for rounding. */
const ORTHOGONAL = 1e-10;

/**
 * The parts of the forces between phases that a face's own fluxes do not give: the earlier slip and
 * the convection in virtual mass and, where the way between two cells is oblique to their face, the
 * force along that face. Methods are collective.
 */
export class PairPulls {
  readonly trends: readonly Trend[];
  /** reach d − S, on a mesh where that is not zero. */
  private readonly tilts?: Float64Array;
  /** For each pair, the whole force on its second phase, for unit volume. */
  private readonly forces: readonly Float64Array[][];

  constructor(private readonly mixture: Mixture) {
    const { mesh, faces, pairs, phases } = mixture;
    const { areas, reaches, count } = faces;
    const tilts = new Float64Array(3 * count);
    const d = new Float64Array(3);
    let largest = 0;
    for (let face = 0; face < count; face++) {
      if (reaches[face] === 0) continue;
      wayAcross(d, faces, face);
      for (let axis = 0; axis < 3; axis++)
        tilts[3 * face + axis] = reaches[face] * d[axis] - areas[3 * face + axis];
      largest = Math.max(largest, dot(tilts, face, tilts, face) / dot(areas, face, areas, face));
    }
    const isTilted = mesh.comm.max(largest) > ORTHOGONAL ** 2;
    if (isTilted) (this.tilts = allocate(Float64Array, tilts.length)).set(tilts);
    this.forces = isTilted ? pairs.map(() => phases[0].velocities.map(() => mesh.newCellArray())) : [];
    this.trends = this.forces.flatMap((force, k) =>
      force.map((part, axis) => new Trend(`pull.${pairs[k].name}.${axis}`, part.subarray(0, mesh.cellCount), 'cells')),
    );
  }

  /** Adds them to the right-hand side of each phase. */
  addAtFaces(out: readonly Float64Array[]): void {
    const { mesh, faces, pairs, phases, rate } = this.mixture;
    const { count } = faces;
    pairs.forEach((pair, i) =>
      withScratch(() => {
        if (!pair.masses && !this.tilts) return;
        const [k, l] = pair.members;
        const [pull, part] = [faces.newArray(), faces.newArray()];
        const addAlong = (vector: Float64Array[], directions: Float64Array): void => {
          for (const component of vector) mesh.exchange(component);
          phases[k].velocity.turn(vector, 1);
          kernels.interpolateFluxes(part, vector[0], vector[1], vector[2], directions, ...faces.all);
          kernels.combine(pull, 1, pull, 1, part, count);
        };
        if (this.tilts) addAlong(this.forces[i], this.tilts);
        if (pair.masses) {
          addAlong(phases[k].velocities.map((_, axis) => this.convectionOf(pair, axis)), faces.areas);
          kernels.combine(part, 1, phases[k].trends.flux.anchor, -1, phases[l].trends.flux.anchor, count);
          kernels.addProduct(pull, -rate, pair.masses.faces, part, count);
        }
        kernels.combine(out[k], 1, out[k], -1, pull, count);
        kernels.combine(out[l], 1, out[l], 1, pull, count);
      }),
    );
  }

  /** Notes the forces in the cells, once their velocities are corrected. */
  remember(): void {
    const { mesh, pairs, phases, rate } = this.mixture;
    const { cellCount } = mesh;
    this.forces.forEach((force, i) =>
      withScratch(() => {
        const { members, drags, masses } = pairs[i];
        const slip = mesh.newCellArray();
        const [own, other] = members.map((k) => phases[k]);
        force.forEach((part, axis) => {
          kernels.combine(slip, 1, own.velocities[axis], -1, other.velocities[axis], cellCount);
          kernels.multiplyAndDot(part, drags, slip, cellCount);
          if (!masses) return;
          kernels.combine(slip, 1, slip, -1, own.trends.velocities[axis].anchor, cellCount);
          kernels.combine(slip, 1, slip, 1, other.trends.velocities[axis].anchor, cellCount);
          kernels.addProduct(part, rate, masses.cells, slip, cellCount);
          kernels.combine(part, 1, part, 1, this.convectionOf(pairs[i], axis), cellCount);
        });
      }),
    );
  }

  forget(): void {
    this.forces.flat().forEach(clear);
  }

  /** A new array of the virtual mass times u·∇u of the first phase, less that of the second. */
  private convectionOf({ members, masses }: Pair, axis: number): Float64Array {
    const { mesh, momenta } = this.mixture;
    const [force, part] = [mesh.newCellArray(), mesh.newCellArray()];
    members.forEach((k, side) => {
      const { convected, volumes, phase } = momenta[k];
      kernels.divideEach(part, convected[axis], volumes, mesh.cellCount);
      const scale = (side === 0 ? 1 : -1) / phase.setting.density;
      if (masses) kernels.addProduct(force, scale, masses.cells, part, mesh.cellCount);
    });
    return force;
  }
}

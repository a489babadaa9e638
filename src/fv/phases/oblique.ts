import { allocate, release } from '../../kernels/arena.js';
import { clear } from '../../kernels/kernels.js';
import { dot } from '../../mesh/vectors.js';
import type { Archive } from '../../support/archive.js';
import { ORTHOGONAL } from '../diffusion/conductances.js';
import { derivative, inCells, onFaces } from '../fields/formulas.js';
import type { State } from '../fields/state.js';
import type { VectorField } from '../fields/vector-field.js';
import type { FlowFaces } from '../flow/faces.js';
import type { NormalGradient } from '../flow/net-gradient.js';
import type { Gradients } from '../gradients/cell-gradients.js';

/** A new array of (|S|² / S·d) d − S for each face, unless that is zero throughout. Collective. */
export function findTilts(faces: FlowFaces, areas: Float64Array): Float64Array | undefined {
  const { mesh, areaOverDistance, count } = faces;
  const tilts = new Float64Array(3 * count);
  const d = new Float64Array(3);
  let largest = 0;
  for (let face = 0; face < count; face++) {
    if (areaOverDistance[face] === 0) continue;
    faces.wayAcross(d, face);
    for (let axis = 0; axis < 3; axis++)
      tilts[3 * face + axis] = areaOverDistance[face] * d[axis] - areas[3 * face + axis];
    largest = Math.max(largest, dot(tilts, face, tilts, face) / dot(areas, face, areas, face));
  }
  if (mesh.comm.max(largest) <= ORTHOGONAL ** 2) return undefined;
  const kept = allocate(Float64Array, tilts.length);
  kept.set(tilts);
  return kept;
}

/** The last step's share in a trend. Extrapolating from that step alone would make the lagged part unstable. */
const TREND_SHARE = 0.15;

export interface Obliquity {
  readonly faces: FlowFaces;
  readonly tilts: Float64Array;
  /** Any velocity, which turns vectors across periodic faces. */
  readonly velocity: VectorField;
  /** The vector in each cell that fits its jumps across the faces. */
  fit(jumps: Float64Array, normalPart: NormalGradient): Gradients;
}

/**
 * A vector that is known by its flux, but is needed along the way between two cells. The rest lags
 * by an iteration, and is fitted to the jumps as a pressure gradient is. Rebuilt from the fluxes
 * instead, it would diverge under strong drag. Methods are collective.
 */
export class ObliqueVector {
  private readonly components: readonly Float64Array[];
  /** How fast each changes, as a running mean over some steps, and its first guess in this one. */
  private readonly trends: readonly Float64Array[];
  private readonly guesses: readonly Float64Array[];

  constructor(
    private readonly name: string,
    state: State,
    private readonly obliquity: Obliquity,
  ) {
    const { mesh, components } = obliquity.velocity;
    this.components = components.map(() => mesh.newCellArray());
    [this.trends, this.guesses] = [0, 1].map(() => components.map(() => mesh.newOwnedArray()));
    this.components.forEach((part, axis) => state.add(`${name}.${axis}`, part));
  }

  /** Takes it on by its trend, for a step of this size [s]. */
  begin(step: number): void {
    const { mesh } = this.obliquity.faces;
    this.components.forEach(
      (part, axis) =>
        inCells(mesh)`${part} += ${step} * ${this.trends[axis]}; ${this.guesses[axis]} = ${part}`,
    );
  }

  commit(step: number): void {
    const { mesh } = this.obliquity.faces;
    this.trends.forEach(
      (trend, axis) =>
        inCells(
          mesh,
        )`${trend} += ${TREND_SHARE / step} * (${this.components[axis]} - ${this.guesses[axis]})`,
    );
  }

  persist(archive: Archive): void {
    if (!archive.value('hasTrends', !archive.isRestoring)) return;
    this.trends.forEach((trend, axis) => archive.cells(`${this.name}.trend.${axis}`, trend));
  }

  /** Sets `out` to what (|S|² / S·d) d·v has beyond the flux S·v. */
  findTilted(out: Float64Array): void {
    const { faces, tilts, velocity } = this.obliquity;
    velocity.project(out, this.components, tilts, faces);
  }

  follow(fluxes: Float64Array): void {
    const { faces, fit } = this.obliquity;
    const { areaOverDistance, mesh, count } = faces;
    const jumps = faces.newArray();
    this.findTilted(jumps);
    onFaces(mesh)`${jumps} = (${jumps} + ${fluxes}) / ${areaOverDistance}`;
    for (let face = mesh.inner.count; face < count; face++)
      if (areaOverDistance[face] === 0) jumps[face] = 0;
    const gradients = fit(
      jumps,
      (_, normal, f) => fluxes[mesh.inner.count + f] / dot(mesh.boundary.areas, f, normal, 0) || 0,
    );
    release(jumps);
    this.components.forEach(
      (part, axis) => inCells(mesh)`${part} = ${derivative(gradients, axis)}`,
    );
  }

  clear(): void {
    this.components.forEach(clear);
  }
}

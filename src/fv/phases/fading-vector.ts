import { dot } from '../../mesh/vectors.js';
import { inCells, localMax, release } from '../fields/formulas.js';
import type { VectorField } from '../fields/vector-field.js';
import type { FlowFaces } from '../flow/faces.js';

/** Sweeps end once no component moves by more than this share of the largest. */
const SETTLED = 1e-12;
const MOST_SWEEPS = 10_000;

/**
 * Solves s·∇s = −k s by upwinding, for a vector that enters through the boundary. Each cell holds the value
 * with which it leaves, which is exact along a straight row of cells. Methods are collective.
 */
export class FadingVector {
  private readonly components: readonly Float64Array[];

  /** `velocity` turns vectors across periodic faces. Nothing enters through the open `faces`. */
  constructor(
    private readonly velocity: VectorField,
    private readonly faces: FlowFaces,
  ) {
    this.components = velocity.components.map(() => faces.mesh.newCellArray());
    faces.areas();
  }

  /** `given` has the components on the boundary faces, and `losses` is k in each cell [1/s]. */
  solve(given: (f: number, axis: number) => number, losses: Float64Array): void {
    const { components, faces } = this;
    const { mesh } = faces;
    const [, owner, neighbour] = faces.all;
    const areas = faces.areas();
    const s = new Float64Array(3);
    const [weights, sections] = [mesh.newCellArray(), mesh.newCellArray()];
    const sums = components.map(() => mesh.newCellArray());
    const receive = (cell: number, inflow: number): void => {
      if (!(inflow > 0)) return;
      weights[cell] += inflow;
      sections[cell] += inflow / Math.sqrt(dot(s, 0, s, 0));
      for (let axis = 0; axis < sums.length; axis++) sums[axis][cell] += inflow * s[axis];
    };

    for (let sweeps = 0, isSettled = false; !isSettled && sweeps < MOST_SWEEPS; sweeps++) {
      for (const values of [weights, sections, ...sums]) values.fill(0);
      for (let face = 0; face < faces.count; face++) {
        const f = face - mesh.inner.count;
        if (f >= 0 && faces.areaOverDistance[face] > 0) continue;
        for (let axis = 0; axis < sums.length; axis++)
          s[axis] = f < 0 ? components[axis][neighbour[face]] : given(f, axis);
        receive(owner[face], -dot(s, 0, areas, face));
        if (f >= 0) continue;
        for (let axis = 0; axis < sums.length; axis++) s[axis] = components[axis][owner[face]];
        receive(neighbour[face], dot(s, 0, areas, face));
      }
      const [x, y = 0, z = 0] = sums;
      inCells(mesh)`size = sqrt(${x} ** 2 + ${y} ** 2 + ${z} ** 2) + 1e-100;
        ${weights} = max(0, size / (${weights} + 1e-100) * min(1, ${weights} * 1e50) - ${losses} * ${mesh.volumes} / (${sections} + 1e-100)) / size`;
      const excesses = components.map((own, axis) => {
        const excess = localMax(
          mesh,
        )`next = ${weights} * ${sums[axis]}; moved = abs(next - ${own}); ${own} = next; moved - ${SETTLED} * abs(next)`;
        mesh.exchange(own);
        return excess;
      });
      this.velocity.turn(components, 1);
      isSettled = !(mesh.comm.max(Math.max(...excesses)) > 0);
    }
    release(weights, sections, ...sums);
  }

  /** Sets `out` to S·s at each face, from the cell upwind. */
  findFlux(out: Float64Array): void {
    const { components, faces } = this;
    const [, owner, neighbour] = faces.all;
    const areas = faces.areas();
    const along = (cell: number, face: number): number =>
      components.reduce((sum, own, axis) => sum + own[cell] * areas[3 * face + axis], 0);
    for (let face = 0; face < faces.count; face++)
      out[face] =
        Math.max(0, along(owner[face], face)) +
        (face < faces.mesh.inner.count ? Math.min(0, along(neighbour[face], face)) : 0);
  }
}

import { turnBlocks } from '../../fv/flow/turned-blocks.js';
import { clear, kernels } from '../../kernels/kernels.js';
import type { Coefficients } from '../../linear/sparsity.js';
import { FlowBlocks, STABILISATION } from '../flow/block-system.js';
import type { Stiffen } from '../flow/cell-forces.js';
import type { Flow } from './flow.js';

/**
 * Momentum and continuity in one block for each cell, with the flux that convects held still.
 *
 * A face's flux has a term in the cells' own net forces, which would widen the stencil. Their
 * momentum equations stand in for it. So the more that storage or pores resist, the more the flux
 * follows the pressure, and the less the cells.
 */
export class CoupledMatrix extends FlowBlocks {
  /** The velocity at each face for a unit force on its cells. */
  readonly mobilities: Float64Array;
  /** The share of a change in the cells' velocity that reaches each face. */
  private readonly passings: Float64Array;
  private readonly conductances: Float64Array;
  private readonly resistances: Float64Array;

  /** `area` is about that of all the faces. */
  constructor(
    private readonly flow: Flow,
    area: number,
  ) {
    const { mesh, faces, precision } = flow;
    super(mesh, mesh.dimensions + 1, area / (mesh.dimensions * mesh.totalCells), precision);
    [this.conductances, this.mobilities, this.passings] = [0, 1, 2].map(() => faces.newArray());
    this.resistances = mesh.newCellArray();
  }

  /** `falseRate` [1/s] holds the velocity back as a time step would. Collective. */
  assemble(falseRate: number, isShortStep: boolean): void {
    const { flow, resistances, passings } = this;
    const { mesh, storage, interpolation, momentum, faces } = flow;
    const { comm, volumes, cellCount, totalCells } = mesh;
    const { stiffnesses, inertias, drags } = interpolation.resistances;
    kernels.combine(resistances, 1, stiffnesses, storage.rate, inertias, resistances.length);
    this.units.stiffness =
      comm.sum(kernels.dot(resistances, momentum.volumes, cellCount)) / totalCells;
    kernels.findMobilities(
      this.mobilities,
      passings,
      stiffnesses,
      resistances,
      drags,
      ...faces.all,
    );
    kernels.combine(
      resistances,
      1 / STABILISATION,
      stiffnesses,
      storage.rate,
      inertias,
      resistances.length,
    );
    interpolation.findConductances(this.conductances, resistances);

    momentum.withMatrix(storage.rate, isShortStep, (matrix) => {
      kernels.combine(
        matrix.diagonal,
        1,
        matrix.diagonal,
        falseRate * flow.density,
        volumes,
        cellCount,
      );
      this.couple(matrix);
    });
  }

  private couple(momentumMatrix: Coefficients): void {
    const { A, size, flow, conductances, passings } = this;
    const { diagonal, upper, lower } = A.entries;
    const { mesh, faces, momentum, pores } = flow;
    const { inner, boundary, cellCount, dimensions: p } = mesh;
    const { stiffness, area } = this.units;
    const perConductance = stiffness / area ** 2;

    clear(diagonal);
    this.setStiffnesses(0, p, momentumMatrix.diagonal);
    A.kernels.coupleFaces(
      diagonal,
      upper,
      lower,
      size,
      0,
      p,
      momentumMatrix.upper,
      momentumMatrix.lower,
      1 / stiffness,
      conductances,
      perConductance,
      mesh.innerGeometry.areas,
      1 / area,
      pores?.porosities,
      passings,
      ...faces.inner,
      cellCount,
    );
    for (const f of faces.open) {
      const P = boundary.owner[f];
      const face = inner.count + f;
      const passing =
        passings[face] - faces.reaches[face] * this.mobilities[face] * flow.openPressures.slopes[f];
      for (let axis = 0; axis < p; axis++) {
        const outward = boundary.areas[3 * f + axis] / area;
        this.add(P, axis, p, -(pores?.porosities[P] ?? 1) * outward);
        this.add(P, p, axis, passing * outward);
      }
      this.add(P, p, p, perConductance * conductances[face]);
    }
    this.keepRegular(flow.enclosures);
    const stiffen: Stiffen = (cell, row, column, value) =>
      this.add(cell, row, column, value / stiffness);
    momentum.linearise(stiffen, flow.time);
    flow.driving.drag?.linearise(stiffen, momentum.volumes);
    turnBlocks(A.entries, size, flow.velocity);
  }
}

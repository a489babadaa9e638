import { turnBlocks } from '../../fv/flow/turned-blocks.js';
import { skewedCellsOf } from '../../fv/gradients/smoothed-gradient.js';
import { clear, kernels, type Vector } from '../../kernels/kernels.js';
import type { Coefficients } from '../../linear/sparsity.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { dot } from '../../mesh/vectors.js';
import { FlowBlocks, STABILISATION } from '../flow/block-system.js';
import type { Stiffen } from '../flow/cell-forces.js';
import type { BuoyantCoupling } from './buoyant-coupling.js';
import type { Flow } from './flow.js';

/** Skewed cells converge in fewer iterations with less `STABILISATION`. */
const ON_TETRAHEDRA = 1.3;

/** The geometric mean over the inner faces, which a stretched cell's long sides cannot swamp. Collective. */
function typicalArea(mesh: Subdomain): number {
  const {
    comm,
    inner,
    innerGeometry: { areas },
    dimensions,
  } = mesh;
  const sums = new Float64Array(2);
  for (let f = 0; f < inner.count; f++) {
    const square = dot(areas, f, areas, f);
    if (square === 0) continue;
    sums[0] += 0.5 * Math.log(square);
    sums[1]++;
  }
  comm.sumEach(sums);
  return Math.exp(sums[0] / sums[1]) || mesh.totalVolume() ** (1 - 1 / dimensions);
}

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
  private readonly stabilisation: number;

  constructor(
    private readonly flow: Flow,
    readonly buoyancy?: BuoyantCoupling,
  ) {
    const { mesh, faces, precision } = flow;
    super(mesh, mesh.dimensions + (buoyancy ? 2 : 1), typicalArea(mesh), precision);
    [this.conductances, this.mobilities, this.passings] = [0, 1, 2].map(() => faces.newArray());
    this.resistances = mesh.newCellArray();
    const skewed = skewedCellsOf(mesh);
    const share = skewed ? mesh.comm.sum(kernels.sum(skewed, mesh.cellCount)) / mesh.totalCells : 0;
    this.stabilisation = STABILISATION + share * (ON_TETRAHEDRA - STABILISATION);
  }

  /** `falseRate` [1/s] holds the velocity back as a time step would. `speed` is a typical one. Collective. */
  assemble(falseRate: number, isShortStep: boolean, speed: number): void {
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
      1 / this.stabilisation,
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
    this.buoyancy?.assemble(this, this.conductances, speed);
  }

  private couple(momentumMatrix: Coefficients): void {
    const { A, size, flow, conductances, passings } = this;
    const { diagonal, upper, lower } = A.entries;
    const { mesh, faces, momentum, pores } = flow;
    const { inner, boundary, cellCount, dimensions } = mesh;
    const p = size - 1;
    const { stiffness, area } = this.units;
    const perConductance = stiffness / area ** 2;

    clear(diagonal);
    this.setStiffnesses(0, dimensions, momentumMatrix.diagonal);
    A.kernels.coupleFaces(
      diagonal,
      upper,
      lower,
      size,
      0,
      dimensions,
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
        passings[face] -
        faces.areaOverDistance[face] * this.mobilities[face] * flow.openPressures.slopes[f];
      for (let axis = 0; axis < dimensions; axis++) {
        const outward = boundary.areas[3 * f + axis] / area;
        this.add(P, axis, p, -(pores?.porosities[P] ?? 1) * outward);
        this.add(P, p, axis, passing * outward);
      }
      this.add(P, p, p, perConductance * conductances[face]);
    }
    this.findWallFriction();
    this.keepRegular(flow.enclosures);
    const stiffen: Stiffen = (cell, row, column, value) =>
      this.add(cell, row, column, value / stiffness);
    momentum.linearise(stiffen, flow.time);
    flow.driving.drag?.linearise(stiffen, momentum.volumes);
    turnBlocks(A.entries, size, flow.velocity);
  }

  /** Multigrid has to tell this from the rest of the diagonal. */
  private findWallFriction(): void {
    const { mesh, velocity } = this.flow;
    const { diffusion } = velocity.components[0];
    const walls = this.A.entries.walls as Vector;
    clear(walls);
    for (let f = 0; f < mesh.boundary.count; f++) {
      const friction = diffusion.boundaryGrip(f) * diffusion.conductance(mesh.inner.count + f);
      walls[mesh.boundary.owner[f]] += friction / this.units.stiffness;
    }
  }
}

import { inCells, inCellsAndHalo, sumOfCells, onFaces } from '../../../fv/fields/formulas.js';
import { FlowBlocks, STABILISATION } from '../../../fv/flow/block-system.js';
import { turnBlocks } from '../../../fv/flow/turned-blocks.js';
import { skewedCellsOf } from '../../../fv/gradients/smoothed-gradient.js';
import type { AddToBlock } from '../../../fv/vector-equation.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import { dot } from '../../../mesh/vectors.js';
import { countFrom } from '../../../support/count-from.js';
import type { Compression } from '../compressible/compression.js';
import type { BuoyantCoupling } from './buoyant-coupling.js';
import type { OneFluid } from './one-fluid.js';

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
  private readonly velocityShares: Float64Array;
  private readonly conductances: Float64Array;
  private readonly resistances: Float64Array;
  private readonly stabilisation: number;

  constructor(
    private readonly flow: OneFluid,
    readonly buoyancy?: BuoyantCoupling,
  ) {
    const { mesh, faces, precision } = flow;
    super(mesh, mesh.dimensions + (buoyancy ? 2 : 1), typicalArea(mesh), precision);
    [this.conductances, this.mobilities, this.velocityShares] = [0, 1, 2].map(() =>
      faces.newArray(),
    );
    this.resistances = mesh.newCellArray();
    const skewed = skewedCellsOf(mesh);
    const share = skewed ? sumOfCells(mesh)`${skewed}` / mesh.totalCells : 0;
    this.stabilisation = STABILISATION + share * (ON_TETRAHEDRA - STABILISATION);
  }

  /** `falseRate` [1/s] holds the velocity back as a time step would. `speed` is a typical one. Collective. */
  assemble(falseRate: number, isShortStep: boolean, speed: number): void {
    const { flow, resistances, conductances, velocityShares, mobilities } = this;
    const { mesh, faces, fluid, rate, pores, openPressures, compression } = flow;
    const { interpolation, velocity, density } = fluid;
    const { diagonals, inertias } = interpolation.resistances;
    inCellsAndHalo(mesh)`${resistances} = ${diagonals} + ${rate} * ${inertias}`;
    this.units.diagonal = sumOfCells(mesh)`${resistances} * ${fluid.volumes}` / mesh.totalCells;
    interpolation.findMobilities(mobilities, velocityShares, resistances);
    inCellsAndHalo(
      mesh,
    )`${resistances} = ${1 / this.stabilisation} * ${diagonals} + ${rate} * ${inertias}`;
    interpolation.findConductances(conductances, resistances);
    for (const f of faces.open) {
      const face = mesh.inner.count + f;
      velocityShares[face] -=
        faces.areaOverDistance[face] * mobilities[face] * openPressures.slopes[f];
    }

    compression?.weigh(conductances);
    if (compression) onFaces(mesh)`${velocityShares} *= ${compression.faceDensities}`;
    this.clear('diagonal', 'walls');
    flow.withMomentumMatrix(isShortStep, (matrix) => {
      inCells(
        mesh,
      )`${matrix.diagonal} += ${falseRate * density} * ${fluid.relativeDensity} * ${mesh.volumes}`;
      const fractions = pores?.porosities;
      this.addPhase(0, matrix, {
        faces,
        velocityShares,
        fractions,
        conductances: { values: conductances, open: faces.open },
      });
    });
    this.addWallFriction();
    if (compression) this.addCompression(compression, rate + falseRate);
    this.keepRegular(flow.continuity.enclosures);
    const addToBlock: AddToBlock = (cell, row, column, value) =>
      this.add(cell, row, column, value / this.units.diagonal);
    fluid.momentum.equation.linearise(addToBlock);
    flow.driving.drag?.linearise(addToBlock);
    turnBlocks(this.A.entries, this.size, velocity);
    this.buoyancy?.assemble(this, conductances, speed);
  }

  /** An outlet whose pressure follows its cell pushes on nothing, and a supersonic inlet does. */
  private addCompression(compression: Compression, rate: number): void {
    const { mesh, patches } = this.flow;
    const { areas, owner } = mesh.boundary;
    const { area, diagonal } = this.units;
    const axes = [...countFrom(0, mesh.dimensions)];
    const push = (f: number, sign: number): void =>
      axes.forEach((axis) =>
        this.add(owner[f], axis, this.size - 1, (sign * areas[3 * f + axis]) / area),
      );
    compression.linearise(rate);
    this.addCompressibility(compression.compressibility, mesh);
    for (const [f, slope] of compression.outlets.followers) {
      push(f, 1);
      for (const i of axes)
        for (const j of axes)
          this.add(owner[f], i, j, (slope * areas[3 * f + i] * areas[3 * f + j]) / diagonal);
    }
    mesh.boundary.patches.forEach(({ start, end }, k) => {
      for (let f = start; patches[k].inletPressure !== undefined && f < end; f++) push(f, -1);
    });
  }

  /** Multigrid has to tell this from the rest of the diagonal. */
  private addWallFriction(): void {
    const { mesh, velocity } = this.flow.fluid;
    const { diffusion } = velocity.components[0];
    const { walls = [] } = this.A.entries;
    for (let f = 0; f < mesh.boundary.count; f++) {
      const friction = diffusion.boundaryGrip(f) * diffusion.conductance(mesh.inner.count + f);
      walls[mesh.boundary.owner[f]] += friction / this.units.diagonal;
    }
  }
}

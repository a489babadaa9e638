import type { BlockSolver, FlowBlocks } from '../../../fv/flow/block-system.js';
import { GRADIENT_WIDTH } from '../../../fv/gradients/cell-gradients.js';
import type { MeshPart } from '../../../mesh/part.js';
import { dot } from '../../../mesh/vectors.js';
import type { TransportedScalar } from '../transported-scalar.js';
import type { OneFluid } from './one-fluid.js';

/**
 * The fluid's temperature as one more unknown of the coupled solver's blocks, after the velocity.
 * Buoyancy is then implicit, and so is the lifting of a stable stratification, which otherwise
 * limits the step to the period of its gravity waves. An unstable stratification stays explicit:
 * it would make the matrix indefinite, and the iteration is meant to leave it. Collective.
 */
export class BuoyantCoupling {
  /** The unknown is the change in temperature over `change` [K s/m], and its rows are divided by `row` [W/K]. */
  private units = { change: 1, row: 1 };
  private readonly forces: Float64Array;

  /** `lift` is −ρβg [N/(m³ K)]. */
  constructor(
    private readonly flow: OneFluid,
    private readonly fluid: MeshPart,
    private readonly temperature: TransportedScalar,
    private readonly lift: Float64Array,
  ) {
    this.forces = flow.mesh.newCellArray();
  }

  /** `speed` is that which counts as much as the temperature's range [m/s]. */
  assemble(blocks: FlowBlocks, conductances: Float64Array, speed: number): void {
    this.units.change = (this.temperature.range || 1) / (speed || 1);
    this.addTransport(blocks);
    this.addStratification(blocks);
    this.addLift(blocks, conductances);
    this.addOutletHeads(blocks, conductances);
  }

  /** The leftover heat, scaled as the blocks scale a force. */
  residual({ units }: FlowBlocks): Float64Array {
    const { fluid, forces, temperature } = this;
    const scale = units.diagonal / (this.units.row * this.units.change);
    for (let P = 0; P < fluid.mesh.cellCount; P++)
      forces[P] = scale * temperature.residual[fluid.wholeCell(P)];
    return forces;
  }

  /** Adds the change that `solver` has found. Solids are left to the temperature's own solver. */
  correct(solver: BlockSolver, tolerance: number): void {
    const { fluid, forces: changes, temperature, flow } = this;
    const { values } = temperature.field;
    solver.addUnknown(changes.fill(0), flow.mesh.dimensions, solver.speed * this.units.change);
    for (let P = 0; P < fluid.mesh.cellCount; P++) values[fluid.wholeCell(P)] += changes[P];
    temperature.changed();
    temperature.isCorrected = fluid.isWhole;
    if (fluid.isWhole) return;
    flow.updateFlux();
    temperature.measure(tolerance);
  }

  /** Convection, conduction and the false time step, with the solids' temperatures held still. */
  private addTransport(blocks: FlowBlocks): void {
    const { fluid } = this;
    const { comm, inner, cellCount, totalCells, dimensions: T } = fluid.mesh;
    this.temperature.withMatrix(({ diagonal, upper, lower }) => {
      let sum = 0;
      for (let P = 0; P < cellCount; P++) sum += diagonal[fluid.wholeCell(P)];
      const unit = (this.units.row = comm.sum(sum) / totalCells);
      for (let P = 0; P < cellCount; P++) blocks.add(P, T, T, diagonal[fluid.wholeCell(P)] / unit);
      for (let f = 0; f < inner.count; f++) {
        const face = fluid.wholeFace(f);
        blocks.setAcross(f, T, T, upper[face] / unit, lower[face] / unit);
      }
    });
  }

  /** ρc u′·∇T, for the stable, vertical part of ∇T. */
  private addStratification(blocks: FlowBlocks): void {
    const { fluid, lift, units } = this;
    const { volumes, cellCount, dimensions: T } = fluid.mesh;
    const {
      terms: { diffusion, factor },
      field,
    } = this.temperature;
    const gradients = diffusion.smoothedGradients();
    const square = dot(lift, 0, lift, 0) || 1;
    for (let P = 0; P < cellCount; P++) {
      const at = GRADIENT_WIDTH * fluid.wholeCell(P);
      // A compressible fluid cools as it rises, at the adiabatic lapse rate βTg / c.
      const lapse = this.flow.compression
        ? (field.values[fluid.wholeCell(P)] * square) / factor
        : 0;
      const rise =
        lapse + gradients[at] * lift[0] + gradients[at + 1] * lift[1] + gradients[at + 2] * lift[2];
      const carried =
        (factor * volumes[P] * Math.max(0, rise)) / (square * units.row * units.change);
      for (let axis = 0; axis < T; axis++) blocks.add(P, T, axis, carried * lift[axis]);
    }
  }

  /**
   * The lift's work across each face takes the place of a difference in pressure, in momentum and
   * in continuity alike, so that a hydrostatic change moves nothing.
   */
  private addLift(blocks: FlowBlocks, conductances: Float64Array): void {
    const { faces } = this.flow;
    const { inner, boundary, cellCount, dimensions: T } = faces.mesh;
    const { size, A, units } = blocks;
    const { upper, lower } = A.entries;
    const p = T + 1;
    const d = new Float64Array(3);
    const workAcross = (face: number): number => {
      faces.wayAcross(d, face);
      return (dot(this.lift, 0, d, 0) * this.units.change * units.area) / units.diagonal;
    };
    for (let f = 0; f < inner.count; f++) {
      const half = 0.5 * workAcross(f);
      for (let row = 0; row < size; row++) {
        if (row === T) continue;
        const ofPressure = (f * size + p) * size + row;
        const [forward, backward] = [-half * upper[ofPressure], half * lower[ofPressure]];
        blocks.setAcross(f, row, T, forward, backward);
        blocks.add(inner.owner[f], row, T, forward);
        if (inner.neighbour[f] < cellCount) blocks.add(inner.neighbour[f], row, T, backward);
      }
    }
    for (const f of faces.open) {
      const P = boundary.owner[f];
      const work = workAcross(inner.count + f);
      blocks.add(
        P,
        p,
        T,
        (work * conductances[inner.count + f] * units.diagonal) / units.area ** 2,
      );
      for (let axis = 0; axis < T; axis++)
        blocks.add(P, axis, T, (-work * boundary.areas[3 * f + axis]) / units.area);
    }
  }

  /** An outlet's pressure follows the temperature of all the faces above it. */
  private addOutletHeads({ A, size, units }: FlowBlocks, conductances: Float64Array): void {
    const { faces, openPressures, mesh, driving } = this.flow;
    const { inner, boundary, dimensions: T } = mesh;
    const { weight } = driving;
    if (!weight || openPressures.isEmpty) return;
    const perUnknown = dot(this.lift, 0, weight.down, 0) * this.units.change;
    const heads = new Float64Array(boundary.count);
    A.addFarProduct = (out, x) => {
      for (const f of faces.open) heads[f] = 0;
      openPressures.addHeads(
        weight.down,
        (f) => perUnknown * x[size * boundary.owner[f] + T],
        heads,
      );
      for (const f of faces.open) {
        const row = size * boundary.owner[f];
        for (let axis = 0; axis < T; axis++)
          out[row + axis] += (heads[f] * boundary.areas[3 * f + axis]) / units.diagonal;
        out[row + T + 1] -= (heads[f] * conductances[inner.count + f]) / units.area;
      }
    };
  }
}

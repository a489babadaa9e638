import { inCells, sumOver, withScratch } from '../../../fv/fields/formulas.js';
import { FlowBlocks, STABILISATION } from '../../../fv/flow/block-system.js';
import { turnBlocks } from '../../../fv/flow/turned-blocks.js';
import { SINGLE } from '../../../linear/precision.js';
import type { FaceBalance } from './face-balance.js';
import type { MixturePhase } from './mixture-phase.js';
import type { Mixture } from './mixture.js';

/** Drag beyond this many times a phase's own diagonal would leave none of that in single precision. */
const STRONGEST_DRAG = 1e6;
/** Shear between fluids below this share of a typical diagonal is left to the outer iteration. */
const NEGLIGIBLE_SHEAR = 1e-3;

/** One block for each cell: the velocity of each phase, any further unknowns, and the pressure. */
export class CoupledMatrix extends FlowBlocks {
  /** `area` is about that of a face. */
  constructor(
    private readonly mixture: Mixture,
    private readonly balance: FaceBalance,
    area: number,
    further: number,
  ) {
    const { mesh, phases } = mixture;
    super(mesh, phases.length * mesh.dimensions + further + 1, area, SINGLE);
  }

  /** The further rows get the outflows of the phases that are `balanced`. Collective. */
  assemble(balanced: readonly MixturePhase[] = []): void {
    const { balance, units } = this;
    const { mesh, phases, rate, continuity } = this.mixture;
    const diagonalOf = ({ interpolation: { resistances }, volumes }: MixturePhase): number =>
      sumOver(
        mesh.cellCount,
      )`(${resistances.diagonals} + ${rate} * ${resistances.inertias}) * ${volumes}`;
    units.diagonal =
      mesh.comm.sum(phases.reduce((sum, phase) => sum + diagonalOf(phase), 0)) / mesh.totalCells;
    balance.prepare(1 / STABILISATION);

    this.clear('diagonal', 'upper', 'lower');
    phases.forEach((_, k) => withScratch(() => this.addMomentum(k, balanced)));
    if (continuity.compressibility) this.addCompressibility(continuity.compressibility, mesh);
    this.keepRegular(continuity.enclosures);
    this.addPairs();
    this.addShear();
  }

  private addMomentum(k: number, balanced: readonly MixturePhase[]): void {
    const { size, balance, units } = this;
    const {
      mesh,
      phases,
      rate,
      faces: { open, areaOverDistance },
    } = this.mixture;
    const phase = phases[k];
    const {
      faces,
      volumes,
      poreDrag,
      momentum: { equation },
    } = phase;
    const first = k * mesh.dimensions;
    const fractions = mesh.newCellArray();
    inCells(mesh)`${fractions} = ${volumes} / ${mesh.volumes}`;
    const velocityShares = this.findVelocityShares(phase, balance.mobilities[k]);
    const conductances = k === 0 ? { values: balance.conductances, open } : undefined;
    equation.withMatrix(rate, (matrix) => {
      if (poreDrag) inCells(mesh)`${matrix.diagonal} += ${volumes} * ${poreDrag.cells}`;
      this.addPhase(first, matrix, { faces, fractions, velocityShares, conductances });
    });
    balanced.forEach((carried, j) => {
      // Drag is symmetric, so `carried` answers to a force on this phase as this does to one on that.
      const answers = phases.map(() => faces.newArray());
      balance.respond(answers, (other) => (other === carried ? areaOverDistance : 0));
      this.addOutflows(size - 1 - balanced.length + j, first, {
        faces,
        velocityShares: this.findVelocityShares(phase, answers[k]),
      });
    });
    equation.linearise((cell, row, column, value) =>
      this.add(cell, first + row, first + column, value / units.diagonal),
    );
    turnBlocks(this.A.entries, size, phase.velocity, first);
  }

  /** A new array of the share of a change in a phase's cell velocities that reaches a flux. */
  private findVelocityShares(phase: MixturePhase, mobilities: Float64Array): Float64Array {
    const { faces } = this.mixture;
    const { areaOverDistance, count } = faces;
    const shares = faces.newArray();
    phase.interpolation.faces.interpolate(shares, phase.interpolation.resistances.diagonals);
    for (let f = 0; f < count; f++)
      shares[f] *=
        (phase.faceFraction[f] * mobilities[f]) / (STABILISATION * areaOverDistance[f]) || 0;
    return shares;
  }

  /** The stress across an interface ties each fluid in one cell to each in the next. */
  private addShear(): void {
    const { mesh, phases, viscousFluids, shear } = this.mixture;
    const { inner, dimensions } = mesh;
    for (let f = 0; shear && f < inner.count; f++) {
      const entry = -shear.conductances[f] / this.units.diagonal;
      if (entry > -NEGLIGIBLE_SHEAR) continue;
      const [P, N] = [inner.owner[f], inner.neighbour[f]];
      for (const pushed of viscousFluids) {
        for (const pushing of viscousFluids) {
          const [own, other] = [pushed.regularisedFraction, pushing.regularisedFraction];
          const [row, column] = [pushed, pushing].map(
            (phase) => phases.indexOf(phase) * dimensions,
          );
          for (let axis = 0; axis < dimensions; axis++)
            this.addAcross(
              f,
              row + axis,
              column + axis,
              entry * own[P] * other[N],
              entry * own[N] * other[P],
            );
        }
      }
    }
  }

  private addPairs(): void {
    const { size } = this;
    const { mesh, pairs, rate, volumes } = this.mixture;
    const { cellCount, dimensions } = mesh;
    const { diagonal } = this.A.entries;
    for (const { members, drag, slope, virtualMass } of pairs.map((pair) => pair.inCells)) {
      const [own, other] = members.map((k) => k * dimensions);
      for (let P = 0; P < cellCount; P++) {
        const at = P * size * size;
        const most =
          STRONGEST_DRAG *
          Math.max(diagonal[at + own * (size + 1)], diagonal[at + other * (size + 1)]);
        const coefficient = Math.min(
          most,
          (volumes[P] * (drag[P] + slope[P] + rate * (virtualMass?.[P] ?? 0))) /
            this.units.diagonal,
        );
        for (let k = own, l = other; k < own + dimensions; k++, l++) {
          diagonal[at + k * size + k] += coefficient;
          diagonal[at + l * size + l] += coefficient;
          diagonal[at + k * size + l] -= coefficient;
          diagonal[at + l * size + k] -= coefficient;
        }
      }
    }
  }
}

import { turnBlocks } from '../../fv/flow/turned-blocks.js';
import { withScratch } from '../../kernels/arena.js';
import { clear, kernels, SINGLE } from '../../kernels/kernels.js';
import { FlowBlocks, STABILISATION } from '../flow/block-system.js';
import type { FaceBalance } from './face-balance.js';
import type { Mixture } from './mixture.js';
import type { PhaseMomentum } from './momentum.js';
import type { Phase } from './phase.js';

/** Drag beyond this many times a phase's own diagonal would leave none of that in single precision. */
const STRONGEST_LINK = 1e6;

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
  assemble(balanced: readonly Phase[] = []): void {
    const { A, size, balance, units } = this;
    const { mesh, momenta, faces, rate, enclosures } = this.mixture;
    const { inner, boundary, cellCount } = mesh;
    const stiffnessOf = ({ phase, volumes }: PhaseMomentum): number =>
      kernels.dot(phase.interpolation.resistances.stiffnesses, volumes, cellCount) +
      rate * phase.setting.density * kernels.sum(volumes, cellCount);
    units.stiffness =
      mesh.comm.sum(momenta.reduce((sum, own) => sum + stiffnessOf(own), 0)) / mesh.totalCells;
    balance.prepare(1 / STABILISATION);

    Object.values(A.entries).forEach(clear);
    momenta.forEach((momentum, k) => withScratch(() => this.addPhase(momentum, k, balanced)));
    const perConductance = units.stiffness / units.area ** 2;
    for (const f of faces.open)
      this.add(
        boundary.owner[f],
        size - 1,
        size - 1,
        perConductance * balance.conductances[inner.count + f],
      );
    this.keepRegular(enclosures);
    this.addPairs();
  }

  private addPhase(momentum: PhaseMomentum, k: number, balanced: readonly Phase[]): void {
    const { A, size, balance } = this;
    const { stiffness, area } = this.units;
    const { mesh, faces, presences, velocity } = momentum.phase;
    const { boundary, cellCount, dimensions } = mesh;
    const { diagonal, upper, lower } = A.entries;
    const [first, p] = [k * dimensions, size - 1];
    const passings = this.findPassings(momentum.phase, balance.mobilities[k]);

    momentum.withMatrix(this.mixture.rate, (own) => {
      this.setStiffnesses(first, dimensions, own.diagonal);
      A.kernels.coupleFaces(
        diagonal,
        upper,
        lower,
        size,
        first,
        dimensions,
        own.upper,
        own.lower,
        1 / stiffness,
        k === 0 ? balance.conductances : undefined,
        stiffness / area ** 2,
        this.mixture.areas,
        1 / area,
        presences,
        passings,
        ...faces.inner,
        cellCount,
      );
    });
    for (const f of faces.open) {
      const P = boundary.owner[f];
      for (let axis = 0; axis < dimensions; axis++)
        this.add(P, first + axis, p, -presences[P] * (boundary.areas[3 * f + axis] / area));
    }
    this.addOpenOutflows(p, k, passings);
    balanced.forEach((phase, j) => this.addOutflow(p - balanced.length + j, phase, k));
    momentum.linearise((cell, row, column, value) =>
      this.add(cell, first + row, first + column, value / stiffness),
    );
    turnBlocks(A.entries, size, velocity, first);
  }

  /** How the outflow of `carried` answers to the velocity of phase k, which drags it along. */
  private addOutflow(row: number, carried: Phase, k: number): void {
    const { A, size, units } = this;
    const {
      mesh,
      phases,
      areas,
      faces: { areaOverDistance },
    } = this.mixture;
    const { faces } = phases[k];
    const { cellCount, dimensions } = mesh;
    const { diagonal, upper, lower } = A.entries;
    const first = k * dimensions;
    // Drag is symmetric, so that is how phase k answers to a push on the other.
    const answers = phases.map(() => faces.newArray());
    this.balance.respond(answers, (phase) => (phase === carried ? areaOverDistance : undefined));
    const passings = this.findPassings(phases[k], answers[k]);
    const across = [areas, 1 / units.area, passings, ...faces.inner, cellCount] as const;
    A.kernels.coupleOutflows(diagonal, upper, lower, size, row, first, dimensions, ...across);
    this.addOpenOutflows(row, k, passings);
  }

  private addOpenOutflows(row: number, k: number, passings: Float64Array): void {
    const { inner, boundary, dimensions } = this.mixture.mesh;
    for (const f of this.mixture.phases[k].faces.open) {
      for (let axis = 0; axis < dimensions; axis++) {
        const outward = boundary.areas[3 * f + axis] / this.units.area;
        this.add(
          boundary.owner[f],
          row,
          k * dimensions + axis,
          passings[inner.count + f] * outward,
        );
      }
    }
  }

  /** A new array of the share of a change in a phase's cell velocities that reaches a flux. */
  private findPassings(phase: Phase, mobilities: Float64Array): Float64Array {
    const { faces } = this.mixture;
    const { areaOverDistance, count } = faces;
    const passings = faces.newArray();
    faces.interpolate(passings, phase.interpolation.resistances.stiffnesses);
    for (let f = 0; f < count; f++)
      passings[f] *=
        (phase.facePresences[f] * mobilities[f]) / (STABILISATION * areaOverDistance[f]) || 0;
    return passings;
  }

  private addPairs(): void {
    const { size } = this;
    const { mesh, pairs, rate } = this.mixture;
    const { cellCount, volumes, dimensions } = mesh;
    const { diagonal } = this.A.entries;
    for (const { members, drags, masses } of pairs) {
      const [own, other] = members.map((k) => k * dimensions);
      for (let P = 0; P < cellCount; P++) {
        const at = P * size * size;
        const most =
          STRONGEST_LINK *
          Math.max(diagonal[at + own * (size + 1)], diagonal[at + other * (size + 1)]);
        const link = Math.min(
          most,
          (volumes[P] * (drags[P] + rate * (masses?.cells[P] ?? 0))) / this.units.stiffness,
        );
        for (let k = own, l = other; k < own + dimensions; k++, l++) {
          diagonal[at + k * size + k] += link;
          diagonal[at + l * size + l] += link;
          diagonal[at + k * size + l] -= link;
          diagonal[at + l * size + k] -= link;
        }
      }
    }
  }
}

import { GRADIENT_WIDTH } from '../../fv/gradients/cell-gradients.js';
import { PartialElimination } from '../../fv/phases/partial-elimination.js';
import { Reconstruction } from '../../fv/phases/reconstruction.js';
import { withScratch } from '../../kernels/arena.js';
import { clear, kernels } from '../../kernels/kernels.js';
import type { Mixture } from './mixture.js';

/** An array for each phase and then for each component. */
export type Vectors = readonly (readonly Float64Array[])[];

/**
 * The momentum of all phases in each cell. A cell takes its forces from its faces, so whatever
 * balances there balances here, across any jump. It adds only the drag and virtual mass of v, the
 * part of its velocity that the fluxes do not show. Methods are collective.
 */
export class CellBalance {
  readonly reconstruction: Reconstruction;
  readonly system: PartialElimination;
  /** For each phase, what resists a change of its velocity: for unit volume of it, and of the mixture. */
  private readonly resistances: readonly Float64Array[];
  private readonly grounds: readonly Float64Array[];

  constructor(private readonly mixture: Mixture) {
    const { mesh, phases } = mixture;
    this.reconstruction = new Reconstruction(mesh);
    this.system = new PartialElimination(phases.length, mesh.cellCount);
    [this.resistances, this.grounds] = [0, 1].map(() => phases.map(() => mesh.newCellArray()));
  }

  newVectors(): Vectors {
    const { mesh, phases } = this.mixture;
    return phases.map(({ velocities }) => velocities.map(() => mesh.newCellArray()));
  }

  /** As for the faces. */
  prepare(stiffness: number): void {
    const { system, resistances, grounds } = this;
    const { mesh, phases, pairs, rate } = this.mixture;
    phases.forEach(({ interpolation, presences }, k) => {
      const { stiffnesses, inertias } = interpolation.resistances;
      kernels.combine(resistances[k], stiffness, stiffnesses, rate, inertias, mesh.cellCount);
      kernels.multiplyAndDot(grounds[k], presences, resistances[k], mesh.cellCount);
    });
    system.reset(grounds);
    for (const { members, drags, masses } of pairs) {
      system.link(...members, 1, drags);
      if (masses) system.link(...members, rate, masses.cells);
    }
    system.factor();
  }

  /** Corrects the velocities and their net gradients, for the present fluxes and net rises. */
  correct(): void {
    const { mesh, phases } = this.mixture;
    const { cellCount } = mesh;
    withScratch(() => {
      const gradients = phases.map(({ netGradients }) => netGradients);
      const pushes = this.newVectors();
      const unseen = this.compare(
        pushes,
        gradients,
        phases.map(({ netRises }) => netRises),
      );
      for (let axis = 0; axis < mesh.dimensions; axis++) {
        const x = pushes.map((push) => push[axis]);
        x.forEach((push, k) =>
          kernels.addProduct(push, 1, this.grounds[k], unseen[k][axis], cellCount),
        );
        this.system.solve(x);
        phases.forEach(({ velocities }, k) => {
          kernels.combine(x[k], 1, x[k], -1, unseen[k][axis], cellCount);
          kernels.combine(velocities[axis], 1, velocities[axis], 1, x[k], cellCount);
          kernels.addProduct(gradients[k][axis], -1, this.resistances[k], x[k], cellCount);
        });
      }
    });
  }

  /** Sets `out` to the force that the demands leave on unit volume, with these `rises` on the faces. */
  findResiduals(out: Vectors, rises: readonly Float64Array[]): void {
    const { mesh, momenta, pairs, rate } = this.mixture;
    withScratch(() => {
      const unseen = this.compare(
        out,
        momenta.map(({ demands }) => demands),
        rises,
      );
      const slip = mesh.newCellArray();
      for (const { members, drags, masses } of pairs) {
        const [k, l] = members;
        for (let axis = 0; axis < mesh.dimensions; axis++) {
          kernels.combine(slip, 1, unseen[k][axis], -1, unseen[l][axis], mesh.cellCount);
          this.pull(out, members, axis, -1, drags, slip);
          if (masses) this.pull(out, members, axis, -rate, masses.cells, slip);
        }
      }
    });
  }

  /** Sets `out` to all the forces but those in proportion to v, and returns v in new arrays. */
  private compare(out: Vectors, gradients: Vectors, rises: readonly Float64Array[]): Vectors {
    const { mesh, momenta, phases, pairs, rate } = this.mixture;
    const { cellCount } = mesh;
    const unseen = this.newVectors();
    momenta.forEach((momentum, k) => {
      const { flux, velocities, presences } = momentum.phase;
      const gathered = momentum.gather(rises[k]);
      this.reconstruction.find(unseen[k], flux.values);
      velocities.forEach((velocity, axis) => {
        const force = out[k][axis];
        kernels.combine(unseen[k][axis], 1, velocity, -1, unseen[k][axis], cellCount);
        clear(force);
        kernels.addComponent(force, -1, gathered, axis, GRADIENT_WIDTH, cellCount);
        kernels.combine(force, 1, force, 1, gradients[k][axis], cellCount);
        kernels.multiplyAndDot(force, presences, force, cellCount);
      });
    });

    for (const { members, masses } of pairs) {
      if (!masses) continue;
      const [own, other] = members.map((k) => phases[k].trends);
      const [seen, slip] = [
        own.velocities.map(() => mesh.newCellArray()),
        phases[0].faces.newArray(),
      ];
      kernels.combine(slip, 1, own.flux.oldValue, -1, other.flux.oldValue, slip.length);
      this.reconstruction.find(seen, slip);
      seen.forEach((earlier, axis) => {
        kernels.combine(earlier, -1, earlier, 1, own.velocities[axis].oldValue, cellCount);
        kernels.combine(earlier, 1, earlier, -1, other.velocities[axis].oldValue, cellCount);
        this.pull(out, members, axis, rate, masses.cells, earlier);
      });
    }
    return unseen;
  }

  /** Adds scale × strength × slip to the first of a pair, and takes it from the second. */
  private pull(
    out: Vectors,
    [k, l]: readonly number[],
    axis: number,
    scale: number,
    strengths: Float64Array,
    slips: Float64Array,
  ): void {
    const { cellCount } = this.mixture.mesh;
    kernels.addProduct(out[k][axis], scale, strengths, slips, cellCount);
    kernels.addProduct(out[l][axis], -scale, strengths, slips, cellCount);
  }
}

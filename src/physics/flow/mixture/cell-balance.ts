import {
  derivative,
  inCells,
  onFaces,
  sumOver,
  withScratch,
  type Operand,
} from '../../../fv/fields/formulas.js';
import { PartialElimination } from '../../../fv/phases/partial-elimination.js';
import { Reconstruction } from '../../../fv/phases/reconstruction.js';
import type { Mixture } from './mixture.js';

/** An array for each phase and then for each component. */
export type Vectors = readonly (readonly Float64Array[])[];

/**
 * The momentum of all phases in each cell. A cell takes its forces from its faces, so whatever
 * balances there balances here, across any jump. It adds only the drag and virtual mass of v, the
 * part of its velocity that the fluxes do not show. With first-order reconstruction there is no such part:
 * the velocity is rebuilt from the fluxes alone (Liu and Wang, equation 21). Methods are collective.
 */
export class CellBalance {
  readonly system: PartialElimination;
  /** For each phase, this rank's sum of α V |Δu| in the last correction [m⁴/s]. */
  readonly changes: Float64Array;
  /** For each phase, what resists a change of its velocity, for unit volume of it [kg/(m³ s)]. */
  private readonly resistances: readonly Float64Array[];
  private readonly reconstruction: Reconstruction;
  private readonly isFirstOrder: boolean;

  constructor(private readonly mixture: Mixture) {
    const { mesh, phases } = mixture;
    this.isFirstOrder = mixture.settings.schemes.reconstruction === 'firstOrder';
    this.reconstruction = new Reconstruction(mesh);
    this.system = new PartialElimination(phases.length, mesh.cellCount);
    this.changes = new Float64Array(phases.length);
    this.resistances = phases.map(() => mesh.newCellArray());
  }

  newVectors(): Vectors {
    const { mesh, phases } = this.mixture;
    return phases.map(({ velocity }) => velocity.components.map(() => mesh.newCellArray()));
  }

  /** The resistance is inertia, and `share` of the diagonal: 0 if neighbours change alike, 1 if not at all. */
  prepare(share: number, shareOfGrains = share): void {
    const { system, resistances: r } = this;
    const { mesh, phases, pairs, rate } = this.mixture;
    phases.forEach(({ interpolation, regularisedFraction: alpha, poreDrag, isGranular }, k) => {
      const { diagonals, inertias } = interpolation.resistances;
      inCells(
        mesh,
      )`${r[k]} = ${isGranular ? shareOfGrains : share} * ${diagonals} + ${rate} * ${inertias};
        ${system.diagonals[k]} = ${alpha} * (${r[k]} + ${poreDrag?.cells ?? 0})`;
    });
    system.factor(
      pairs.map((pair) => pair.inCells),
      rate,
    );
  }

  /** Corrects the velocities and their net gradients, for the present fluxes and pressure jumps. */
  correct(): void {
    const { mesh, phases, volumes } = this.mixture;
    this.changes.fill(0);
    withScratch(() => {
      const forces = this.newVectors();
      const gradients = phases.map(({ net }) => net.inCells);
      const v = this.findForces(
        forces,
        gradients,
        phases.map(({ net }) => net.facePressureJump),
        1,
        this.resistances,
      );
      for (let axis = 0; axis < mesh.dimensions; axis++) {
        const x = forces.map((force) => force[axis]);
        if (!this.isFirstOrder) this.system.solve(x);
        phases.forEach(({ velocity, fraction }, k) => {
          this.changes[k] += sumOver(
            mesh.cellCount,
          )`${x[k]} = ${this.isFirstOrder ? 0 : x[k]} - ${v[k][axis]};
            ${velocity.values[axis]} += ${x[k]};
            ${gradients[k][axis]} -= ${this.resistances[k]} * ${x[k]};
            ${fraction.values} * ${volumes} * abs(${x[k]})`;
        });
      }
    });
  }

  /** Sets `out` to the force that is left on unit volume, by the phases' own terms and the `jumps` on the faces. */
  findResiduals(out: Vectors, momentumResiduals: Vectors, jumps: readonly Float64Array[]): void {
    const { mesh, phases, pairs, rate } = this.mixture;
    withScratch(() => {
      const v = this.findForces(
        out,
        momentumResiduals,
        jumps,
        -1,
        phases.map(({ poreDrag }) => poreDrag?.cells ?? 0),
      );
      if (this.isFirstOrder)
        phases.forEach(
          ({ regularisedFraction: alpha, interpolation: { resistances }, poreDrag }, k) =>
            v[k].forEach(
              (unseen, axis) =>
                inCells(
                  mesh,
                )`${out[k][axis]} = -${alpha} * (${resistances.diagonals} + ${rate} * ${resistances.inertias} + ${poreDrag?.cells ?? 0}) * ${unseen}`,
            ),
        );
      for (const {
        members: [k, l],
        drag,
        slope,
        virtualMass = 0,
      } of pairs.map((pair) => pair.inCells)) {
        for (let axis = 0; axis < mesh.dimensions; axis++) {
          const slip = v[k][axis];
          const other = v[l][axis];
          inCells(
            mesh,
          )`${out[k][axis]} -= (${drag} + ${slope} + ${rate} * ${virtualMass}) * (${slip} - ${other});
            ${out[l][axis]} += (${drag} + ${slope} + ${rate} * ${virtualMass}) * (${slip} - ${other})`;
        }
      }
    });
  }

  /** Sets `out` to α (gradient − that of the jumps + sign × resistance × v), and returns v in new arrays. */
  private findForces(
    out: Vectors,
    gradients: Vectors,
    jumps: readonly Float64Array[],
    sign: number,
    resistances: readonly Operand[],
  ): Vectors {
    const { mesh, phases } = this.mixture;
    const unseen = this.newVectors();
    phases.forEach(({ flux, velocity, net, interpolation, regularisedFraction: alpha }, k) => {
      const fitted = net.fitConservatively(jumps[k]);
      const slopes = this.isFirstOrder
        ? {
            gradients: velocity.components.map(({ diffusion }) => diffusion.smoothedGradients()),
            shares: interpolation.faces.all[0],
          }
        : undefined;
      this.reconstruction.find(unseen[k], flux.values, slopes);
      unseen[k].forEach((v, axis) => {
        inCells(mesh)`${v} = ${velocity.values[axis]} - ${v};
          ${out[k][axis]} = ${alpha} * (${gradients[k][axis]} - ${derivative(fitted, axis)} + ${sign} * ${resistances[k]} * ${v})`;
      });
    });
    this.addOldVirtualMass(out);
    return unseen;
  }

  /** The part of the virtual mass force that comes from the old slip in v. */
  private addOldVirtualMass(out: Vectors): void {
    const { mesh, faces, phases, pairs, rate } = this.mixture;
    for (const {
      members: [k, l],
      virtualMass,
    } of pairs.map((pair) => pair.inCells)) {
      if (!virtualMass) continue;
      const [own, other] = [phases[k].levels, phases[l].levels];
      const [forces, slip] = [own.velocities.map(() => mesh.newCellArray()), faces.newArray()];
      onFaces(mesh)`${slip} = ${own.flux.oldValue} - ${other.flux.oldValue}`;
      this.reconstruction.find(forces, slip);
      forces.forEach((force, axis) => {
        inCells(
          mesh,
        )`${force} = ${rate} * ${virtualMass} * (${own.velocities[axis].oldValue} - ${force} - ${other.velocities[axis].oldValue});
          ${out[k][axis]} += ${force}; ${out[l][axis]} -= ${force}`;
      });
    }
  }
}

import { findUpwindValues } from '../../../../fv/convection/linear-values.js';
import { FaceFlux } from '../../../../fv/fields/face-flux.js';
import {
  inCellsAndHalo,
  sumOfCells,
  sumInto,
  onFaces,
  inCells,
} from '../../../../fv/fields/formulas.js';
import type { State } from '../../../../fv/fields/state.js';
import { ViscousWork } from '../../../../fv/flow/viscous-work.js';
import { dot } from '../../../../mesh/vectors.js';
import { TRACE } from '../mixture-phase.js';
import type { MixtureParts } from '../parts.js';

/**
 * The work that the pressure does on each phase's enthalpy, and the dissipation. The dissipation is whatever the
 * mixture's balance of kinetic and potential energy lacks, so the total energy is conserved, across shocks
 * too. The fluids share it by their masses. Methods are collective.
 */
export class MechanicalEnergy {
  /** For each phase, what each cell's enthalpy gains [W]. */
  readonly works: readonly Float64Array[];
  /** The kinetic and potential energy, and the viscous work, that leave through each boundary face [W]. */
  readonly outflows: Float64Array;
  /** For each phase, ½u² in owned and halo cells [J/kg], and the same at the start of the step. */
  private readonly kinetic: readonly Record<'now' | 'old', Float64Array>[];
  private readonly viscous: readonly (ViscousWork | undefined)[];
  /** −g·x in owned and halo cells [J/kg]. */
  private readonly potentials: Float64Array;
  private gravity = '';

  constructor(
    private readonly mixture: MixtureParts & { readonly state: State },
    private readonly oldPressure: Float64Array,
  ) {
    const { mesh, phases, state } = mixture;
    this.works = phases.map(() => mesh.newOwnedArray());
    this.outflows = new Float64Array(mesh.boundary.count);
    this.kinetic = phases.map(({ name }) => {
      const now = mesh.newCellArray();
      return { now, old: state.add(`kineticEnergy.${name}`, now).oldValue };
    });
    this.viscous = phases.map(({ isFluid, setting, velocity, faces, viscosity }) =>
      isFluid && setting.viscosity ? new ViscousWork(velocity, faces, viscosity) : undefined,
    );
    this.potentials = mesh.newCellArray();
  }

  /** Follows the velocities and gravity. */
  update(): void {
    const { mesh, phases, pores, gravity } = this.mixture;
    phases.forEach(({ velocity }, k) => {
      const [u, v = 0, w = 0] = velocity.values;
      inCellsAndHalo(
        mesh,
      )`${this.kinetic[k].now} = 0.5 * (${u} ** 2 + ${v} ** 2 + ${w} ** 2) / ${pores?.porosities ?? 1} ** 2`;
    });
    if (this.gravity === gravity.vector.join()) return;
    this.gravity = gravity.vector.join();
    for (let P = 0; P < mesh.cellCount + mesh.haloCount; P++)
      this.potentials[P] = -dot(gravity.vector, 0, mesh.centres, P);
  }

  /** That of all phases in the mesh [J]. */
  total(): number {
    const { mesh, phases, volumes } = this.mixture;
    return phases.reduce(
      (sum, { density, content }, k) =>
        sum +
        density *
          sumOfCells(
            mesh,
          )`${volumes} * ${content.amount} * (${this.kinetic[k].now} + ${this.potentials})`,
      0,
    );
  }

  /** For a step of this `size`, once the masses have been convected. It leaves scratch arrays behind. */
  findWorks(size: number): void {
    const { mesh, phases, volumes: V, pressure } = this.mixture;
    const { works, outflows, potentials } = this;
    const [dissipation, fluids, whole, energies] = [0, 1, 2, 3].map(() => mesh.newCellArray());
    const flux = new FaceFlux(mesh);
    const p = pressure.values;
    this.update();
    outflows.fill(0);
    sumInto(
      whole.subarray(0, mesh.cellCount),
      phases.map(({ oldAmount }) => oldAmount),
    );

    phases.forEach(({ volumeFlux, content, density, velocity, oldAmount, isFluid }, k) => {
      const { now, old } = this.kinetic[k];
      // α Dp/Dt, upwinded as the enthalpy is.
      findUpwindValues(flux.values, p, volumeFlux);
      mesh.boundary.owner.forEach((P, f) => (flux.boundary[f] = p[P]));
      onFaces(mesh)`${flux.values} *= ${volumeFlux.values}`;
      flux.changed();
      inCells(mesh)`carried = ${flux.netOutflows()} - ${p} * ${volumeFlux.netOutflows()};
        ${works[k]} = carried + ${V} * (${oldAmount} / ${whole} + ${TRACE}) * (${p} - ${this.oldPressure}) / ${size};
        ${dissipation} -= carried`;

      inCellsAndHalo(mesh)`${energies} = ${now} + ${potentials}`;
      findUpwindValues(flux.values, energies, volumeFlux);
      mesh.boundary.owner.forEach((P, f) => {
        flux.boundary[f] = volumeFlux.boundary[f] < 0 ? potentials[P] : energies[P];
        for (let axis = 0; volumeFlux.boundary[f] < 0 && axis < mesh.dimensions; axis++)
          flux.boundary[f] += 0.5 * velocity.components[axis].diffusion.boundaryValue(f) ** 2;
      });
      onFaces(mesh)`${flux.values} *= ${density} * ${content.flux.values}`;
      this.viscous[k]?.addOutflows(flux.values, now);
      flux.changed();
      flux.boundary.forEach((outflow, f) => (outflows[f] += outflow));
      inCells(
        mesh,
      )`${dissipation} -= ${flux.netOutflows()} + ${density} * (${V} * ${content.oldAmount} * (${now} - ${old}) / ${size}
        + ${V} * ${content.gains ?? 0} * ${now} - ${energies} * ${content.flux.netOutflows()});
        ${fluids} += ${isFluid ? density : 0} * (max(0, ${content.oldAmount}) + ${TRACE})`;
    });
    phases.forEach(({ content, density, isFluid }, k) => {
      if (isFluid)
        inCells(
          mesh,
        )`${works[k]} += ${dissipation} * ${density} * (max(0, ${content.oldAmount}) + ${TRACE}) / ${fluids}`;
    });
  }
}

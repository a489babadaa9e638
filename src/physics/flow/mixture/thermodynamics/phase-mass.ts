import type { BoundaryCondition } from '../../../../fv/boundary-conditions.js';
import { findUpwindValues } from '../../../../fv/convection/linear-values.js';
import { onInnerFaces, inCells, release } from '../../../../fv/fields/formulas.js';
import { ScalarField } from '../../../../fv/fields/scalar-field.js';
import type { State } from '../../../../fv/fields/state.js';
import type { Sides, SidedValues } from '../../../../fv/phases/sided-values.js';
import type { EquationOfState } from '../../../models/state/equation-of-state.js';
import { ThermodynamicState } from '../../thermodynamics/thermodynamic-state.js';
import type { MixturePhase } from '../mixture-phase.js';
import type { MixtureParts } from '../parts.js';

/**
 * The mass of one phase, ∂(αρ)/∂t + ∇·(αρu) = Γ, with its temperature and its state. The fractions' scheme gives the
 * volume that crosses each face, and that carries the density upwind. Masses are kept over the reference
 * density, as volumes. Methods are collective.
 */
export class PhaseMass {
  readonly temperature: ScalarField;
  readonly state: ThermodynamicState;
  /** What a face's temperature has beyond the cell's upwind, for a flow out of its owner and out of its neighbour [K]. */
  readonly rises?: Sides;
  /** ρ and h of what enters each boundary face. */
  readonly entering: Record<'densities' | 'enthalpies', Float64Array>;
  readonly oldTemperature: Float64Array;
  /** The amount that convection alone leaves in each cell. */
  readonly carried: Float64Array;

  constructor(
    private readonly mixture: MixtureParts & { readonly state: State },
    readonly phase: MixturePhase,
    equation: EquationOfState,
    conditions: readonly BoundaryCondition[],
    private readonly sides?: SidedValues,
  ) {
    const { mesh, part, pressure, state } = mixture;
    const T = (this.temperature = new ScalarField(`temperature.${phase.name}`, mesh, conditions));
    this.state = new ThermodynamicState(part, equation, pressure, T, phase.variableDensity);
    this.oldTemperature = state.add(T.name, T.values, { owner: T }).oldValue;
    this.rises = sides?.newSides();
    const [densities, enthalpies] = [0, 1].map(() => new Float64Array(mesh.boundary.count));
    this.entering = { densities, enthalpies };
    this.carried = mesh.newOwnedArray();
  }

  /** Follows the pressure, the temperature and the time. */
  update(): void {
    const { mesh, faces, pressure, time } = this.mixture;
    const { state, temperature, entering, phase } = this;
    const { inner, boundary } = mesh;
    state.update();
    const sites = { points: boundary.centres, time };
    boundary.patches.forEach(({ start, end }, k) => {
      const { entering: given } = temperature.conditions[k];
      for (let f = start; f < end; f++) {
        const P = boundary.owner[f];
        const found = given && state.equation.at(pressure.values[P], given(sites, f));
        entering.densities[f] = found ? found.density : state.densities[P];
        entering.enthalpies[f] = found ? found.enthalpy : state.enthalpies[P];
        // Cold backflow that a hot bed expands would overshoot whatever the pressure draws in. So it crosses at the cell's density.
        if (phase.faces.areaOverDistance[inner.count + f] > 0)
          entering.densities[f] = Math.min(entering.densities[f], state.densities[P]);
      }
    });
    if (typeof phase.faceDensity === 'number') return;
    faces.interpolate(phase.faceDensity, state.densities);
    // A phase that is fed has the density with which it enters.
    for (let f = 0; f < boundary.count; f++)
      if (phase.faces.areaOverDistance[inner.count + f] === 0)
        phase.faceDensity[inner.count + f] = entering.densities[f];
  }

  /** Finds the limited slopes of the temperature, which hold through the step. */
  beginStep(): void {
    const { rises, sides, temperature: T } = this;
    const { faces, mesh } = this.mixture;
    if (!rises || !sides) return;
    sides.find(rises, T.values);
    T.refreshHalo();
    onInnerFaces(
      mesh,
    )`${rises.forward} -= ${faces.atOwner(T.values)}; ${rises.backward} -= ${faces.atNeighbour(T.values)}`;
  }

  /** Finds the mass flux of a step of this `size`, and sets `rise` to what each face's temperature has beyond the cell's upwind. */
  convect(size: number, rise: Float64Array): void {
    const { mesh, faces, volumes } = this.mixture;
    const { phase, state, rises } = this;
    const { volumeFlux, content, density } = phase;
    const F = volumeFlux.values;
    const [rho, slope, shares] = [faces.newArray(), faces.newArray(), mesh.newCellArray()];
    if (rises) {
      // A slope counts as far as the cell held what leaves it, which keeps the temperature bounded.
      volumeFlux.findThroughflows(shares);
      inCells(
        mesh,
      )`${shares} = min(1, ${volumes} * ${phase.oldAmount} / (${size} * (${shares} + 0.5 * ${volumeFlux.netOutflows()}) + ${Number.MIN_VALUE}))`;
      mesh.exchange(shares);
      onInnerFaces(mesh)`${rise} = (max(${F}, 0) * ${faces.atOwner(shares)} * ${rises.forward}
        - min(${F}, 0) * ${faces.atNeighbour(shares)} * ${rises.backward}) / (abs(${F}) + ${Number.MIN_VALUE})`;
    }
    findUpwindValues(rho, state.densities, volumeFlux);
    findUpwindValues(slope, state.byTemperature, volumeFlux);
    onInnerFaces(
      mesh,
    )`${content.flux.values} = ${F} * max(${rho} + ${slope} * ${rise}, 0.5 * ${rho}) / ${density}`;
    mesh.boundary.owner.forEach((P, f) => {
      const outflow = volumeFlux.boundary[f];
      content.flux.boundary[f] =
        (outflow * (outflow < 0 ? this.entering.densities[f] : state.densities[P])) / density;
    });
    content.flux.changed();
    inCells(
      mesh,
    )`${this.carried} = ${content.oldAmount} - ${size} * ${content.flux.netOutflows()} / ${volumes}`;
    release(rho, slope, shares);
  }

  /** Adds what the phase has gained in the step, and gives it the volume that its mass now fills. A slight debt of mass fills none. */
  fill(size: number): void {
    const { content, amount, relativeDensity } = this.phase;
    this.state.update();
    inCells(
      this.mixture.mesh,
    )`${content.amount} = ${this.carried} + ${size} * ${content.gains ?? 0};
      ${amount} = max(0, ${content.amount}) / ${relativeDensity}`;
  }
}

import { inCellsAndHalo, inCells } from '../../../fv/fields/formulas.js';
import type { ScalarField } from '../../../fv/fields/scalar-field.js';
import { findCell } from '../../../mesh/find-cell.js';
import type { MeshPart } from '../../../mesh/part.js';
import { Divergence } from '../../../support/errors.js';
import type { EquationOfState } from '../../models/state/equation-of-state.js';
import type { VariableDensity } from './variable-density.js';

/** One correction takes at most this share of a density away, and adds at most the second. */
const CHANGE = { loss: 0.5, gain: 2 };

/** What an equation of state makes of a phase's pressure and temperature. Arrays have a fresh halo. Methods are collective. */
export class ThermodynamicState {
  /** ρ [kg/m³], with its derivatives by p and by T. */
  readonly densities: Float64Array;
  readonly byPressure: Float64Array;
  readonly byTemperature: Float64Array;
  /** h [J/kg] and c_p [J/(kg K)]. */
  readonly enthalpies: Float64Array;
  readonly specificHeats: Float64Array;
  /** At constant entropy: ∂ρ/∂p = 1/c² [s²/m²], and ∂T/∂p [K/Pa]. */
  readonly compressibilities: Float64Array;
  readonly heating: Float64Array;
  private known = -1;

  /** The temperature lives on the whole mesh. */
  constructor(
    private readonly part: MeshPart,
    readonly equation: EquationOfState,
    private readonly pressure: ScalarField,
    readonly temperature: ScalarField,
    readonly density?: VariableDensity,
  ) {
    const newArray = (): Float64Array => part.mesh.newCellArray();
    [this.densities, this.byPressure, this.byTemperature] = [newArray(), newArray(), newArray()];
    [this.enthalpies, this.specificHeats] = [newArray(), newArray()];
    [this.compressibilities, this.heating] = [newArray(), newArray()];
  }

  /** Returns whether anything has changed. */
  update(): boolean {
    const { part, pressure, temperature, equation, density } = this;
    const { mesh } = part;
    if (this.known === pressure.version + temperature.version) return false;
    this.known = pressure.version + temperature.version;
    pressure.refreshHalo();
    temperature.refreshHalo();
    for (let P = 0; P < mesh.cellCount + mesh.haloCount; P++) {
      const state = equation.at(pressure.values[P], temperature.values[part.wholeCell(P)]);
      this.densities[P] = state.density;
      this.byPressure[P] = state.densityByPressure;
      this.byTemperature[P] = state.densityByTemperature;
      this.enthalpies[P] = state.enthalpy;
      this.specificHeats[P] = state.specificHeat;
      this.compressibilities[P] = state.compressibility;
      this.heating[P] = state.adiabaticHeating;
    }
    if (!density) return true;
    inCellsAndHalo(mesh)`${density.values} = ${this.densities} / ${density.reference}`;
    density.version++;
    return true;
  }

  /** Cuts a `change` of pressure to what keeps the density positive. */
  limit(change: Float64Array): void {
    inCells(this.part.mesh)`modulus = ${this.densities} / ${this.byPressure};
      ${change} = min(max(${change}, ${-CHANGE.loss} * modulus), ${CHANGE.gain} * modulus)`;
  }

  /** Gives the temperature the rise that goes with a `change` of pressure at constant entropy. */
  heatAdiabatically(change: Float64Array): void {
    const { part, temperature, heating } = this;
    for (let P = 0; P < part.mesh.cellCount; P++)
      temperature.values[part.wholeCell(P)] += heating[P] * change[P];
    temperature.changed();
  }

  /** Names the first cell whose state is outside the equation's range, with the cause. */
  findObjection(isPresent?: (cell: number) => boolean): string | undefined {
    const { part, equation } = this;
    const { comm, globalCell, cellCount } = part.mesh;
    const stateIn = (P: number): number[] => [
      this.pressure.values[P],
      this.temperature.values[part.wholeCell(P)],
    ];
    let first = -1;
    for (let P = 0; P < cellCount; P++) {
      if (isPresent && !isPresent(P)) continue;
      const isOutside = equation.objection(
        this.pressure.values[P],
        this.temperature.values[part.wholeCell(P)],
      );
      if (isOutside && (first < 0 || globalCell[P] < globalCell[first])) first = P;
    }
    const number = comm.min(first < 0 ? Infinity : globalCell[first]);
    if (number === Infinity) return undefined;
    const state = Float64Array.from(globalCell[first] === number ? stateIn(first) : [0, 0]);
    comm.sumEach(state);
    return `in ${findCell(part.mesh, (P) => globalCell[P] === number)}, ${equation.objection(state[0], state[1])}`;
  }
}

/** `who` is such as "The fluid", and `when` such as " at step 3 (t = 0.1 s)". */
export const outOfRange = (who: string, when: string, objection: string): Divergence =>
  new Divergence(
    `${who} left the range of its equation of state${when}: ${objection}. Check the boundary values, and that ` +
      'pressures are absolute and temperatures in kelvin.',
  );

import type { OutputField } from '../../model.js';
import type { OneFluid } from '../one-fluid/one-fluid.js';
import { boundedOutputs } from '../readings.js';
import type { ThermodynamicState } from '../thermodynamics/thermodynamic-state.js';

/** The density, and the Mach number of the speed in any pores. Collective. */
export function compressibleFields(
  { part, fluid, pores }: OneFluid,
  state: ThermodynamicState,
): OutputField[] {
  const { volumes } = part.mesh;
  const output = boundedOutputs(part);
  const inCells = (valueIn: (cell: number) => number) => (): Float64Array => {
    state.update();
    return Float64Array.from(volumes.keys(), valueIn);
  };
  return [
    output(
      'density',
      inCells((P) => state.densities[P]),
    ),
    output(
      'mach',
      inCells(
        (P) =>
          (fluid.velocity.speedIn(P) * Math.sqrt(state.compressibilities[P])) /
          (pores?.porosities[P] ?? 1),
      ),
    ),
  ];
}

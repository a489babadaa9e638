import type { ScalarField } from '../../../fv/fields/scalar-field.js';
import { property } from '../../../fv/property.js';
import { statisticsOf } from '../../../fv/statistics.js';
import { lengthOf } from '../../../mesh/extent.js';
import { dot } from '../../../mesh/vectors.js';
import type { ThermalCondition } from '../../conduction/boundaries.js';
import { startSteady } from '../../conduction/steady-start.js';
import type { FlowSettings } from '../../incompressible/schema.js';
import { type Heat } from '../energy.js';

/** A share of the first guess's range of temperature. */
const DISTURBANCE = 0.05;

/** `lift` is −ρβg, if there is buoyancy. Collective. */
export function startHeat(
  { fluid, matrix }: Heat,
  { initial, time, heatSource = 0 }: FlowSettings,
  lift?: Float64Array,
): void {
  const T = fluid.equation.field;
  if (!time)
    startSteady(T, T.conditions as ThermalCondition[], property(heatSource, ['heatSource']));
  if (initial.temperature !== undefined)
    T.assign(property(initial.temperature, ['initial', 'temperature']), 0);
  if (lift && !time && initial.temperature !== undefined) disturbIfUnstable(T, lift);
  if (!matrix) return;
  const { field } = matrix.equation;
  field.owned.forEach((_, cell) => (field.owned[cell] = T.values[matrix.part.wholeCell(cell)]));
  field.changed();
}

/**
 * Cold fluid at rest on top of warm is a steady state, but perhaps not a stable one. A first guess
 * of that kind gets a smooth disturbance with no symmetry, which then either grows or dies away.
 */
function disturbIfUnstable(T: ScalarField, lift: Float64Array): void {
  const { mesh, values, owned } = T;
  const { comm, inner, centres } = mesh;
  T.refreshHalo();
  const heightOf = (cell: number): number => dot(lift, 0, centres, cell);
  const isInverted = inner.owner.some((P, f) => {
    const N = inner.neighbour[f];
    const climb = heightOf(N) - heightOf(P);
    return Math.abs(climb) > 1e-9 * Math.abs(heightOf(P)) && (values[N] - values[P]) * climb < 0;
  });
  if (!comm.max(Number(isInverted))) return;
  const { min, max } = statisticsOf(mesh, owned);
  const length = lengthOf(mesh);
  const wave = Float64Array.of(2.9, 0.7, 1.9);
  for (let cell = 0; cell < owned.length; cell++)
    owned[cell] += DISTURBANCE * (max - min) * Math.sin(0.3 + dot(wave, 0, centres, cell) / length);
  T.changed();
}

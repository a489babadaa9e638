import type { ScalarField } from '../../fv/fields/scalar-field.js';
import { property } from '../../fv/property.js';
import { statisticsOf } from '../../fv/statistics.js';
import { lengthOf } from '../../mesh/extent.js';
import { dot } from '../../mesh/vectors.js';
import { SettingError } from '../../support/errors.js';
import { ownEntry } from '../../support/own-entry.js';
import type { ThermalCondition } from '../conduction/boundaries.js';
import { startSteady } from '../conduction/steady-start.js';
import type { FlowPatch } from '../flow/patches.js';
import type { Flow } from './flow.js';
import { hasHeat, type Heat } from './heat.js';
import type { FlowSettings } from './schema.js';

/** A patch that takes in less than this share of what its speed could bring is a moving wall. */
const GRAZING = 1e-3;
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

/** Refuses an inlet that does not say what its fluid brings, and a steady scalar with no level. Collective. */
export function checkInflows(
  { mesh, throughflow }: Flow,
  patches: readonly FlowPatch[],
  settings: FlowSettings,
): void {
  const { areas } = mesh.boundary;
  const excess = mesh.sumOverPatches((f) => {
    const area = Math.hypot(...areas.subarray(3 * f, 3 * f + 3));
    return Math.max(0, -throughflow.fluxes[f]) - GRAZING * throughflow.speed * area;
  });
  patches.forEach((patch, k) => {
    const isInlet = excess[k] > 0 || (patch.massInflow ?? patch.direction) !== undefined;
    const missing = Object.keys(settings.scalars)
      .filter((name) => !ownEntry(patch.scalars, name))
      .map((name) => `scalars: { ${name}: { value: … } }`);
    if (hasHeat(settings) && patch.temperature === undefined) missing.unshift('temperature: …');
    if (isInlet && missing.length > 0)
      throw new SettingError(
        patch.key,
        `Fluid enters here. Say what it brings: add ${missing[0]}.`,
      );
  });
  for (const name of settings.time ? [] : Object.keys(settings.scalars)) {
    const isHeld = patches.some(({ scalars }) =>
      Object.keys(Object(ownEntry(scalars, name))).some(
        (key) => key === 'value' || key === 'backflow',
      ),
    );
    if (isHeld || property(settings.scalars[name].source, []).variesWithField) continue;
    throw new SettingError(
      ['scalars', name],
      'Nothing sets its level, so it has no single steady state. Give it a value on some patch, or add "time".',
    );
  }
}

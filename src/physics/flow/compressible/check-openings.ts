import type { QuantitySetting } from '../../../expression/quantity.js';
import { property } from '../../../fv/property.js';
import { countFrom } from '../../../support/count-from.js';
import { SettingError } from '../../../support/errors.js';
import { formatNumber } from '../../../support/format.js';
import { areaOf } from '../boundaries/openings.js';
import type { FlowPatch } from '../boundaries/patches.js';
import type { OneFluid } from '../one-fluid/one-fluid.js';
import type { Compression } from './compression.js';

/** A patch that passes less than this share of what the boundary's speed could is a moving wall. */
const GRAZING = 1e-3;

/** Refuses boundaries that leave a compressible flow without one answer. Call once it has started. Collective. */
export function checkOpenings(flow: OneFluid, { state, parts }: Compression): void {
  const { mesh, patches, throughflow, continuity, openPressures, settings } = flow;
  const { enclosures } = continuity;
  const { owner } = mesh.boundary;
  const refuseAny = (isWrong: (f: number, patch: FlowPatch) => boolean, message: string): void => {
    const k = mesh
      .sumOverPatches((f, k) => Number(isWrong(f, patches[k])))
      .findIndex((count) => count > 0);
    if (k >= 0) throw new SettingError(patches[k].key, message);
  };
  const speedOn = (f: number): number => Math.abs(throughflow.fluxes[f]) / areaOf(mesh, f);
  const machOn = (f: number, { temperature, velocity = [], key }: FlowPatch): number => {
    const at = (setting: QuantitySetting): number =>
      property(setting, key).at({ points: mesh.boundary.centres, time: 0 }, f, NaN);
    const p = openPressures.values[f] || parts.pressure;
    return (
      Math.hypot(...velocity.map(at)) *
      Math.sqrt(state.equation.at(p, at(temperature ?? 0)).compressibility)
    );
  };
  const isInlet = (f: number, patch: FlowPatch): boolean =>
    throughflow.fluxes[f] < 0 &&
    speedOn(f) > GRAZING * throughflow.speed &&
    !!patch.velocity &&
    patch.temperature !== undefined;

  patches.forEach((patch, k) => {
    const { start, end } = mesh.boundary.patches[k];
    if (!patch.velocity) return;
    const fastest = mesh.comm.max(
      countFrom(start, end - start).reduce(
        (most, f) => Math.max(most, isInlet(f, patch) ? machOn(f, patch) : 0),
        0,
      ),
    );
    const mach = `The fluid enters at a Mach number of ${formatNumber(fastest, 3)}`;
    if (fastest > 1 && patch.inletPressure === undefined)
      throw new SettingError(
        patch.key,
        `${mach}, so nothing downstream sets its density. Add its "pressure".`,
      );
    if (
      fastest > 0 &&
      fastest < 1 &&
      patch.inletPressure !== undefined &&
      !patch.isTemperatureTotal
    )
      throw new SettingError(
        patch.key,
        `${mach}, so the flow sets its pressure. Remove "pressure", or give "totalPressure" in place of both.`,
      );
  });
  if (settings.time) return;
  refuseAny(
    (f) =>
      enclosures.isClosed[enclosures.regions.of[owner[f]]] &&
      speedOn(f) > GRAZING * throughflow.speed,
    'Fluid crosses this patch, but no patch sets its pressure, so there is no single steady state. Give an outlet a pressure, or add "time".',
  );
  if (!enclosures.isClosed.includes(true)) return;
  for (const name of ['pressure', 'temperature'] as const)
    if (settings.initial[name] === undefined)
      throw new SettingError(
        ['initial', name],
        'This key is missing. It says how much fluid a closed region holds. Add it.',
      );
}

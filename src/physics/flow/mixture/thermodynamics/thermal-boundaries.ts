import { type BoundaryCondition, fluxCondition } from '../../../../fv/boundary-conditions.js';
import type { CellField } from '../../../../fv/fields/derived-field.js';
import { property } from '../../../../fv/property.js';
import { thermalCondition } from '../../../conduction/boundaries.js';
import { backflowCondition } from '../../../transport/boundaries.js';
import { isOpen } from '../../boundaries/patches.js';
import { type PhasePatch, isFed, type MixturePatch } from '../patches.js';

const isCrossed = (patch: PhasePatch): boolean => isOpen(patch) || !!patch.velocity || isFed(patch);

/**
 * Those on the temperature of phase k. Where anything crosses a patch, a temperature is that of what enters. A wall
 * holds each phase at its temperature, or gives it the `shares` of its heat flux.
 */
export function thermalConditionsOf(
  patches: readonly MixturePatch[],
  k: number,
  shares: CellField,
): BoundaryCondition[] {
  const { owner } = shares.mesh.boundary;
  return patches.map((patch): BoundaryCondition => {
    const own = patch.phases[k];
    const temperature = own.temperature ?? patch.temperature;
    const key = own.temperature === patch.temperature ? patch.key : own.key;
    if (patch.phases.some(isCrossed))
      return temperature === undefined || !isCrossed(own)
        ? fluxCondition([])
        : backflowCondition(property(temperature, [...key, 'temperature']));

    const whole = thermalCondition({ ...patch, temperature }, key);
    if (whole.held || whole.given?.length === 0) return whole;
    return {
      ...whole,
      inputs: [shares],
      keepsMatrix: false,
      relate(out, sites, f, inside, resistance) {
        const share = shares.values[owner[f]];
        whole.relate(out, sites, f, inside, share * resistance);
        out.a[f] *= share;
        out.c[f] *= share;
      },
    };
  });
}

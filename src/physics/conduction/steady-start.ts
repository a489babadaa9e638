import type { BoundaryRelations } from '../../fv/boundary-conditions.js';
import type { ScalarField } from '../../fv/field.js';
import { SettingError } from '../../support/errors.js';

/**
 * Starts from the mean temperature that the boundaries hold, so that the tolerance means the same
 * in kelvin and in degrees Celsius. Refuses a problem whose level nothing fixes. Collective.
 */
export function startSteady(T: ScalarField, { a, c }: BoundaryRelations): void {
  const { comm } = T.mesh;
  let sum = 0;
  let count = 0;
  for (let f = 0; f < a.length; f++) {
    if (a[f] === 0) continue;
    sum += c[f] / a[f];
    count++;
  }
  count = comm.sum(count);
  if (count === 0) {
    throw new SettingError(
      ['boundaries'],
      'No boundary sets the level of the temperature, so there is no single steady state. ' +
        'Give a patch a temperature, or add "time".',
    );
  }
  T.values.fill(comm.sum(sum) / count);
  T.changed();
}

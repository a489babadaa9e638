import { release } from '../../fv/fields/formulas.js';
import type { ScalarField } from '../../fv/fields/scalar-field.js';
import type { Property } from '../../fv/property.js';
import { findCell } from '../../mesh/find-cell.js';
import { spreadMarks } from '../../mesh/regions.js';
import { SettingError } from '../../support/errors.js';
import type { ThermalCondition } from './boundaries.js';

export interface Anchoring {
  /** Whether boundary face f can pass its condition's level on to the body. */
  reaches(f: number): boolean;
  /** What one of the patches has to be given. */
  readonly remedy: string;
}

const THERMAL: Anchoring = {
  reaches: () => true,
  remedy: 'a temperature, convection or radiation',
};

/**
 * Starts from the mean temperature that the boundaries draw towards, so that the tolerance means
 * the same in kelvin and in degrees Celsius. Refuses a body whose level nothing fixes. Collective.
 */
export function startSteady(
  T: ScalarField,
  conditions: readonly ThermalCondition[],
  source: Property,
  { reaches, remedy } = THERMAL,
): void {
  const { mesh } = T;
  const { patches, centres, owner } = mesh.boundary;
  const isHeld = mesh.newCellArray();
  const sums = new Float64Array(2);
  conditions.forEach(({ level, variesWithField }, k) => {
    for (let f = patches[k].start; f < patches[k].end; f++) {
      if (!reaches(f)) continue;
      if (level || variesWithField) isHeld[owner[f]] = 1;
      if (!level) continue;
      sums[0] += level.at({ points: centres, time: 0 }, f, NaN);
      sums[1]++;
    }
  });
  mesh.comm.sumEach(sums);
  T.values.fill(sums[1] > 0 ? sums[0] / sums[1] : 0);
  T.changed();

  spreadMarks(mesh, isHeld);
  const adrift = source.variesWithField ? undefined : findCell(mesh, (cell) => !isHeld[cell]);
  release(isHeld);
  if (!adrift) return;
  throw new SettingError(
    ['boundaries'],
    `Nothing sets the ${T.name}'s level in the body that holds ${adrift}, so it has no single ` +
      `steady state. Give one of its patches ${remedy}, or add "time".`,
  );
}

// Whole fields on their way between the ranks and a program. Both functions are collective.

import type { Subdomain } from '../mesh/subdomain.js';
import { gatherWhole } from '../parallel/gather-all.js';
import type { OutputField, SteadySolver, Model } from '../physics/model.js';
import { AXES } from '../support/axes.js';

type Solution = { readonly mesh: Subdomain; readonly model: Model };

/** In the mesh's cell order, on rank 0. */
export function readField({ mesh, model }: Solution, name: string): Float64Array {
  const { components, isVector } = model.fields.find((field) => field.name === name) as OutputField;
  return gatherWhole(
    mesh.comm,
    mesh.globalCell,
    mesh.totalCells,
    components.map((part) => part.owned()),
    isVector ? 3 : 1,
  );
}

/** It passes through a checkpoint in memory, as a changed case does. Returns whether the field is one that is kept there. */
export function writeField(
  { mesh, model }: Solution,
  name: string,
  components: readonly ((cell: number) => number)[],
): boolean {
  const solver = (model.stepper ?? model.steady) as SteadySolver;
  const arrays = new Map<string, Float64Array>();
  const save = (key: string, own: Float64Array): void => void arrays.set(key, own.slice());
  solver.persist({ value: (_, current) => current, cells: save, faces: save });
  const keys = components.length === 1 ? [name] : AXES.map((axis) => `${name}.${axis}`);
  if (!arrays.has(keys[0])) return false;
  keys.forEach((key, k) => {
    const own = arrays.get(key);
    for (let cell = 0; own && cell < mesh.cellCount; cell++) own[cell] = components[k](cell);
  });
  const restore = (key: string, own: Float64Array): void => own.set(arrays.get(key) ?? own);
  solver.persist({
    isRestoring: true,
    hasCaseChanged: true,
    value: (_, current) => current,
    cells: restore,
    faces: restore,
  });
  return true;
}

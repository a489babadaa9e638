import { DerivedField, type CellField } from '../../../fv/fields/derived-field.js';
import { GRADIENT_WIDTH } from '../../../fv/gradients/cell-gradients.js';
import type { ScalarEquation } from '../transported-scalar.js';
import type { Eddies } from './eddies.js';

/** N² / Pr_t in each of the flow's cells, where N² = −βg·∇T for the `buoyancy` −βg [m/(s² K)]. */
export function stratificationOf(
  eddies: Eddies,
  { equation, diffusion }: ScalarEquation,
  buoyancy: Float64Array,
  prandtl: number,
): CellField {
  const { part } = eddies;
  const [x, y, z] = buoyancy;
  return new DerivedField(part.mesh, [equation.field, eddies], (values) => {
    equation.update(eddies.time);
    const gradients = diffusion.gradients();
    for (let P = 0; P < part.mesh.cellCount; P++) {
      const at = GRADIENT_WIDTH * part.wholeCell(P);
      values[P] = (x * gradients[at] + y * gradients[at + 1] + z * gradients[at + 2]) / prandtl;
    }
  });
}

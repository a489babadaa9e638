import type { ScalarField } from '../../fv/fields/scalar-field.js';
import { Stale, type Term } from '../../fv/terms/term.js';
import type { MeshPart } from '../../mesh/part.js';

/** h (T_other − T) for the fluid and for the matrix, whose cells are `part` of the fluid's. */
export function exchangeTerms(
  fluid: ScalarField,
  matrix: ScalarField,
  part: MeshPart,
  coefficientIn: (cell: number) => number,
): [Term, Term] {
  const conductances = part.mesh.volumes.map(
    (volume, cell) => volume * coefficientIn(part.wholeCell(cell)),
  );
  const termOf = (other: ScalarField, gain: number, cellOf: (cell: number) => number): Term => {
    let version = -1;
    return {
      dependence: { variesInTime: true, variesWithField: false },
      keepsMatrix: true,
      update() {
        const isNew = version !== other.version;
        version = other.version;
        return isNew ? Stale.values : Stale.nothing;
      },
      addTo(out, sign) {
        conductances.forEach((conductance, cell) => {
          out[cellOf(cell)] +=
            sign * gain * conductance * (matrix.values[cell] - fluid.values[part.wholeCell(cell)]);
        });
      },
      linearise: ({ diagonal }, sign) =>
        conductances.forEach((conductance, cell) => (diagonal[cellOf(cell)] -= sign * conductance)),
    };
  };
  return [termOf(matrix, 1, (cell) => part.wholeCell(cell)), termOf(fluid, -1, (cell) => cell)];
}

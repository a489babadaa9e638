// Gives each rank's rows of the steady sphere's two-point system, numbered rank after rank.
import type { Communicator } from '../../src/parallel/communicator.js';
import { steadyEquation, sphereSubdomain } from '../support/sphere-equation.js';
import type { SystemRows } from './linear-system.js';

export default function assembleRows(comm: Communicator, cells: number): SystemRows {
  const mesh = sphereSubdomain(comm, cells);
  const { cellCount } = mesh;
  const { first, second } = mesh.sparsity;
  const { before } = comm.prefixSum(cellCount);
  const numbers = mesh.newCellArray();
  for (let cell = 0; cell < cellCount; cell++) numbers[cell] = before + cell;
  mesh.exchange(numbers);

  // The mirror image of an entry in the halo belongs to another rank.
  const count = second.reduce((sum, cell) => sum + (cell < cellCount ? 2 : 1), cellCount);
  const [rows, columns] = [new Int32Array(count), new Int32Array(count)];
  const values = new Float64Array(count);
  let filled = 0;
  const add = (row: number, column: number, value: number): void => {
    rows[filled] = numbers[row];
    columns[filled] = numbers[column];
    values[filled++] = value;
  };

  const equation = steadyEquation(mesh);
  equation.withMatrix(0, ({ diagonal, upper, lower }) => {
    for (let cell = 0; cell < cellCount; cell++) add(cell, cell, diagonal[cell]);
    for (let k = 0; k < first.length; k++) {
      add(first[k], second[k], upper[k]);
      if (second[k] < cellCount) add(second[k], first[k], lower[k]);
    }
  });
  return { rows, columns, values, b: equation.residual().slice(0, cellCount) };
}

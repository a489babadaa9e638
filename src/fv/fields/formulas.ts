// Explicit algebra on fields. Each formula is one fused kernel; src/kernels/formula.ts has the syntax.
//
//   inCells(mesh)`${residual} -= ${rate} * ${volumes} * (${u} - ${old})`;
import { evaluate, maxOver, sumOver, type Operand, type Strided } from '../../kernels/formula.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { GRADIENT_WIDTH, type Gradients } from '../gradients/cell-gradients.js';

export { release, withScratch } from '../../kernels/arena.js';
export { evaluate, maxOver, sumOver, type Operand };
export type { Indexed } from '../../kernels/formula.js';

type Formula<Result> = (text: TemplateStringsArray, ...operands: Operand[]) => Result;

export const inCells = (mesh: Subdomain): Formula<void> => evaluate(mesh.cellCount);

export const inCellsAndHalo = (mesh: Subdomain): Formula<void> =>
  evaluate(mesh.cellCount + mesh.haloCount);

export const onInnerFaces = (mesh: Subdomain): Formula<void> => evaluate(mesh.inner.count);

/** On the inner faces, and then on those of the boundary. */
export const onFaces = (mesh: Subdomain): Formula<void> =>
  evaluate(mesh.inner.count + mesh.boundary.count);

/** The sum over the cells of all ranks. Collective. */
export const sumOfCells =
  (mesh: Subdomain): Formula<number> =>
  (...formula) =>
    mesh.comm.sum(sumOver(mesh.cellCount)(...formula));

/** The largest value in this rank's cells. */
export const localMax = (mesh: Subdomain): Formula<number> => maxOver(mesh.cellCount);

/** The largest value in the cells of all ranks. Collective. */
export const maxOfCells =
  (mesh: Subdomain): Formula<number> =>
  (...formula) =>
    mesh.comm.max(localMax(mesh)(...formula));

export function assign(out: Float64Array, value: Operand): void {
  evaluate(out.length)`${out} = ${value}`;
}

/** The derivative along one axis, in each cell. */
export const derivative = (values: Gradients, axis: number): Strided => ({
  values,
  offset: axis,
  stride: GRADIENT_WIDTH,
});

/** Sets `out` to the sum of some arrays that are at least as long. */
export function sumInto(
  out: Float64Array,
  [first, second, ...others]: readonly Float64Array[],
): void {
  evaluate(out.length)`${out} = ${first} + ${second ?? 0}`;
  for (const part of others) evaluate(out.length)`${out} += ${part}`;
}

/** One entry of an operand that is a number or a whole array. */
export const valueIn = (operand: number | Float64Array, i: number): number =>
  typeof operand === 'number' ? operand : operand[i];

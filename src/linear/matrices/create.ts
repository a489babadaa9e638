import type { Precision } from '../../kernels/kernels.js';
import type { Shape, Sparsity } from '../sparsity.js';
import { BlockMatrix } from './block-matrix.js';
import type { Matrix } from './matrix.js';
import { SparseMatrix } from './sparse-matrix.js';

export function createMatrix(sparsity: Sparsity, shape: Shape, precision: Precision): Matrix {
  return new (shape.blockSize === 1 ? SparseMatrix : BlockMatrix)(sparsity, shape, precision);
}

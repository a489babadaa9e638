// The precisions in which a matrix can be kept.
export { DOUBLE, SINGLE, type Precision } from '../kernels/kernels.js';

import { incompleteCholesky } from './incomplete-cholesky.js';
import { jacobi } from './jacobi.js';

export const preconditioners = { jacobi, incompleteCholesky };
export type PreconditionerName = keyof typeof preconditioners;

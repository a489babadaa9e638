import type { Case } from '../case/schema.js';

/** Whether much of a solve's work is outside the kernels. */
export const isMostlyScript = ({ physics }: Case): boolean => physics === 'multiphase';

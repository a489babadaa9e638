// Apart from the tables, so that validating a case loads no kernel.

export const METHOD_NAMES = [
  'cg',
  'singleReductionCg',
  'threeTermCg',
  'normalCg',
  'steepestDescent',
  'bicg',
  'bicgstab',
  'gmres',
  'flexibleGmres',
  'richardson',
  'jacobi',
  'gaussSeidel',
  'symmetricGaussSeidel',
  'sor',
] as const;
export type MethodName = (typeof METHOD_NAMES)[number];

export const PRECONDITIONER_NAMES = [
  'none',
  'jacobi',
  'chebyshev',
  'incompleteCholesky',
  'incompleteLu',
  'multigrid',
] as const;
export type PreconditionerName = (typeof PRECONDITIONER_NAMES)[number];

export interface Choice {
  readonly method: MethodName;
  readonly preconditioner: PreconditionerName;
  /** The ω of a stationary method. */
  readonly relaxation?: number;
  /** The iterations after which GMRES starts afresh. */
  readonly restart?: number;
}

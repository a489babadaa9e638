import type { Choice } from './names.js';

/** What is known of a matrix before it is solved. */
export interface Nature {
  readonly isSymmetric: boolean;
  /** As far as can be told. */
  readonly isDefinite: boolean;
  /** Whether its diagonal is so strong that errors stay local, and multigrid would not pay. */
  readonly isDominant: boolean;
}

/** Fills in what the user has left open. */
export function choose(nature: Nature, wishes: Partial<Choice>): Choice {
  const preconditioner = nature.isDominant ? 'incompleteCholesky' : 'multigrid';
  return { ...wishes, method: wishes.method ?? 'cg', preconditioner: wishes.preconditioner ?? preconditioner };
}

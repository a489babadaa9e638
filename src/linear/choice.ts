// Which method suits which matrix. Validating a case calls this, so it loads no kernel.
import { METHOD_NAMES, type Choice, type MethodName, type PreconditionerName } from './names.js';

/** What is known of a matrix before it is solved. */
export interface Nature {
  readonly isSymmetric: boolean;
  /** As far as can be told. */
  readonly isDefinite: boolean;
  /** Whether its diagonal is so strong that errors stay local, and multigrid would not pay. */
  readonly isDominant: boolean;
  readonly hasZeroDiagonal?: boolean;
}

const SETTINGS = ['relaxation', 'restart'] as const;

interface Traits {
  readonly needsSymmetry?: boolean;
  readonly needsTranspose?: boolean;
  /** It solves with a part of the matrix that holds the diagonal, in place of a preconditioner. */
  readonly isSplitting?: boolean;
  readonly reads?: (typeof SETTINGS)[number];
}

const TRAITS: Record<MethodName, Traits> = {
  cg: { needsSymmetry: true },
  singleReductionCg: { needsSymmetry: true },
  threeTermCg: { needsSymmetry: true },
  normalCg: { needsTranspose: true },
  steepestDescent: { needsSymmetry: true },
  bicg: { needsTranspose: true },
  bicgstab: {},
  gmres: { reads: 'restart' },
  flexibleGmres: { reads: 'restart' },
  richardson: { reads: 'relaxation' },
  jacobi: { isSplitting: true, reads: 'relaxation' },
  gaussSeidel: { isSplitting: true },
  symmetricGaussSeidel: { isSplitting: true, reads: 'relaxation' },
  sor: { isSplitting: true, reads: 'relaxation' },
};

/** Fills in what the user has left open. */
export function choose(nature: Nature, wishes: Partial<Choice>): Choice {
  const method = wishes.method ?? methodFor(nature, wishes);
  const preconditioner = wishes.preconditioner ?? preconditionerFor(nature, method);
  return { ...wishes, method, preconditioner };
}

/** Why a choice cannot work, and what to do instead. */
export function objectionTo(choice: Choice, nature: Nature): string | undefined {
  return conflictWithin(choice) ?? conflictWithMatrix(choice, nature);
}

/** With eigenvalues on both sides of zero, factors may not exist and restarted GMRES may stall. */
function isIndefinite({ isSymmetric, isDefinite, hasZeroDiagonal = false }: Nature): boolean {
  return hasZeroDiagonal || (isSymmetric && !isDefinite);
}

function methodFor(nature: Nature, wishes: Partial<Choice>): MethodName {
  if (!isIndefinite(nature)) return nature.isSymmetric ? 'cg' : 'flexibleGmres';
  const impliesGmres = wishes.restart !== undefined || wishes.preconditioner === 'multigrid';
  return impliesGmres ? 'flexibleGmres' : 'normalCg';
}

function preconditionerFor(nature: Nature, method: MethodName): PreconditionerName {
  const { isSplitting, needsTranspose } = TRAITS[method];
  if (isSplitting || isIndefinite(nature)) return 'none';
  if (!nature.isDominant && !needsTranspose) return 'multigrid';
  return nature.isSymmetric ? 'incompleteCholesky' : 'incompleteLu';
}

function conflictWithin(choice: Choice): string | undefined {
  const { method, preconditioner } = choice;
  const { isSplitting, needsTranspose, reads } = TRAITS[method];
  if (isSplitting && preconditioner !== 'none') {
    return `Method ${method} takes no preconditioner. Leave it out, or use the method richardson.`;
  }
  if (needsTranspose && preconditioner === 'multigrid') {
    const problem = `Method ${method} needs the transpose of its preconditioner, which multigrid lacks.`;
    return `${problem} Use the preconditioner incompleteLu, or the method bicgstab.`;
  }
  const ignored = SETTINGS.find((setting) => choice[setting] !== undefined && setting !== reads);
  if (!ignored) return undefined;
  const readers = METHOD_NAMES.filter((name) => TRAITS[name].reads === ignored).join(', ');
  return `Method ${method} does not use "${ignored}". Leave it out, or use one of ${readers}.`;
}

function conflictWithMatrix(
  { method, preconditioner }: Choice,
  nature: Nature,
): string | undefined {
  const { needsSymmetry, isSplitting } = TRAITS[method];
  const unsymmetric = 'needs a symmetric matrix, and this one is not.';
  const zeroDiagonal = 'divides by the diagonal, which has a zero.';
  if (needsSymmetry && !nature.isSymmetric) {
    return `Method ${method} ${unsymmetric} Use flexibleGmres or bicgstab.`;
  }
  if (isSplitting && nature.hasZeroDiagonal) {
    return `Method ${method} ${zeroDiagonal} Use normalCg or gmres.`;
  }
  if (preconditioner !== 'none' && nature.hasZeroDiagonal) {
    return `Preconditioner ${preconditioner} ${zeroDiagonal} Use the preconditioner none.`;
  }
  if (preconditioner === 'incompleteCholesky' && !nature.isSymmetric) {
    return `Preconditioner ${preconditioner} ${unsymmetric} Use incompleteLu.`;
  }
  return undefined;
}

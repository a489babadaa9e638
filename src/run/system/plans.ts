// Which solvers to try on a system, and which cannot work.
import { choose, objectionTo, type Nature } from '../../linear/choice.js';
import { isDirect, objectionToDirect } from './direct.js';
import { nameOf } from './explain.js';
import type { PreparedSystem } from './prepare-program.js';
import type { LinearChoice, LinearResult } from './types.js';

export type Plan = LinearChoice & Pick<LinearResult, 'method' | 'preconditioner'>;

function natureOf({ facts, zeroDiagonalRow }: PreparedSystem): Nature {
  const { isSymmetric, seemsDefinite: isDefinite, isDominant } = facts;
  return { isSymmetric, isDefinite, isDominant, hasZeroDiagonal: zeroDiagonalRow !== undefined };
}

/** The plan that suits, then ever more general ones. All keep whatever the caller chose. */
export function plansFor(wishes: LinearChoice, system: PreparedSystem): Plan[] {
  const { method, preconditioner = 'none' } = wishes;
  if (isDirect(method)) return [{ ...wishes, method, preconditioner }];
  const nature = natureOf(system);
  const plans: Plan[] = [choose(nature, { ...wishes, method })];
  if (method) return plans;

  // Calling it dominant does without multigrid, which assumes the most about a matrix.
  const cautious = choose(
    { ...nature, isDefinite: false, isDominant: true },
    { ...wishes, method },
  );
  const plain = (name: Plan['method'], usual: Plan['preconditioner']): Plan => ({
    ...wishes,
    method: name,
    preconditioner: wishes.preconditioner ?? usual,
  });
  // Incomplete factors can fail on a definite matrix, and Jacobi's preconditioner cannot.
  const fallbacks = [
    ...(nature.isSymmetric && nature.isDefinite ? [plain('cg', 'jacobi')] : []),
    cautious,
    plain('gmres', 'none'),
    plain('lu', 'none'),
    plain('thomas', 'none'),
    plain('cyclicThomas', 'none'),
    plain('bicgstab', 'jacobi'),
    plain('normalCg', 'jacobi'),
    plain('normalCg', 'none'),
  ];
  for (const plan of fallbacks) {
    const isNew = plans.every((earlier) => nameOf(earlier) !== nameOf(plan));
    if (isNew && !findObjection(plan, system)) plans.push(plan);
  }
  return plans;
}

export function findObjection(plan: Plan, system: PreparedSystem): string | undefined {
  const { method, preconditioner, relaxation, restart } = plan;
  if (isDirect(method)) {
    if (preconditioner === 'none' && relaxation === undefined && restart === undefined) {
      return objectionToDirect(method, system.matrix);
    }
    return `Method ${method} is direct. Leave out the preconditioner, relaxation and restart.`;
  }
  const choice = { ...plan, method };
  const nature = natureOf(system);
  const objection = objectionTo(choice, nature);
  const isForDiagonal = objection !== objectionTo(choice, { ...nature, hasZeroDiagonal: false });
  return isForDiagonal
    ? `Row ${system.zeroDiagonalRow} has a zero on the diagonal. ${objection}`
    : objection;
}

/** Whether a method has a use for a setting, on a matrix that suits every method. */
export function usesSetting(
  method: LinearChoice['method'],
  setting: Pick<LinearChoice, 'relaxation' | 'restart'>,
): boolean {
  if (method === undefined || isDirect(method)) return false;
  const nature = { isSymmetric: true, isDefinite: true, isDominant: true };
  return !objectionTo({ ...setting, method, preconditioner: 'none' }, nature);
}

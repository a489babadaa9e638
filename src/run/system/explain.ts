import { formatNumber, plural } from '../../support/format.js';
import type { LinearResult } from './types.js';

type Failure = Exclude<LinearResult['reason'], 'converged' | 'unsuitable'>;

/** What happened, and what to do about it. */
const FAILURES: Record<Failure, readonly [event: string, remedy: string]> = {
  'iteration limit': [
    'reached the iteration limit',
    'Allow more iterations, or try a stronger preconditioner.',
  ],
  stagnation: [
    'ended in stagnation',
    'Try another preconditioner or a longer restart. If A is singular, b may be out of its range.',
  ],
  divergence: [
    'diverged',
    'Try gmres, or less relaxation. If A is singular, b may be out of its range.',
  ],
  breakdown: ['had a breakdown', 'Try gmres, or another preconditioner.'],
  indefinite: [
    'found the matrix or its preconditioner indefinite',
    'Try gmres, which does not need them to be definite.',
  ],
  'not finite': [
    'came to a number that is not finite',
    'Try another preconditioner, and check that the matrix is not singular.',
  ],
  singular: [
    'met a zero pivot',
    'The matrix is singular, unless lu can solve it. If b is in its range, try an iterative method.',
  ],
};

export const INCONSISTENT =
  'The matrix is singular, and b is not in its range, so there is no solution. In a pure Neumann ' +
  'problem, make the entries of b sum to zero, or fix one unknown.';

/** As `--compare` writes it. */
export const nameOf = ({
  method,
  preconditioner,
}: Pick<LinearResult, 'method' | 'preconditioner'>): string =>
  preconditioner === 'none' ? method : `${method}+${preconditioner}`;

export function explainFailure(
  name: string,
  reason: Failure,
  { iterations, residual }: Pick<LinearResult, 'iterations' | 'residual'>,
): string {
  const [event, remedy] = FAILURES[reason];
  const when = iterations > 0 ? ` after ${plural(iterations, 'iteration')}` : '';
  const left = Number.isFinite(residual) ? `, with a residual of ${formatNumber(residual, 2)}` : '';
  return `${name} ${event}${when}${left}. ${remedy}`;
}

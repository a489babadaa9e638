// What each rank runs to solve a linear system in one or more ways.
import type { Limits } from '../../linear/solver.js';
import type { Communicator } from '../../parallel/communicator.js';
import { formatNumber } from '../../support/format.js';
import { explainFailure, INCONSISTENT, nameOf } from './explain.js';
import { findObjection, plansFor, type Plan } from './plans.js';
import type { PreparedSystem } from './prepare-program.js';
import { RankSystem, type Attempt } from './rank-system.js';
import type { LinearChoice, LinearResult } from './types.js';

const USUAL_MAX_ITERATIONS = 10_000;

export interface Job {
  readonly system: PreparedSystem;
  readonly choices: readonly LinearChoice[];
  readonly tolerance: number;
  readonly maxIterations?: number;
}

/** Only rank 0's results hold a solution. */
export default function solveEach(comm: Communicator, job: Job): LinearResult[] {
  const { system, tolerance, maxIterations = USUAL_MAX_ITERATIONS } = job;
  const local = new RankSystem(comm, system);
  const limits: Limits = { tolerance, maxIterations };
  const layout = { threads: comm.size, partitioner: system.division.partitioner };

  function attempt(plan: Plan): Omit<Attempt, 'reason'> & Pick<LinearResult, 'reason' | 'message'> {
    const message = findObjection(plan, system);
    if (message) return { ...local.untried(), reason: 'unsuitable', message };
    const outcome = local.attempt(plan, limits);
    if (outcome.reason === 'converged') return outcome;
    return { ...outcome, message: explainFailure(nameOf(plan), outcome.reason, outcome) };
  }

  return job.choices.map((wishes) => {
    const notices = [...system.notices];
    const [favourite, ...fallbacks] = plansFor(wishes, system);
    let plan = favourite;
    let outcome = attempt(plan);
    for (const next of fallbacks) {
      const isCallersLimit = outcome.reason === 'iteration limit' && job.maxIterations;
      if (outcome.reason === 'converged' || isCallersLimit) break;
      notices.push(`${nameOf(plan)} failed (${outcome.reason}), so ${nameOf(next)} was tried.`);
      plan = next;
      outcome = attempt(plan);
    }
    if (plan !== favourite && outcome.reason !== 'converged' && local.isInconsistent(limits))
      outcome = { ...outcome, reason: 'singular', message: INCONSISTENT };
    if (outcome.reason === 'converged' && outcome.residual > tolerance) {
      const residual = formatNumber(outcome.residual, 2);
      notices.push(`${nameOf(plan)} stopped at a residual of ${residual}, the limit of rounding.`);
    }
    const { method, preconditioner } = plan;
    return { method, preconditioner, ...outcome, notices, matrix: system.facts, ...layout };
  });
}

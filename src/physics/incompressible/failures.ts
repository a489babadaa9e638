// What a user is told when a flow fails. Every function here is collective.
import { isUpwindBiased, keepsBounds, schemeFor } from '../../fv/convection/schemes.js';
import { findLargest } from '../../mesh/find-cell.js';
import { Divergence } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import { ownEntry } from '../../support/own-entry.js';
import { algorithmOf, convectionOf, flowTolerance } from './defaults.js';
import type { Iteration, Progress } from './iteration.js';
import type { Problem } from './problem.js';

const FIELDS: Partial<Record<string, string>> = { momentum: 'velocity', continuity: 'pressure' };
/** Above this Reynolds number few flows are laminar. */
const TURBULENT = 1e4;

const advice = (remedies: readonly string[]): string => `Try this: ${remedies.join('; or ')}.`;

/** `when` is such as " at step 3 (t = 0.1 s)". Call these before going back to the last good state. */
export function ranAway(problem: Problem, when: string): Divergence {
  const { flow } = problem;
  const place = findLargest(flow.mesh, (cell) => flow.velocity.speedIn(cell));
  const speed = flow.velocity.largest();
  const how = Number.isFinite(speed)
    ? `reached ${formatNumber(speed, 2)} m/s`
    : 'is no longer finite';
  const remedies = [...schemeRemedies(problem), ...(stepRemedies(problem) ?? [])];
  remedies.push('check the units of the material and of the boundary values, and the mesh there');
  return new Divergence(`The velocity diverged${when}: it ${how} in ${place}. ${advice(remedies)}`);
}

/** `isGaining` says that the residual was still falling. */
export function stalled(
  problem: Problem,
  iteration: Iteration,
  progress: Progress,
  when: string,
  isGaining = false,
): Divergence {
  const { settings, iterations, algorithm } = problem;
  const { name, residual, place } = iteration.culprit(progress.residuals);
  const how = Number.isFinite(residual)
    ? `its residual is ${formatNumber(residual, 2)}, against a tolerance of ${flowTolerance(settings)}, and is largest`
    : 'it is no longer finite';
  const isFlow = iteration.balances[0] === algorithm;
  const remedies = isFlow ? flowRemedies(problem) : scalarRemedies(problem, name);
  if (settings.time && settings.solver.maxIterations) remedies.push('raise solver.maxIterations');
  const help = isGaining ? 'It was still falling. Raise solver.maxIterations.' : advice(remedies);
  const waiting = settings.time ? [] : iterations.slice(iterations.indexOf(iteration) + 1);
  const unsolved = waiting.flatMap(({ balances }) => balances.flatMap(({ names }) => names));
  const caveat =
    unsolved.length > 0
      ? ` Not solved for, and written as first guessed: ${unsolved.join(', ')}.`
      : '';
  return new Divergence(
    `The ${ownEntry(FIELDS, name) ?? name} did not converge${when}: after ${progress.iterations} iterations ${how} in ${place}. ${help}${caveat}`,
  );
}

function flowRemedies(problem: Problem): string[] {
  const { flow, scales } = problem;
  const remedies = schemeRemedies(problem);
  if (flow.openPressures.hasBackflow(flow.flux))
    remedies.push('move the outlet further downstream, since fluid comes back in through it');
  remedies.push(
    ...(stepRemedies(problem) ?? ['add "time", since the flow may have no steady state']),
  );
  const reynolds = (flow.density * scales.speed * scales.length) / scales.viscosity;
  if (reynolds > TURBULENT)
    remedies.push(
      `check the viscosity and mesh.scale, since at a Reynolds number of ${formatNumber(reynolds, 2)} the flow may well be turbulent`,
    );
  return remedies;
}

function schemeRemedies({ settings }: Problem): string[] {
  return isUpwindBiased(schemeFor(convectionOf(settings.schemes).convection))
    ? []
    : ['remove schemes.convection, since the default is stable on any mesh'];
}

/** Left out for the coupled solver in a steady case, which chooses its own steps. */
function stepRemedies({ settings }: Problem): string[] | undefined {
  const { time } = settings;
  if (time)
    return [time.courant ? 'lower time.courant' : 'shorten time.step, or give time.courant: 1'];
  if (algorithmOf(settings) === 'coupled') return undefined;
  return ['lower solver.relaxation, or use the algorithm coupled'];
}

function scalarRemedies(problem: Problem, name: string): string[] {
  const { settings, passengers } = problem;
  const scheme = schemeFor(convectionOf(settings.schemes).scalarConvection);
  const remedies = settings.time ? (stepRemedies(problem) ?? []) : [];
  if (scheme.limiter || !keepsBounds(scheme))
    remedies.push('set schemes.scalarConvection: boundedFromm');
  const { equation } = (passengers.find(({ scalar }) => scalar.names[0] === name) ?? passengers[0])
    .scalar.terms;
  remedies.push(
    equation.dependence.variesWithField
      ? `check that each value that depends on the ${name} holds over its whole range, and that no source runs away`
      : 'check the sizes of sources and boundary values, and the mesh there',
  );
  return remedies;
}

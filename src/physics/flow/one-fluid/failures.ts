// What a user is told when the flow of one fluid fails. Call these before the fields go back. Collective.

import { isUpwindBiased, schemeFor } from '../../../fv/convection/schemes.js';
import { findLargest } from '../../../mesh/find-cell.js';
import { Divergence } from '../../../support/errors.js';
import { formatNumber } from '../../../support/format.js';
import type { FlowSettings } from '../../incompressible/schema.js';
import { advice, shorterStep } from '../advice.js';
import { algorithmOf, convectionOf } from '../defaults.js';
import type { OneFluid } from './one-fluid.js';

/** Above this Reynolds number few flows are laminar. */
const TURBULENT = 1e4;

/** `when` is such as " at step 3 (t = 0.1 s)". */
export function ranAway(
  { mesh, fluid: { velocity }, settings }: OneFluid,
  when: string,
): Divergence {
  const place = findLargest(mesh, (cell) => velocity.speedIn(cell));
  const speed = velocity.largest();
  const how = Number.isFinite(speed)
    ? `reached ${formatNumber(speed, 2)} m/s`
    : 'is no longer finite';
  const remedies = [...schemeRemedies(settings), ...(stepRemedies(settings) ?? [])];
  remedies.push('check the units of the material and of the boundary values, and the mesh there');
  return new Divergence(`The velocity diverged${when}: it ${how} in ${place}. ${advice(remedies)}`);
}

export function flowRemedies(flow: OneFluid, speed: number): string[] {
  const remedies = schemeRemedies(flow.settings);
  if (flow.openPressures.hasBackflow(flow.flux))
    remedies.push('move the outlet further downstream, since fluid comes back in through it');
  remedies.push(
    ...(stepRemedies(flow.settings) ?? ['add "time", since the flow may have no steady state']),
  );
  const reynolds = (flow.fluid.density * speed * flow.length) / flow.typicalViscosity();
  if (reynolds > TURBULENT)
    remedies.push(
      `check the viscosity and mesh.scale, since at a Reynolds number of ${formatNumber(reynolds, 2)} the flow may well be turbulent`,
    );
  return remedies;
}

function schemeRemedies({ schemes }: FlowSettings): string[] {
  return isUpwindBiased(schemeFor(convectionOf(schemes).convection))
    ? []
    : ['remove schemes.convection, since the default is stable on any mesh'];
}

/** Left out for the coupled solver in a steady case, which chooses its own steps. */
function stepRemedies(settings: FlowSettings): string[] | undefined {
  if (settings.time) return [shorterStep(settings.time)];
  return algorithmOf(settings) === 'coupled'
    ? undefined
    : ['lower solver.relaxation, or use the algorithm coupled'];
}

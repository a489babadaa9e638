import { property } from '../../fv/property.js';
import { errorAgainst, statisticsOf, type Statistics } from '../../fv/statistics.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { vectorProperty } from '../flow/patches.js';
import type { FieldName, Model, Physics } from '../model.js';
import { hasHeat } from './heat.js';
import { Problem } from './problem.js';
import { Readings } from './readings.js';
import type { FlowSettings } from './schema.js';
import { SteadyFlow } from './steady.js';
import { FlowStepper } from './stepper.js';

/** The flow of one fluid of constant density, with heat and scalars. */
export const incompressible: Physics<FlowSettings> = { fields, faceDetail: 'boundary', model };

function fields(settings: FlowSettings): FieldName[] {
  const names = ['pressure'];
  if (hasHeat(settings)) names.push('temperature');
  if (Object.values(settings.zones).some((zone) => zone.porous?.exchange))
    names.push('matrixTemperature');
  return [
    { name: 'velocity', isVector: true },
    ...[...names, ...Object.keys(settings.scalars)].map((name) => ({ name })),
  ];
}

function model(mesh: Subdomain, settings: FlowSettings): Model {
  const problem = new Problem(mesh, settings);
  const readings = new Readings(problem);
  const stepper = settings.time && new FlowStepper(problem, settings.time);
  const steady = new SteadyFlow(problem);
  return {
    fields: readings.fields,
    residualNames: problem.iterations.flatMap(({ balances }) =>
      balances.flatMap(({ names }) => names),
    ),
    logs: { forces: readings.forceLog, heatFlow: readings.heatLog },
    stepper,
    steady,
    findings: (time) => ({
      iterations: (stepper ?? steady).iterations,
      fields: statistics(problem),
      errors: errors(problem, time),
      patches: readings.patches(),
      drivingForce: problem.flow.meanVelocity?.force,
    }),
    checkValues(time) {
      for (const { scalar } of problem.passengers) scalar.terms.diffusivity();
      errors(problem, time);
    },
  };
}

function statistics({
  flow: { mesh, velocity, pressure },
  passengers,
}: Problem): Record<string, Statistics> {
  const scalars = [pressure, ...passengers.map(({ scalar }) => scalar.terms.equation.field)];
  return {
    velocity: statisticsOf(
      mesh,
      pressure.owned.map((_, cell) => velocity.speedIn(cell)),
    ),
    ...Object.fromEntries(
      scalars.map((field) => [field.name, statisticsOf(field.mesh, field.owned)]),
    ),
  };
}

function errors(
  { flow, heat, settings: { exact } }: Problem,
  time: number,
): Record<string, Statistics> | undefined {
  if (!exact) return undefined;
  const { mesh, velocity, pressure } = flow;
  const found: Record<string, Statistics> = {};
  if (exact.velocity) {
    const expected = vectorProperty(mesh, exact.velocity, ['exact', 'velocity']);
    const sites = pressure.cellSites(time);
    const missIn = (cell: number): number =>
      Math.hypot(
        ...expected.map(
          (part, axis) => velocity.components[axis].field.owned[cell] - part.at(sites, cell, NaN),
        ),
      );
    found.velocity = statisticsOf(
      mesh,
      pressure.owned.map((_, cell) => missIn(cell)),
    );
  }
  for (const field of heat ? [pressure, heat.fluid.equation.field] : [pressure]) {
    const setting = exact[field.name as 'pressure' | 'temperature'];
    if (setting !== undefined)
      found[field.name] = errorAgainst(field, property(setting, ['exact', field.name]), time);
  }
  return found;
}

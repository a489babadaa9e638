import type { Reading } from '../../fv/sampler.js';
import { statisticsOf, type Statistics } from '../../fv/statistics.js';
import type { MeshPart } from '../../mesh/part.js';
import { AXES } from '../../support/axes.js';
import {
  type Component,
  type FieldName,
  type Log,
  type Model,
  type OutputField,
  type PatchReadings,
  type SurfaceArray,
  magnitudesOf,
} from '../model.js';
import { equationsFor } from '../models/equations.js';
import { patchNames } from '../patches.js';
import { areaOf } from './boundaries/openings.js';
import type { Coupling, EquationGroup } from './coupling.js';
import type { Flow } from './flow.js';
import {
  byPatch,
  readForces,
  readLoads,
  readScalarFlows,
  type Loads,
  type Readings,
} from './readings.js';
import { ScalarGroup } from './scalar-group.js';
import type { SharedSettings } from './settings.js';
import { SteadyFlow } from './steady.js';
import { FlowStepper } from './stepper.js';
import { TransportedScalar } from './transported-scalar.js';
import { turbulenceFields, readYPlus } from './turbulence/outputs.js';
import { turbulentNames } from './turbulence/schema.js';

/** What one fluid, or a mixture, shows of itself. Methods are collective. */
export interface FlowOutputs {
  /** Those that are no transported scalar. */
  readonly fields: readonly OutputField[];
  readonly logs: Model['logs'];
  loads(): Loads;
  /** Its own readings on the patches. */
  readings?(forces: ReadonlyMap<string, number[]>): Readings;
  /** Its own arrays of the surface file. */
  surface?(): SurfaceArray[];
  /** Its own keys of the summary. */
  findings(time: number): object;
  checkValues?(time: number): void;
  characteristics?: Model['characteristics'];
}

/** The fields of turbulence, and of the equations that a case adds to its flow. They come after the flow's own. */
export const addedFields = (settings: SharedSettings): FieldName[] =>
  [...turbulentNames(settings.turbulence), ...equationsFor(settings).map(({ name }) => name)].map(
    (name) => ({ name }),
  );

/** The one flow solver. `followers` are the coupling's own scalars that do not act on the flow. Collective. */
export function flowModel(
  coupling: Coupling,
  followers: readonly EquationGroup[],
  outputs: FlowOutputs,
): Model {
  const { flow, speeds } = coupling;
  const { mesh, settings, turbulence } = flow;
  const added = equationsFor(settings).map(
    ({ create }) => new ScalarGroup([new TransportedScalar(create(flow), flow, speeds)], coupling),
  );
  const groups = [coupling, ...followers, ...added];
  const scalars = groups.flatMap((group) => group.scalars);
  const outputsOf = (own: readonly EquationGroup[]): OutputField[] =>
    own.flatMap((group) => group.scalars.map((scalar) => outputOf(scalar, flow)));
  const fields = [
    ...outputs.fields,
    ...outputsOf([coupling, ...followers]),
    ...(turbulence ? turbulenceFields(turbulence, flow.phases[0]) : []),
    ...outputsOf(added),
  ];
  const forces: Log = {
    header: patchNames(mesh).flatMap((name) => AXES.map((axis) => `${name}.${axis}`)),
    row: () => [...readForces(mesh, outputs.loads()).values()].flat(),
  };
  const patches = (): PatchReadings => {
    const loads = readLoads(mesh, outputs.loads());
    return byPatch({
      ...loads,
      ...outputs.readings?.(loads.force),
      ...readScalarFlows(scalars),
      ...(turbulence && readYPlus(turbulence)),
    });
  };
  return {
    fields,
    residualNames: groups.flatMap(({ names }) => names),
    logs: { forces, ...outputs.logs },
    stepper: settings.time && new FlowStepper(coupling, groups, settings.time),
    steady: new SteadyFlow(coupling, groups),
    findings: (time) => ({
      iterations: coupling.counts.iterations,
      fields: Object.fromEntries(fields.map((field) => [field.name, statistics(flow, field)])),
      patches: patches(),
      ...outputs.findings(time),
    }),
    surface() {
      const { pressure, solidsPressure, tractions } = outputs.loads();
      const { walls } = turbulence?.wall ?? {};
      const arrays = {
        pressure: [pressure],
        ...(solidsPressure && { solidsPressure: [solidsPressure] }),
        wallShearStress: AXES.map((_, axis) =>
          pressure.map((_, f) => (tractions[axis]?.[f] ?? 0) / (areaOf(mesh, f) || 1)),
        ),
        ...(walls && {
          yPlus: [
            pressure.map((_, f) => (walls.depths[f] > 0 ? (turbulence?.wall.yPlus(f) ?? 0) : 0)),
          ],
        }),
      };
      return [
        ...Object.entries(arrays).map(([name, components]) => ({
          name,
          components,
          part: flow.part,
        })),
        ...(outputs.surface?.() ?? []),
      ];
    },
    characteristics: () => outputs.characteristics?.(),
    checkValues(time) {
      for (const { terms } of scalars) terms.diffusivity();
      outputs.checkValues?.(time);
    },
  };
}

/** A field that lives on a part of the mesh. */
export const componentOn = (
  part: MeshPart,
  values: Float64Array,
  read: () => Reading,
): Component => ({
  owned: () => part.spread(values),
  part,
  read,
});

function outputOf(
  { field, part, terms: { equation, diffusion } }: TransportedScalar,
  flow: Flow,
): OutputField {
  const read = (): Reading => (equation.update(flow.time), diffusion.reading());
  return { name: field.name, components: [componentOn(part, field.owned, read)] };
}

/** Over the cells that it lives on. A vector counts by its magnitude. */
function statistics(flow: Flow, field: OutputField): Statistics {
  const { part = flow.part } = field.components[0];
  const values = magnitudesOf(field);
  return statisticsOf(
    part.mesh,
    part.mesh.volumes.map((_, cell) => values[part.wholeCell(cell)]),
  );
}

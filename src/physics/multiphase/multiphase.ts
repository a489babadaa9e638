import { statisticsOf, type Statistics } from '../../fv/statistics.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { AXES } from '../../support/axes.js';
import type { Log, Model, OutputField, Physics } from '../model.js';
import { patchNames } from '../patches.js';
import { Correction } from './correction.js';
import { Inventories } from './inventories.js';
import { Mixture } from './mixture.js';
import { fieldNames, outputFields } from './outputs.js';
import { readLayers, readPatches } from './readings.js';
import type { MixtureSettings } from './schema.js';
import { Snapshot, TimeAverage } from './snapshot.js';
import { setInitialFields } from './start.js';
import { MixtureStepper } from './stepper.js';

/** Any number of incompressible phases that share one pressure. */
export const multiphase: Physics<MixtureSettings> = {
  fields: fieldNames,
  faceDetail: 'boundary',
  model,
};

function model(mesh: Subdomain, settings: MixtureSettings): Model {
  const { from, layers } = settings.averages;
  const mixture = new Mixture(mesh, settings);
  const correction = new Correction(mixture);
  const { fractions, cells } = correction;
  setInitialFields(mixture, correction);
  const inventories = new Inventories(mixture, fractions);
  const average = from === undefined ? undefined : new TimeAverage(mixture, fractions, from);
  const stepper = new MixtureStepper(
    mixture,
    correction,
    average ? [inventories, average] : [inventories],
  );
  const fields = outputFields(mixture, cells.reconstruction, average?.mean);

  let snapshot: Snapshot | undefined;
  const present = (): Snapshot => (snapshot ??= new Snapshot(mixture)).take(fractions);
  const read = (state: Snapshot): object => ({
    patches: readPatches(mixture, state),
    layers: layers && readLayers(mixture, state, layers),
  });
  const forces: Log = {
    header: patchNames(mesh).flatMap((name) => AXES.map((axis) => `${name}.${axis}`)),
    row: () => Object.values(readPatches(mixture, present())).flatMap(({ force }) => force),
  };
  return {
    fields,
    residualNames: ['momentum', 'continuity'],
    logs: { forces, inventory: inventories.log },
    stepper,
    findings: () => ({
      ...stepper.counts,
      fields: Object.fromEntries(fields.map((field) => [field.name, statistics(mesh, field)])),
      phases: inventories.byPhase(),
      ...read(present()),
      averages: average && read(average.mean),
    }),
    checkValues() {},
  };
}

/** A vector counts by its magnitude. */
function statistics(mesh: Subdomain, { components, isVector }: OutputField): Statistics {
  const parts = components.map((component) => component.owned());
  const sizeIn = (_: number, cell: number): number =>
    Math.hypot(...parts.map((part) => part[cell]));
  return statisticsOf(mesh, isVector ? parts[0].map(sizeIn) : parts[0]);
}

import type { Subdomain } from '../../mesh/subdomain.js';
import { Correction } from '../flow/mixture/correction.js';
import { MixtureCoupling } from '../flow/mixture/coupling.js';
import { Inventories } from '../flow/mixture/inventories.js';
import { Mixture } from '../flow/mixture/mixture.js';
import { fieldNames, MixtureOutputs } from '../flow/mixture/outputs.js';
import { TimeAverage } from '../flow/mixture/snapshot.js';
import { setInitialFields } from '../flow/mixture/start.js';
import { addedFields, flowModel } from '../flow/model.js';
import type { Model, Physics } from '../model.js';
import type { MixtureSettings } from './schema.js';

/** Any number of incompressible phases that share one pressure. */
export const multiphase: Physics<MixtureSettings> = {
  fields: (settings) => [...fieldNames(settings), ...addedFields(settings)],
  faceDetail: 'boundary',
  averagedAtStart: ({ initial }) => Object.values(initial.fractions),
  model,
};

function model(mesh: Subdomain, settings: MixtureSettings): Model {
  // Scalars stay bounded, whichever scheme momentum has.
  const { scalarConvection = 'boundedFromm' } = settings.schemes;
  const mixture = new Mixture(mesh, {
    ...settings,
    schemes: { ...settings.schemes, scalarConvection },
  });
  const correction = new Correction(mixture);
  setInitialFields(mixture, correction);
  const inventories = new Inventories(mixture);
  const { from } = settings.averages;
  const average = from === undefined ? undefined : new TimeAverage(mixture, from);
  const coupling = new MixtureCoupling(
    mixture,
    correction,
    average ? [inventories, average] : [inventories],
  );
  return flowModel(
    coupling,
    [],
    new MixtureOutputs(mixture, coupling.counts, inventories, average?.mean),
  );
}
